"""What python.ts times, on the package in this checkout. Each command prints milliseconds as JSON."""

from __future__ import annotations

import io
import json
import os
import platform
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, os.fspath(Path(__file__).parents[2] / "python/src"))


def milliseconds() -> float:
    return 1000 * time.perf_counter()


def start(stream: str) -> dict[str, Any]:
    """The import, once NumPy is loaded, and then the first call, which starts Node."""
    data = Path(stream).read_bytes()
    before = milliseconds()
    import edgel

    imported = milliseconds()
    edgel.decode(data)
    return {"imported": imported - before, "called": milliseconds() - imported}


def race(samples: str, width: str, stream: str, rounds: str) -> dict[str, Any]:
    """The decoders take turns, so that they share the machine's noise. It leaves edgel's stream for `start`."""
    from PIL import Image, __version__

    import edgel

    frame = np.fromfile(samples, np.uint16).reshape(-1, int(width))
    file = io.BytesIO()
    Image.fromarray(frame).save(file, "PNG")
    png, normal, fast = file.getvalue(), edgel.encode(frame), edgel.encode(frame, effort="fast")
    Path(stream).write_bytes(normal)
    decoders = {
        "png": lambda: np.asarray(Image.open(io.BytesIO(png))),
        "normal": lambda: edgel.decode(normal),
        "fast": lambda: edgel.decode(fast),
    }
    times: dict[str, list[float]] = {name: [] for name in decoders}
    for _ in range(int(rounds)):
        for name, decode in decoders.items():
            before = milliseconds()
            copy = decode()
            times[name].append(milliseconds() - before)
            if not np.array_equal(copy, frame):
                sys.exit(f"The {name} decoder gave other samples")
    return {
        "versions": f"Python {platform.python_version()}, Pillow {__version__}",
        "times": {name: statistics.median(values) for name, values in times.items()},
    }


if __name__ == "__main__":
    command, *arguments = sys.argv[1:]
    print(json.dumps(start(*arguments) if command == "start" else race(*arguments)))
