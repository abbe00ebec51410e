"""Refuses to make a package without the codec in it. The rest is in pyproject.toml."""

from pathlib import Path

from setuptools import setup

if not (Path(__file__).parent / "src/edgel/bridge.cjs").exists():
    raise SystemExit("edgel's JavaScript is not built yet. Run `npm install` or `npm run build` in the repository.")

setup()
