"""Learns what this surface's joints look like from the pieces that are sure, to find the others."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import around, depths, lined, outlines, smoothed
from ...pixels import Array
from .regions import Regions

_SAMPLES = 4000
_HIDDEN = 12
_STEPS = 120
_DECAY = 0.004


def typical_width(regions: Regions) -> float:
    """Of the piece that the usual pixel of a sure piece lies in."""
    return weighted_median(regions.shapes.sides[1], regions.shapes.area * regions.merit**3)


def weighted_median(values: Array, weights: Array) -> float:
    order = np.argsort(values, kind="stable")
    sums = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(sums, sums[-1] / 2)]])


def learnt(features: Array, regions: Regions, width: float, wraps: bool) -> Array:
    """For each pixel, the chance that it lies in a joint, made to run on along lines."""
    wide = regions.shapes.sides[1]
    trust = (regions.merit**3 * np.clip(3 * wide / width - 1, 0, 1) + 1e-9).astype(np.float32)[regions.labels]
    rim = outlines(regions.labels, wraps)
    margin = max(2, round(width / 7))
    joints = around(trust, 1, wraps, np.maximum) * rim
    chance = told_apart(features, joints, trust * (depths(rim, margin, wraps) == margin))
    return (smoothed(chance, 1, wraps) + chance + lined(chance, margin, wraps)) / 3


def told_apart(features: Array, joints: Array, faces: Array) -> Array:
    """The chance that a pixel is like those that `joints` weighs, and not like those that `faces` does."""
    rng = np.random.default_rng(0)
    flat = features.reshape(len(features), -1)
    places = []
    for weights in (joints, faces):
        sums = np.cumsum(weights + 1e-12, dtype=np.float64)
        places.append(np.searchsorted(sums, rng.random(_SAMPLES) * sums[-1]))
    samples = flat[:, np.concatenate(places)].T
    mean, spread = samples.mean(axis=0), samples.std(axis=0) + np.float32(1e-4)
    inner, bias, outer, last = _fitted((samples - mean) / spread, rng)
    inner = inner / spread[:, None]
    hidden = inner.T @ flat
    hidden += (bias - mean @ inner)[:, None]
    votes = outer @ np.maximum(hidden, 0, out=hidden) + last
    return 0.5 + 0.5 * np.tanh(votes / 2 - 0.3).reshape(joints.shape)


def _fitted(samples: Array, rng: np.random.Generator) -> list[Array]:
    """A perceptron with one hidden layer that tells the first half of `samples` from the second, by Adam."""
    wanted = (np.arange(len(samples)) < len(samples) // 2).astype(np.float32)
    count = samples.shape[1]
    shapes = (((count, _HIDDEN), count**-0.5), (_HIDDEN, 0.1), (_HIDDEN, 0.3), (1, 0))
    weights = [rng.normal(0, scale, shape).astype(np.float32) for shape, scale in shapes]
    drifts, sizes = ([np.zeros_like(each) for each in weights] for _ in range(2))
    batches = [(samples[start::8].copy("K"), wanted[start::8]) for start in range(8)]
    for step in range(_STEPS):
        batch, truth = batches[step % 8]
        inner, bias, outer, last = weights
        hidden = np.maximum(batch @ inner + bias, 0)
        error = (0.5 + 0.5 * np.tanh((hidden @ outer + last) / 2) - truth) / len(batch)
        back = error[:, None] * outer * (hidden > 0)
        slopes = (
            batch.T @ back + _DECAY * inner,
            back.sum(axis=0),
            error @ hidden + _DECAY * outer,
            error.sum(),
        )
        for weight, slope, drift, size in zip(weights, slopes, drifts, sizes, strict=True):
            drift += 0.15 * (slope - drift)
            size += max(0.02, 1 / (step + 1)) * (slope**2 - size)
            weight -= 0.03 * (1 - step / _STEPS) * drift / (np.sqrt(size) + 1e-7)
    return weights
