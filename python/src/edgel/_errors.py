from __future__ import annotations

import re


class EdgelError(Exception):
    """A failure of edgel's. `code` is stable, and the message is for people.

    The codes are the library's: invalid-argument, not-edgel, truncated, corrupt, unsupported, too-large and
    target-unreachable. Python adds no-node, when Node cannot be started, and node-stopped, when it has died.
    """

    def __init__(self, message: str, code: str | None = None) -> None:
        # The code is part of the text, since PyTorch makes a worker's error again from its text alone.
        super().__init__(f"{message} [{code}]" if code else message)
        codes = re.findall(r" \[([a-z-]+)\]$", str(self), re.MULTILINE)
        self.code: str = codes[-1] if codes else "unknown"


def invalid_argument(message: str) -> EdgelError:
    return EdgelError(message, "invalid-argument")
