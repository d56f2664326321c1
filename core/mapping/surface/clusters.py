"""Groups the faces of a dense mesh into small, nearly flat clusters. Cuts are planned between those."""

from __future__ import annotations

import numpy as np

from ...numerics.forests import Links, labelled, largest
from ...numerics.laplace import means, sums
from ...numerics.vectors import dot, length
from ...pixels import Array
from ...progress import Progress
from . import tuned
from .half_edges import HalfEdges


def clusters_of(mesh: HalfEdges, region: Array, progress: Progress) -> tuple[Array, int]:
    """Returns the number of each face's cluster, and their count. No cluster lies in two regions."""
    faces = len(mesh.areas)
    if faces <= 2 * tuned.CLUSTERS:
        return np.arange(faces), faces
    box = _boxes(mesh, region, progress)
    left, right = mesh.faces_at(mesh.edges)
    component, count = mesh.parts(mesh.edges[box[left] == box[right]])
    centres, _, areas = mesh.face_means(component, count)
    seeds = largest(component, -length(mesh.centres - centres[component]))
    boxes = box[seeds]
    wanted = areas > tuned.SLIVER * sums(boxes, areas, int(box.max()) + 1)[boxes]
    wanted[largest(boxes, areas)] = True
    source = np.full(faces, -1)
    source[seeds[wanted]] = seeds[wanted]
    progress(0.8, "Grouping the faces")
    # Voronoi cells have shorter borders than boxes, so cuts along them run straighter.
    source = Links(faces, left, right).nearest(
        source, lambda to, at: length(mesh.centres[to] - mesh.centres[at])
    )
    return mesh.parts(mesh.edges[source[left] == source[right]])


def _boxes(mesh: HalfEdges, region: Array, progress: Progress) -> Array:
    """Halves the regions over and over: across their length while large, then across their bend."""
    weights, usual = mesh.areas + 1e-30, mesh.areas.sum() / tuned.CLUSTERS
    least = np.minimum(usual, sums(region, weights, int(region.max()) + 1) / 4)[region] / tuned.FINEST
    box, active, made = region.copy(), np.arange(len(region)), 0
    lots = np.random.default_rng(0).random(len(region))
    for step in range(40):
        progress(0.8 * min(step / 16, 1), "Grouping the faces")
        own, count = labelled(box[active])
        box[active], made = len(region) + made + own, made + count
        drawn = lots[active] * np.bincount(own)[own] < tuned.BOX_SAMPLES
        some, theirs = active[drawn], own[drawn]
        weight, normals = weights[some], mesh.normals[some]
        middles = means(theirs, mesh.centres[some], count, weight)
        offsets = mesh.centres[some] - middles[theirs]
        spread, turning = (
            np.stack([means(theirs, each * offsets[:, [axis]], count, weight) for axis in range(3)], axis=1)
            for each in (offsets, normals)
        )
        # Only that part of the normals counts which follows the position, so that roughness splits nothing.
        amounts, axes = np.linalg.eigh(turning + turning.transpose(0, 2, 1))
        most = np.abs(amounts).argmax(axis=1)
        across = axes[np.arange(count), :, most]
        width = np.sqrt(np.einsum("ni,nij,nj->n", across, spread, across).clip(1e-30))
        areas = sums(own, weights[active], count)
        bent = (np.abs(amounts).max(axis=1) / 2 > tuned.MOST_BEND * width) & (
            areas > means(theirs, least[some], count)
        )
        large = areas > 1.4 * usual
        axis = np.where(large[:, None], np.linalg.eigh(spread)[1][:, :, -1], across)
        side = dot(mesh.centres[active], axis[own]) > dot(middles, axis)[own]
        share = means(own, side.astype(float), count)
        split = ((bent | large) & (share > 0) & (share < 1))[own]
        active = active[split]
        if not len(active):
            break
        box[active], made = len(region) + made + 2 * own[split] + side[split], made + 2 * count
    return labelled(box)[0]
