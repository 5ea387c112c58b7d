"""Write the book's sources into a reader's folder, and build them."""

import hashlib
import json
import os
from pathlib import Path

from labynb.extras import require_extra
from labynb.sources import BOOK

# The SHA-256 of each file as labynb wrote it, which tells a reader's edit from an old release.
RECORD = ".labynb-book.json"


def source_names() -> list[Path]:
    """Return the book's source files, relative to its root."""
    inner = [path for folder in ("chapters", "data") for path in (BOOK / folder).rglob("*")]
    names = [path.relative_to(BOOK) for path in inner if path.is_file()]
    visible = [name for name in names if not any(part[0] in "._" for part in name.parts)]
    return [Path("_config.yml"), Path("_toc.yml"), *sorted(visible)]


def write_sources(folder: Path) -> list[Path]:
    """Copy the sources into ``folder``, and return those left alone as the reader's own.

    A file is written only if it is missing, or is just as an earlier run wrote it.
    """
    if folder.resolve() == BOOK:
        return []
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the book.")
    written, kept = _read_record(folder / RECORD), []
    for name in source_names():
        target, content = folder / name, (BOOK / name).read_bytes()
        present = _digest(target.read_bytes()) if target.is_file() else None
        if present != _digest(content):
            untouched = present is not None and present == written.get(name.as_posix())
            if target.is_symlink() or (target.exists() and not untouched):
                kept.append(name)
                continue
            _write(target, content)
        written[name.as_posix()] = _digest(content)
    _write(folder / RECORD, json.dumps({"version": 1, "files": written}, indent=1).encode())
    return kept


def require_builder() -> None:
    """Raise ``ImportError``, saying what to install, unless the book can be built."""
    modules = ("jupyter_book", "matplotlib", "ipywidgets", "sympy", "CoolProp")
    require_extra("book", "Building the book", *modules)


def build(folder: Path) -> Path | None:
    """Run every notebook and build the site. Return its front page, or None on any warning."""
    require_builder()
    from jupyter_book.sphinx import build_sphinx
    from sphinx.util import console

    if not console.color_terminal():
        console.nocolor()
    folder = folder.resolve()
    site = folder / "_build" / "html"
    status = build_sphinx(
        folder,
        site,
        noconfig=True,
        path_config=str(folder / "_config.yml"),
        confoverrides={
            "external_toc_path": str(folder / "_toc.yml"),
            "latex_individualpages": False,
        },
        # A page depends on the library as well as on its notebook, so none is ever reused.
        freshenv=True,
        force_all=True,
        warningiserror=True,
        keep_going=True,
        jobs=min(os.cpu_count() or 1, 4),
    )
    return site / "index.html" if status == 0 else None


def _read_record(path: Path) -> dict[str, str]:
    try:
        return dict(json.loads(path.read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # with no record, every file that differs counts as the reader's


def _write(target: Path, content: bytes) -> None:
    """Write through a rename, so that an interrupted run leaves no half file to look edited."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    partial.write_bytes(content)
    partial.replace(target)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
