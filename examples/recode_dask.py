"""Recodes a Zarr array of (frames, height, width) with edgel, on a Dask cluster.

    python examples/recode_dask.py depth.zarr smaller.zarr --max-error 2 --scheduler tcp://head:8786

Without --scheduler it starts a cluster on this machine. Every worker needs edgel and Node, and has to see both arrays.
"""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np
import zarr
from distributed import Client, LocalCluster

from edgel.numcodecs import Edgel


def create_copy(source: Any, path: str, frames: int, max_error: float) -> Any:
    """An empty array like `source`. Zarr refuses to make it over one that exists."""
    # Both Zarr 2 and Zarr 3 read format 2.
    version = {} if zarr.__version__.startswith("2.") else {"zarr_format": 2}
    target = zarr.create(
        source.shape,
        chunks=(frames, *source.shape[1:]),
        dtype=source.dtype,
        fill_value=source.fill_value,
        compressor=Edgel(max_error=max_error),
        store=path,
        **version,
    )
    target.attrs.update(dict(source.attrs))
    return target


def recode_chunk(start: int, source: Any, target: Any) -> float:
    """Runs on a worker, and returns the largest error. No two tasks share a chunk, so they need no lock."""
    which = slice(start, start + target.chunks[0])
    frames = source[which]
    target[which] = frames
    measured = np.isfinite(frames)
    return float(np.abs(target[which][measured].astype(np.float64) - frames[measured]).max(initial=0))


def connect(scheduler: str | None) -> Client:
    if scheduler:
        return Client(scheduler)
    # A process has one Node, so more threads would only wait for it.
    return Client(LocalCluster(threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source")
    parser.add_argument("target")
    parser.add_argument("--max-error", type=float, default=0, help="in sample units; the default is lossless")
    parser.add_argument("--frames", type=int, default=16, help="in a chunk")
    parser.add_argument("--scheduler", help="the address of a running cluster")
    arguments = parser.parse_args()

    source = zarr.open_array(arguments.source, mode="r")
    target = create_copy(source, arguments.target, arguments.frames, arguments.max_error)
    with connect(arguments.scheduler) as client:
        starts = range(0, source.shape[0], arguments.frames)
        errors = client.gather(client.map(recode_chunk, starts, source=source, target=target))
    print(f"Recoded {source.shape[0]} frames in {len(errors)} chunks. The largest error is {max(errors, default=0):g}")


if __name__ == "__main__":
    main()
