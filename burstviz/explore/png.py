"""Pixels to PNG: in a hurry while a slider moves, and in few bytes for keeping."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray
from PIL import Image

WHITE = np.uint32(0xFFFFFFFF)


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


def few_colours(rgba: NDArray[np.uint8], most: int = 256) -> Image.Image:
    """The picture in at most so many colours, among which are exactly those of its flat areas.

    Pillow alone would merge a pale band with the white around it.
    """
    image = Image.fromarray(rgba).convert("RGB")
    small = image.quantize(most * 3 // 4, Image.Quantize.FASTOCTREE)
    index, palette = np.array(small), (small.getpalette() or [])[: most * 3 // 4 * 3]
    packed = np.ascontiguousarray(rgba).view(np.uint32)[..., 0]
    colours, counts = np.unique(packed[::4, ::4], return_counts=True)
    common = np.union1d(colours[np.argsort(-counts)[: most // 4 - 1]], [WHITE])
    white = packed == WHITE  # Most of any picture, and not worth a search.
    inked = packed[~white]
    place = np.searchsorted(common, inked)
    first = len(palette) // 3
    index[~white] = np.where(common[place] == inked, first + place, index[~white])
    index[white] = first + len(common) - 1
    result = Image.fromarray(index)
    result.putpalette([*palette, *common.view(np.uint8).reshape(-1, 4)[:, :3].ravel().tolist()])
    return result
