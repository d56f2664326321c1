"""The manual's examples run, and what it points to exists."""

import re
import shlex
import shutil

import pytest

import seamless_textures
from seamless_textures.scripts import options_page
from seamless_textures.scripts.pictures import PICTURES, sheets
from seamless_textures.scripts.pictures.__main__ import main as make_pictures
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.io import images
from support.shared import ROOT
from support.surfaces import photo, relief

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "sample_blends/README.md", *sorted(DOCS.rglob("*.md"))]
PARTS = ("manual", "reference", "contributing")
LINK = re.compile(r"\]\(([^)#:]*)(?:#([^)]+))?\)")
EXAMPLE = re.compile(r"```(sh|python)\n(.*?)```", re.DOTALL)
SQUARE = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n"


def named(page):
    return page.relative_to(ROOT).with_suffix("").as_posix()


def linked_from(page):
    return {(page.parent / target).resolve() for target, _ in LINK.findall(page.read_text("utf-8"))}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Those that the examples name."""
    folder = tmp_path_factory.mktemp("examples")
    pictures = {"gravel.jpg": photo(96, 96), "photo.jpg": photo(), "cobbles.jpg": photo(1200, 900, 12)}
    pictures |= {"petal.png": photo(32, 32), "bud.png": photo(32, 32), "scan.exr": relief(64, 64)["height"]}
    pictures["bricks.jpg"] = api.pattern("masonry", size=256, variants=1, courses=10).images("color")[0]
    for name, image in pictures.items():
        images.write(folder / name, image, color=True)
    for name in ("rock.obj", "vase.obj", "bowl.obj"):
        (folder / name).write_text(SQUARE)
    tileset = api.tile(folder / "gravel.jpg", size=32, symmetry="quarter")
    for name in ("tiles", "rock", "gravel"):
        api.save(tileset, folder / name)
    return folder


@pytest.fixture
def console(blender, files, tmp_path, monkeypatch):
    """A saved file with the objects and images that the examples name, and the names that they assume."""
    monkeypatch.chdir(shutil.copytree(files, tmp_path / "work"))
    for name in ("Floor", "Steps", "Statue"):
        blender.ops.mesh.primitive_plane_add()
        blender.context.object.name = name
    api.apply("rock")
    for name, image in (
        ("Paint", photo(64, 64)),
        ("Rock_Color", photo(64, 64)),
        ("Rock_Normal", relief(64, 64)["normal"]),
    ):
        images.pack(name, image, color=name != "Rock_Normal").use_fake_user = True
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "work/scene.blend"))
    seamless_textures.register()
    yield {"__name__": __name__, "api": api, "bpy": blender, "obj": "Statue", "objects": ["Statue"]}
    seamless_textures.unregister()


def smaller(example):
    """The same example at a size that is quick."""
    example = re.sub(r"(--size |\bsize=)\d{3,}(x\d+)?", r"\g<1>128", example)
    return re.sub(r"--count \d+", "--count 2", example)


@pytest.mark.parametrize(
    ("language", "example"),
    [
        pytest.param(*found, id=f"{named(page)}-{number}")
        for page in PAGES
        for number, found in enumerate(EXAMPLE.findall(page.read_text("utf-8")))
        if found[0] == "python" or found[1].startswith("seamless ")
    ],
)
def test_an_example_runs(console, language, example):
    if language == "python":
        exec(smaller(example), console)
        return
    for line in smaller(example).replace("\\\n", " ").splitlines():
        words = shlex.split(line, comments=True)[1:]
        if words[0] == "apply" or ("--slices" not in words and words[0] == "solid"):
            words += ["--resolution", "32", "--samples", "1"]
        if words[0] == "pattern" or "--slices" in words:
            words += ["--size", "96"]
        assert cli.main(words) == 0, line


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_links_lead_somewhere(page):
    for target, anchor in LINK.findall(page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_page_on_the_papers_names_real_files():
    for name in re.findall(r"`([\w/]+(?:\.py|/))`", (DOCS / "contributing/papers.md").read_text("utf-8")):
        assert any((ROOT / folder / name).exists() for folder in ("", "core", "tests/core")), name


def test_the_api_page_names_every_function():
    page = (DOCS / "reference/api.md").read_text("utf-8")
    assert [name for name in api.__all__ if not re.search(rf"`(api\.)?{name}`", page)] == []


@pytest.mark.parametrize(
    ("word", "page"),
    [
        ("Wang tiles", "README"),
        ("triplanar", "mapping"),
        ("texel density", "any-shape"),
        ("tileable", "sources"),
    ],
)
def test_a_search_for_the_fields_word_finds_its_page_and_the_glossary(word, page):
    for file in (f"manual/{page}.md", "glossary.md"):
        assert word in (DOCS / file).read_text("utf-8"), file


@pytest.mark.parametrize("part", PARTS)
def test_a_part_lists_all_its_pages(part):
    index = DOCS / part / "README.md"
    assert {page.resolve() for page in (DOCS / part).rglob("*.md") if page != index} <= linked_from(index)


@pytest.mark.parametrize("page", sorted((DOCS / "manual").glob("*.md")), ids=named)
def test_a_page_of_the_manual_has_a_picture_that_the_script_makes(page):
    assert linked_from(page) & {(DOCS / f"images/{name}.jpg").resolve() for name in PICTURES}


def test_every_picture_is_shown_and_small():
    files = {file.resolve() for file in (DOCS / "images").iterdir()}
    assert set(PICTURES) <= {file.stem for file in files}
    assert files <= set().union(*map(linked_from, PAGES))
    assert [file.name for file in files if file.stat().st_size > sheets.MOST_BYTES] == []


def test_one_picture_can_be_made_alone(blender, tmp_path):
    make_pictures(str(tmp_path), "bending")
    assert [file.name for file in tmp_path.iterdir()] == ["bending.jpg"]


def test_the_page_of_options_is_current():
    page = (DOCS / "reference/options.md").read_text("utf-8")
    assert page == options_page.page(), "run scripts/options-page"
