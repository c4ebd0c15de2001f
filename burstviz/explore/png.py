"""Pixels to PNG in a hurry."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray


def encode(rgba: NDArray[np.uint8]) -> bytes:
    """An opaque PNG with unfiltered rows.

    Pillow always tries several filters on each row, which doubles the time and gains nothing on
    the flat colours of a plot.
    """
    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # A leading 0 says "no filter".
    for channel in range(3):
        rows[:, 1 + channel :: 3] = rgba[..., channel]
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)  # 8-bit red, green, blue.
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, level=1), b"IEND"]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
