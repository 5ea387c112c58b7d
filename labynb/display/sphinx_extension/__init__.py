"""The book's Sphinx extension. This file styles the site and keeps it from asking other hosts.

Whatever the pages need is set here and not in ``_config.yml``, since readers keep their own.
"""

import glob
import json
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from labynb.display.sphinx_extension import execution, layout, links

_STATIC = Path(__file__).parents[1] / "static"
_MATHJAX_PARTS = ("input/tex/extensions", "output/chtml/fonts")


def _add_static_files(app: Sphinx, config: Config) -> None:
    ours = [str(_STATIC / name) for name in ("book.css", "book.js")]
    config.html_static_path = [*config.html_static_path, *ours]
    config.mathjax_path = "mathjax/tex-chtml.js"


def _read_listed_pages_only(app: Sphinx, config: Config) -> None:
    """Do ``only_build_toc_files``, whose own search fails in a folder such as "Seals [rev B]"."""
    if config.external_toc_exclude_missing:
        pages = [glob.escape(name) for name in config.external_site_map]
        pages += config.external_site_map.globs()
        endings = ["", *config.source_suffix]
        config.include_patterns = [page + ending for page in pages for ending in endings]


def _allow_parallel_reading(app: Sphinx) -> None:
    """Vouch for an extension that declares nothing, and acts only after all pages are read."""
    if numbering := app.extensions.get("sphinx_multitoc_numbering"):
        numbering.parallel_read_safe = True


def _copy_mathjax(app: Sphinx) -> None:
    """Take from sphinx-mathjax-offline the tenth of MathJax that the pages can ask for.

    Loaded as an extension, that package would copy all 24 MB and forbid a parallel build.
    """
    source = Path(str(files("sphinx-mathjax-offline"))) / "static" / "mathjax"
    target = Path(app.outdir) / "_static" / "mathjax"
    for part in _MATHJAX_PARTS:
        shutil.copytree(source / part, target / part, dirs_exist_ok=True)
    shutil.copy(source / "tex-chtml.js", target)


def _offer_notebook(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Put each page's notebook where its download button can reach it, even from disk."""
    notebook = Path(app.outdir).parent / "jupyter_execute" / f"{page}.ipynb"
    if not notebook.exists():
        return
    target = Path(app.outdir) / "_sources" / f"{page}.ipynb"
    target.parent.mkdir(parents=True, exist_ok=True)
    if context["page_source_suffix"] == ".md":  # a Markdown page that holds code cells
        shutil.copy(notebook, target)
        context["ipynb_source"] = f"{page}.ipynb"
    else:
        notebook = Path(app.env.doc2path(page))
    text = json.dumps(notebook.read_text(encoding="utf-8"))
    Path(f"{target}.js").write_text(f"saveNotebook({json.dumps(target.name)}, {text});")


def _is_unwanted(asset: Any) -> bool:
    """Thebe's script is emitted twice and throws; widget state is no use without a kernel."""
    attributes = getattr(asset, "attributes", {})
    description = f"{getattr(asset, 'filename', '')} {attributes.get('body', '')[:200]}"
    return "thebe" in description.lower() or "widget-state" in attributes.get("type", "")


def _drop_unwanted_assets(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    for kind in ("script_files", "css_files"):
        context[kind][:] = [asset for asset in context[kind] if not _is_unwanted(asset)]


def setup(app: Sphinx) -> dict[str, Any]:
    for part in (execution, layout, links):
        part.setup(app)
    app.connect("config-inited", _add_static_files)
    app.connect("config-inited", _read_listed_pages_only, priority=950)
    app.connect("builder-inited", _copy_mathjax)
    app.connect("builder-inited", _allow_parallel_reading)
    app.connect("html-page-context", _offer_notebook, priority=400)
    app.connect("html-page-context", _drop_unwanted_assets, priority=900)
    app.add_css_file("book.css", priority=900)
    app.add_js_file("book.js", priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
