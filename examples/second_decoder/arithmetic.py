"""The format's fixed-width arithmetic, on Python's numbers."""

import ctypes

import numpy as np

from .container import Array


def i16(value: int) -> int:
    return ((value + 0x8000) & 0xFFFF) - 0x8000


def i32(value: int) -> int:
    return ((value + 0x80000000) & 0xFFFFFFFF) - 0x80000000


def single(value: float) -> float:
    """Rounds to single precision. After one operation on two singles, that gives the single-precision result."""
    return ctypes.c_float(value).value


def clamp(value: int, low: int, high: int) -> int:
    return low if value < low else high if value > high else value


def clamp_real(value: float, low: float, high: float) -> float:
    """NaN becomes `low`."""
    return min(value, high) if value > low else low


def total(rows: Array) -> Array:
    """Adds them in order, which np.sum does not promise."""
    sums: Array = np.add.accumulate(rows)[-1]
    return sums


def dot(a: Array, b: Array) -> Array:
    """The text's `dot`, of `a` with `b` or with each of its rows."""
    products = (a * b).T
    s0, s1, s2, s3 = total(products.reshape(-1, 4, *products.shape[1:]))
    result: Array = (s0 + s2) + (s1 + s3)
    return result
