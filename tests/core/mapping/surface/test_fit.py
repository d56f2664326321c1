import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.mapping.surface import fit as fitting
from seamless_textures.core.mapping.surface.fit import fit_surface
from seamless_textures.core.mapping.surface.half_edges import HalfEdges
from support import meshes

SYMMETRIES = ("quarter", "half", "translate")


class Fitted:
    """A fit, measured on the first triangle of each face."""

    def __init__(self, mesh, symmetry="quarter", **more):
        self.shape = shape = meshes.shape(*mesh, symmetry, **more)
        self.fit = fit_surface(shape)
        assert all(np.isfinite(each).all() for each in self.fit)
        self.chart = self.fit.own[:, :2].astype(float) @ (1, 1j)
        self.points = shape.points[shape.corner_vertices]
        corners = (np.cumsum(shape.face_sizes) - shape.face_sizes)[:, None] + np.arange(3)
        sides = self.points[corners[:, 1:]] - self.points[corners[:, :1]]
        facing = np.cross(sides[:, 0], sides[:, 1])
        real = np.linalg.norm(facing, axis=1) > 1e-9
        self.areas = np.linalg.norm(facing[real], axis=1)
        self.normals = facing[real] / self.areas[:, None]
        steps = (self.chart[corners[:, 1:]] - self.chart[corners[:, :1]])[real]
        self.slopes = np.stack([steps.real, steps.imag], axis=1) @ np.linalg.pinv(
            sides[real].transpose(0, 2, 1)
        )
        self.long, self.short = np.linalg.svd(self.slopes, compute_uv=False).T

    def true_share(self):
        size = np.sqrt(self.long * self.short)
        return np.average((size > 0.8) & (size < 1.25) & (self.long < 1.3 * self.short), weights=self.areas)

    def unmirrored(self):
        return (np.cross(self.slopes[:, 0], self.slopes[:, 1]) * self.normals).sum(axis=1) > 0

    def upright_share(self):
        steep, up = np.abs(self.normals[:, 2]) < 0.5, self.slopes[:, 1]
        cosines = up[steep, 2] / np.linalg.norm(up[steep], axis=1) / np.hypot(*self.normals[steep, :2].T)
        return np.average(cosines > np.cos(np.radians(10)), weights=self.areas[steep])

    def cuts(self):
        """The mesh's half-edges, and those across which the chart jumps."""
        mesh = HalfEdges.of(*self.shape[:3])
        paired = np.flatnonzero(mesh.twin >= 0)
        ahead, behind = mesh.following[paired], mesh.following[mesh.twin[paired]]
        gaps = np.abs(self.chart[paired] - self.chart[behind]) + np.abs(
            self.chart[ahead] - self.chart[mesh.twin[paired]]
        )
        return mesh, paired[gaps > 0.02 * self.shape.cell]


@pytest.mark.parametrize("symmetry", SYMMETRIES)
@pytest.mark.parametrize("mesh", [meshes.sphere, meshes.torus, meshes.boulder, meshes.terrain])
def test_a_curved_shape_is_covered_at_its_true_size(mesh, symmetry):
    fitted = Fitted(mesh(), symmetry)
    assert fitted.true_share() > (0.97 if symmetry == "quarter" else 0.85)
    assert fitted.unmirrored().mean() > 0.995


@pytest.mark.parametrize("mesh", [meshes.sphere, meshes.torus, meshes.boulder])
def test_tiles_that_cannot_turn_stay_upright_on_a_curved_shape(mesh):
    assert Fitted(mesh(), "translate").upright_share() > 0.95


@pytest.mark.parametrize("symmetry", ["half", "translate", "offset"])
@pytest.mark.parametrize(
    "mesh",
    [
        meshes.house(48),
        meshes.tower(),
        meshes.tower(6),
        meshes.tower(96, 64),
        meshes.walls_with_windows(thick=False),
        meshes.walls_with_windows(thick=True),
    ],
    ids=["house", "tower", "hexagon", "dense tower", "windows", "thick walls"],
)
def test_courses_lie_at_their_height_on_every_wall(mesh, symmetry):
    fitted = Fitted(mesh, symmetry)
    np.testing.assert_allclose([fitted.long, fitted.short], 1, atol=0.01)
    half_edges, _ = fitted.cuts()
    walls = np.abs(half_edges.normals[half_edges.face, 2]) < 1e-6
    np.testing.assert_allclose(fitted.chart.imag[walls], fitted.points[walls, 2], atol=2e-3)
    assert fitted.unmirrored().all()


@pytest.mark.parametrize(
    ("mesh", "height"),
    [(meshes.house(48), 3), (meshes.tower(), 4), (meshes.walls_with_windows(thick=False), 3)],
    ids=["house", "tower", "windows"],
)
def test_courses_run_on_round_all_corners_but_one(mesh, height):
    half_edges, cuts = Fitted(mesh, "translate").cuts()
    walls = np.abs(half_edges.normals[np.stack(half_edges.faces_at(cuts)), 2]).max(axis=0) < 1e-6
    assert np.linalg.norm(half_edges.vectors(cuts[walls]), axis=1).sum() / 2 == pytest.approx(height)


@pytest.mark.parametrize("pitch", [0.2, 0.5, 1.5])
def test_each_side_of_a_hipped_roof_has_level_courses(pitch):
    points = [(-3, -2, 0), (3, -2, 0), (3, 2, 0), (-3, 2, 0), (-1, 0, 2 * pitch), (1, 0, 2 * pitch)]
    fitted = Fitted((points, [[0, 1, 5, 4], [1, 2, 5], [2, 3, 4, 5], [3, 0, 4]]), "translate")
    np.testing.assert_allclose(fitted.slopes[:, 0, 2], 0, atol=1e-4)
    assert (fitted.slopes[:, 1, 2] > 0).all()


def test_a_floor_follows_its_edges_and_a_square_one_is_the_plane_itself():
    points, faces = meshes.terrain(4, height=0)
    flat = Fitted((points, faces), "translate")
    np.testing.assert_allclose(flat.chart, flat.points[:, :2] @ (1, 1j), atol=1e-4)
    cos, sin = np.cos(0.4), np.sin(0.4)
    turned = Fitted((points @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]], faces), "translate")
    np.testing.assert_allclose(turned.chart, flat.chart, atol=1e-4)


def test_rolling_ground_with_holes_is_not_cut():
    points, faces = meshes.terrain(40)
    assert not len(Fitted((points, [face for at, face in enumerate(faces) if at % 97 != 50])).cuts()[1])


def test_grain_runs_along_a_lying_trunk():
    points, faces = meshes.lathe(np.full(41, 0.2), np.linspace(0, 4, 41), 16)
    fitted = Fitted((points[:, [2, 0, 1]], faces), "half")
    assert np.abs(fitted.slopes[:, 1, 0]).min() > 0.98


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_beyond_a_cut_lies_the_other_sides_chart(symmetry):
    fitted = Fitted(meshes.sphere(), symmetry)
    (mesh, cuts), fit = fitted.cuts(), fitted.fit
    across = mesh.following[mesh.twin[cuts]]
    agree = np.abs(fit.other[cuts, :2] - fit.own[across, :2]).max(axis=1) < 1e-4
    assert agree.mean() > 0.65  # Near a fork, a face can take the band of another cut.
    both = agree & agree[np.searchsorted(cuts, mesh.twin[cuts])]
    assert np.median(np.abs(fit.own[cuts, 2] + fit.own[across, 2])[both]) < 1e-4
    assert (fit.across[cuts, 2] == -fit.across[across, 2])[both].mean() > 0.95
    assert (fit.own[fit.across[:, 2] == 0, 2] > 0).all()


def test_split_vertices_and_flipped_faces_change_nothing():
    points, faces = meshes.tower()
    whole = Fitted((points, faces), "translate")
    loose = meshes.together(*((points[face], [list(range(len(face)))]) for face in faces))
    np.testing.assert_allclose(Fitted(loose, "translate").chart, whole.chart, atol=1e-4)
    flipped = Fitted(
        (points, [face[::-1] if at % 5 == 1 else face for at, face in enumerate(faces)]), "translate"
    )
    assert (flipped.unmirrored() == (np.arange(len(faces)) % 5 != 1)).all()
    np.testing.assert_allclose(np.sort(flipped.chart.imag), np.sort(whole.chart.imag), atol=1e-4)


def test_a_mirrored_object_does_not_mirror_the_picture():
    assert not Fitted(meshes.house(), mirrored=True).unmirrored().any()


def test_a_wall_runs_on_past_a_partition_that_meets_it():
    points = [(x, y, z) for z in (0, 1) for x, y in ((-1, 0), (0, 0), (1, 0), (0, 1))]
    fitted = Fitted((points, [[0, 1, 5, 4], [1, 3, 7, 5], [1, 2, 6, 5]]), "translate")
    assert fitted.chart[1] == pytest.approx(fitted.chart[8], abs=1e-5)


def test_many_small_loose_parts_are_each_true():
    points, faces = meshes.sphere(8)
    pebbles = meshes.together(*((points * 0.1 + (at % 8, at // 8, 0), faces) for at in range(64)))
    assert Fitted(pebbles, cell=2).true_share() > 0.85


def test_a_moebius_strip_is_covered():
    turn, across = np.linspace(0, 2 * np.pi, 49)[None], np.linspace(-0.2, 0.2, 4)[:, None]
    radius = 1 + across * np.cos(turn / 2)
    strip = meshes.sheet(np.dstack([radius * np.cos(turn), radius * np.sin(turn), across * np.sin(turn / 2)]))
    assert Fitted(strip).true_share() > 0.95


@pytest.mark.parametrize("seed", range(12))
def test_any_tangle_of_faces_gets_a_chart_of_about_its_size(seed):
    random = np.random.default_rng(seed)
    points = random.integers(0, 3, (30, 3)) + random.normal(0, 0.1 * (seed % 2), (30, 3))
    faces = [random.choice(30, random.integers(3, 5), replace=False).tolist() for _ in range(80)]
    fitted = Fitted((points, faces), SYMMETRIES[seed % 3])
    assert 0.7 < np.median(np.sqrt(fitted.long * fitted.short)) < 1.3


@pytest.mark.parametrize("size", [1e-3, 1e3])
def test_the_unit_of_length_does_not_matter(size):
    points, faces = meshes.boulder(16)
    assert Fitted((points * size, faces)).true_share() > 0.97


def test_progress_rises_to_the_end():
    done = []
    fit_surface(meshes.shape(*meshes.boulder(64)), lambda fraction, _: done.append(fraction))
    assert done == sorted(done)
    assert (done[0], done[-1], len(done) > 30) == (0, 1, True)


def test_bad_meshes_are_refused_by_their_cause(monkeypatch):
    points, faces = meshes.house()
    with pytest.raises(SeamlessError, match="no faces"):
        fit_surface(meshes.shape(points, []))
    with pytest.raises(SeamlessError, match="none of its faces has an area"):
        fit_surface(meshes.shape(points * (1, 0, 0), faces))
    with pytest.raises(SeamlessError, match=r"1 of its vertices .*NaN"):
        fit_surface(meshes.shape(np.vstack([points[1:], [np.nan] * 3]), faces, cell=1))
    monkeypatch.setattr(fitting, "MAX_SURFACE_FACES", 6)
    with pytest.raises(SeamlessError, match="7 faces, past the limit of 6"):
        fit_surface(meshes.shape(points, faces))
