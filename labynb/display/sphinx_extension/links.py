"""Resolve plain Markdown links to the anchors that HTML and figures put in a page.

A reader's folder may hold their own copy of a page, or of the contents, which lacks what another
page links to. Only the authors' build counts that as a failure.
"""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from labynb.display.chapter import level_of_checks

_ANCHOR = re.compile(r'<(?:a|figure)\b[^<>]*?\sid="([^"]+)"')
_BIBLIOGRAPHY = "chapters/reference/bibliography"
_logger = logging.getLogger(__name__)


def _note_anchors(app: Sphinx, doctree: nodes.document) -> None:
    found = [name for raw in doctree.findall(nodes.raw) for name in _ANCHOR.findall(raw.astext())]
    app.env.metadata[app.env.docname]["labynb_anchors"] = found


class _ResolveAnchors(SphinxPostTransform):
    default_priority = 8  # just before MyST's resolver, which knows headings alone

    def run(self, **kwargs: Any) -> None:
        for link in list(self.document.findall(addnodes.pending_xref)):
            if link["reftype"] == "myst" and link.get("refdomain") == "doc":
                self._resolve(link, link["reftarget"], link["reftargetid"])

    def _resolve(self, link: addnodes.pending_xref, page: str, anchor: str | None) -> None:
        known = self.env.metadata.get(page, {})
        if anchor not in known.get("labynb_anchors", ()):
            built = page in self.env.all_docs
            if level_of_checks() == "strict" or (
                built and (not anchor or anchor in known.get("myst_slugs", ()))
            ):
                return
            if not built:
                self._say(f"{page} is not in your _toc.yml, so the links to it are plain text.")
                link.replace_self(link[0])
                return
            self._say(f"Your {page} has no #{anchor}, so the links to that open the page's top.")
            anchor = None
        link.replace_self(make_refnode(self.app.builder, link["refdoc"], page, anchor, link[0]))

    def _say(self, note: str) -> None:
        said = self.env.metadata[self.config.root_doc].setdefault("labynb_notes", set())
        if note not in said:
            said.add(note)
            _logger.info(note)


def _serve_cite_roles(app: Sphinx, page: str, source: list[str]) -> None:
    """A ``{cite}`` role, in a reader's own page, needs a ``{bibliography}`` to point at."""
    if page == _BIBLIOGRAPHY and "{bibliography}" not in source[0]:
        source[0] += "\n\n```{bibliography}\n```\n"


def _list_each_work_once(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if page != _BIBLIOGRAPHY or "cite" not in app.env.domaindata:
        return
    keys = {cited.citation_id: cited.key for cited in app.env.domaindata["cite"]["citations"]}
    listed = {raw.astext(): raw for raw in doctree.findall(nodes.raw)}
    for citation in list(doctree.findall(nodes.citation)):
        name = citation["ids"][0]
        if (entry := listed.get(f'<a id="{keys.get(name)}">')) is not None:
            entry.parent.parent["ids"].append(name)
            citation.parent.remove(citation)


def setup(app: Sphinx) -> None:
    app.connect("source-read", _serve_cite_roles)
    app.connect("doctree-read", _note_anchors)
    app.add_post_transform(_ResolveAnchors)
    app.connect("doctree-resolved", _list_each_work_once)
