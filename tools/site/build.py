"""Putting the lessons, the manual and the reference together, with Sphinx."""

import hashlib
import json
import re
import shutil
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils
from tqdm import tqdm

from .. import lessons, release
from . import pages

HERE, ROOT = Path(__file__).parent, lessons.FOLDER.parent
MARK = ".burstviz-site"  # Only a folder with this file in it is ours to change.
MANUAL = "install teaching items balancing packing knapsack routing files traces pictures paper"
LESSON_LINK = re.compile(r"\[([^\]]+)\]\(((?:\w+\.ipynb)?)(#[^)]+|)\)")
SETTINGS = {
    "project": "burstviz",
    "html_title": "Bursty connections",
    "html_theme": "furo",
    "extensions": [
        "myst_parser",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
        "sphinx-mathjax-offline",
    ],
    "myst_enable_extensions": ["dollarmath"],
    "myst_dmath_double_inline": True,
    "myst_heading_anchors": 3,
    "suppress_warnings": ["myst.header"],
    "autodoc_typehints": "none",
    "napoleon_google_docstring": False,
    "toc_object_entries_show_parents": "hide",
    "html_static_path": [str(HERE / "static")],
    "html_css_files": ["site.css"],
    "html_js_files": [("site.js", {"defer": "defer"})],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
    "html_show_search_summary": False,  # They are fetched, which a page in a folder may not do.
    "html_domain_indices": False,
}


def build(folder: Path, chosen: Sequence[Path], repository: str | None = None) -> list[str]:
    """Build the site in ``folder``, and return the lessons that had to be painted."""
    claim(folder)
    todo = sorted(stale(folder, chosen), key=lambda lesson: -lesson.stat().st_size)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        jobs = [pool.submit(_paint, folder, lesson) for lesson in todo]
        for job in tqdm(as_completed(jobs), "Painting lessons", len(jobs), unit="lesson"):
            job.result()
    for gone in {x.name for x in folder.glob("pictures/*")} - {x.stem for x in lessons.find()}:
        shutil.rmtree(folder / "pictures" / gone)
        (folder / f"{gone}.html").unlink(missing_ok=True)
    (folder / "notebooks").mkdir(exist_ok=True)
    for lesson in lessons.find():
        shutil.copyfile(lesson, folder / "notebooks" / lesson.name)
    with tempfile.TemporaryDirectory() as temporary:
        source = Path(temporary) / "source"
        _write_sources(source, {x: _kept(folder, x)["page"] for x in chosen}, repository)
        with patch_docutils(), docutils_namespace():
            cache = Path(temporary) / "cache"
            sphinx = Sphinx(source, None, folder, cache, "html", dict(SETTINGS), status=None)
            sphinx.connect("autodoc-process-docstring", _describe_attribute, priority=0)
            sphinx.build(True)
    (folder / ".nojekyll").touch()
    return [lesson.stem for lesson in todo]


def _describe_attribute(
    _app: Sphinx, what: str, _name: str, _thing: object, _options: object, lines: list[str]
) -> None:
    """Drop a named tuple's stock text, and keep words before a colon from being read as a type."""
    if what in ("attribute", "property") and lines and lines[0]:
        lines[0] = "" if lines[0].startswith("Alias for field") else f": {lines[0]}"


def stale(folder: Path, chosen: Sequence[Path]) -> list[Path]:
    """The lessons that have changed since their pictures were painted, or whose code has."""
    return [lesson for lesson in chosen if _kept(folder, lesson).get("key") != _key(lesson)]


def claim(folder: Path) -> None:
    """Make the folder, or make sure that it is one that we made."""
    in_use = folder.is_file() or (folder.is_dir() and any(folder.iterdir()))
    if in_use and not (folder / MARK).is_file():
        raise SystemExit(f"{folder} is not a site that this command built; name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / MARK).write_text("python run.py site may replace anything here.\n")


def _key(lesson: Path) -> str:
    """A digest of all that a lesson's page is made from."""
    code = [*sorted((ROOT / "burstviz").rglob("*.py")), HERE / "frames.py", HERE / "pages.py"]
    cells = [(x["source"], x["metadata"]) for x in json.loads(lesson.read_bytes())["cells"]]
    return hashlib.sha256(
        b"".join([json.dumps(cells).encode(), *map(Path.read_bytes, code)])
    ).hexdigest()


def _kept(folder: Path, lesson: Path) -> dict[str, str]:
    try:
        return json.loads((folder / "pictures" / lesson.stem / "page.json").read_bytes())
    except (OSError, ValueError):
        return {}


def _paint(folder: Path, lesson: Path) -> None:
    pictures, key = folder / "pictures" / lesson.stem, _key(lesson)
    shutil.rmtree(pictures, ignore_errors=True)
    pictures.mkdir(parents=True)
    page = pages.page(lesson, pictures)
    # This comes last, and so says that the pictures are whole.
    (pictures / "page.json").write_text(json.dumps({"key": key, "page": page}))


def binder(repository: str, lesson: Path) -> str:
    github = re.fullmatch(r"https://github\.com/([^/]+/[^/]+?)(\.git)?/?", repository)
    where = f"gh/{github[1]}" if github else f"git/{quote(repository, safe='')}"
    return f"https://mybinder.org/v2/{where}/HEAD?labpath=notebooks%2F{lesson.name}"


def _write_sources(source: Path, texts: dict[Path, str], repository: str | None) -> None:
    names = {x.name: x.stem for x in texts} | {next(iter(texts)).name: "index"}

    def link(found: re.Match[str]) -> str:
        words, target, anchor = found[1], found[2], found[3].lower().replace("'", "")
        if target and target not in names:
            return f'<a href="notebooks/{target}" download>{words}</a>'
        return f"[{words}]({names[target] + '.md' if target else ''}{anchor})"

    shutil.copytree(ROOT / "docs", source / "docs")
    for lesson, text in texts.items():
        title, _, rest = LESSON_LINK.sub(link, text).partition("\n")
        links = f'<a href="notebooks/{lesson.name}" download>Download the notebook</a>'
        if repository:
            links += f' · <a href="{binder(repository, lesson)}">Open it on Binder</a>'
        page = f'{title}\n\n<p class="get">{links}</p>\n{rest}\n'
        (source / f"{names[lesson.name]}.md").write_text(page, encoding="utf-8")
    manual = MANUAL.split()
    others = sorted({x.stem for x in (ROOT / "docs").glob("*.md")} - set(manual))
    contents = {
        "Lessons": [name for name in names.values() if name != "index"],
        "Manual": [f"docs/{name}" for name in manual],
        "Reference": _write_reference(source / "reference"),
        "The project": [f"docs/{name}" for name in others],
    }
    with open(source / "index.md", "a", encoding="utf-8") as index:
        for caption, entries in contents.items():
            index.write(
                "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *entries, "```\n"])
            )


def _write_reference(folder: Path) -> list[str]:
    folder.mkdir()
    modules = [x for x, _ in release.public_modules() if x not in release.DOCUMENTED]
    modules = [x for x in modules if not re.search(r"\.(lessons|exercises)\.", x)]
    for module in modules:
        text = f"{module}\n{'=' * len(module)}\n\n.. automodule:: {module}\n   :members:\n"
        (folder / f"{module}.rst").write_text(text + "   :imported-members:\n")
    return [f"reference/{module}" for module in modules]
