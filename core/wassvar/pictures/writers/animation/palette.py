"""Full colour reduced to the 256 colours of a GIF."""

import numpy as np
from scipy.cluster.vq import vq
from scipy.spatial import KDTree

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.writers.screen.raster import Pixels

SIZE = 256
GROUND = SIZE - 1
"""The palette's last entry is the ground's colour, exactly."""

ROUNDS = 8
CLOSE = 2.0
"""A colour this near to one of the palette is not mixed, so that even fields stay even."""

THRESHOLDS = (np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) + 0.5) / 16
"""Bayer's pattern. It stands still from frame to frame, where diffused errors would crawl."""


def choose_palette(pictures: list[Pixels], ground: FloatArray) -> FloatArray:
    """(256, 3) from 0 to 255, by k-means on the colours of (height, width, 3) pictures.

    Large fields count for less than their area, or a small marker would lose its colour to them.
    """
    pixels = np.concatenate([picture.reshape(-1, 3) for picture in pictures])
    _, bins, counts = np.unique(_codes(pixels) & 0xFCFCFC, return_inverse=True, return_counts=True)
    colours = _means(pixels, bins, np.ones(len(pixels)), len(counts))[0]
    weights = np.asarray(counts**0.8, dtype=np.float64)
    palette, misses = np.tile(ground, (SIZE, 1)), ((colours - ground) ** 2).sum(axis=1)
    for k in range(GROUND):
        palette[k] = colours[np.argmax(weights * misses)]
        misses = np.minimum(misses, ((colours - palette[k]) ** 2).sum(axis=1))
    for _ in range(ROUNDS):
        means, used = _means(colours, vq(colours, palette)[0], weights, SIZE)
        palette[:GROUND] = np.where(used[:, None] > 0, means, palette)[:GROUND]
    return np.rint(palette)


def indexed(picture: Pixels, palette: FloatArray) -> Pixels:
    """Each pixel's entry of the palette, never `GROUND`. A colour between two entries is dithered."""
    _, firsts, kinds = np.unique(_codes(picture).ravel(), return_index=True, return_inverse=True)
    colours, tree = picture.reshape(-1, 3)[firsts].astype(float), KDTree(palette[:GROUND])
    misses, nearest = tree.query(colours)
    errors = colours - palette[nearest]
    beyond = tree.query(colours + 2 * errors)[1]
    steps = palette[beyond] - palette[nearest]
    shares = (misses > CLOSE) * (errors * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1)
    rows, columns = np.arange(picture.shape[0])[:, None], np.arange(picture.shape[1])
    places = kinds.reshape(picture.shape[:2])
    mixed = shares[places] > THRESHOLDS[rows % 4, columns % 4]
    return np.asarray(np.where(mixed, beyond[places], nearest[places]), dtype=np.uint8)


def _codes(pixels: Pixels) -> IntArray:
    red, green, blue = np.moveaxis(pixels, -1, 0).astype(np.int64)
    return np.asarray(red << 16 | green << 8 | blue)


def _means(
    colours: FloatArray | Pixels, groups: IntArray, weights: FloatArray, count: int
) -> tuple[FloatArray, FloatArray]:
    """Each group's weighted mean colour, and its weight."""
    totals = np.bincount(groups, weights, count).astype(float)
    sums = np.stack([np.bincount(groups, weights * channel, count) for channel in colours.T], axis=1)
    return sums / np.maximum(totals, 1e-9)[:, None], totals
