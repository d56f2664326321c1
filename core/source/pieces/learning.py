"""Learns what this surface's joints look like from the pieces that are sure, to find the others."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import around, depths, lined, outlines, smoothed
from ...pixels import Array
from . import tuned
from .regions import Regions


def typical_width(regions: Regions) -> float:
    """Returns the median width of the regions, weighted by their area and their merit."""
    return weighted_median(regions.shapes.sides[1], regions.shapes.area * regions.merit**tuned.TRUST_POWER)


def weighted_median(values: Array, weights: Array) -> float:
    order = np.argsort(values, kind="stable")
    sums = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(sums, sums[-1] / 2)]])


def learnt(features: Array, regions: Regions, width: float, wraps: bool) -> Array:
    """Returns each pixel's probability of lying in a joint, learnt from the surest regions."""
    wide = regions.shapes.sides[1]
    trust = (regions.merit**tuned.TRUST_POWER * np.clip(3 * wide / width - 1, 0, 1) + 1e-9).astype(
        np.float32
    )[regions.labels]
    rim = outlines(regions.labels, wraps)
    margin = max(2, round(width / tuned.FACE_MARGINS))
    joints = around(trust, 1, wraps, np.maximum) * rim
    probability = told_apart(features, joints, trust * (depths(rim, margin, wraps) == margin))
    return (smoothed(probability, 1, wraps) + probability + lined(probability, margin, wraps)) / 3


def told_apart(features: Array, joints: Array, faces: Array) -> Array:
    """Trains a classifier on pixels weighted as `joints` and `faces`, and returns P(joint) for all."""
    rng = np.random.default_rng(0)
    flat = features.reshape(len(features), -1)
    places = []
    for weights in (joints, faces):
        sums = np.cumsum(weights + 1e-12, dtype=np.float64)
        places.append(np.searchsorted(sums, rng.random(tuned.SAMPLES) * sums[-1]))
    samples = flat[:, np.concatenate(places)].T
    mean, spread = samples.mean(axis=0), samples.std(axis=0) + np.float32(1e-4)
    inner, bias, outer, last = _fitted((samples - mean) / spread, rng)
    inner = inner / spread[:, None]
    hidden = inner.T @ flat
    hidden += (bias - mean @ inner)[:, None]
    votes = outer @ np.maximum(hidden, 0, out=hidden) + last
    return 0.5 + 0.5 * np.tanh(votes / 2 - tuned.JOINT_PRIOR).reshape(joints.shape)


def _fitted(samples: Array, rng: np.random.Generator) -> list[Array]:
    """Fits a perceptron with one hidden layer, by Adam, to tell the halves of `samples` apart."""
    wanted = (np.arange(len(samples)) < len(samples) // 2).astype(np.float32)
    count = samples.shape[1]
    shapes = (
        ((count, tuned.HIDDEN_UNITS), count**-0.5),
        (tuned.HIDDEN_UNITS, 0.1),
        (tuned.HIDDEN_UNITS, 0.3),
        (1, 0),
    )
    weights = [rng.normal(0, scale, shape).astype(np.float32) for shape, scale in shapes]
    drifts, sizes = ([np.zeros_like(each) for each in weights] for _ in range(2))
    batches = [
        (samples[start :: tuned.BATCHES].copy("K"), wanted[start :: tuned.BATCHES])
        for start in range(tuned.BATCHES)
    ]
    for step in range(tuned.STEPS):
        batch, truth = batches[step % tuned.BATCHES]
        inner, bias, outer, last = weights
        hidden = np.maximum(batch @ inner + bias, 0)
        error = (0.5 + 0.5 * np.tanh((hidden @ outer + last) / 2) - truth) / len(batch)
        back = error[:, None] * outer * (hidden > 0)
        slopes = (
            batch.T @ back + tuned.WEIGHT_DECAY * inner,
            back.sum(axis=0),
            error @ hidden + tuned.WEIGHT_DECAY * outer,
            error.sum(),
        )
        for weight, slope, drift, size in zip(weights, slopes, drifts, sizes, strict=True):
            drift += tuned.FIRST_MOMENT * (slope - drift)
            size += max(tuned.SECOND_MOMENT, 1 / (step + 1)) * (slope**2 - size)
            weight -= tuned.LEARNING_RATE * (1 - step / tuned.STEPS) * drift / (np.sqrt(size) + 1e-7)
    return weights
