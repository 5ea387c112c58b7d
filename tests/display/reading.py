"""Read drawn markup back into numbers, through the ticks, as a reader of the picture would."""

import base64
import gzip
import json
import re

import numpy as np
from bs4 import BeautifulSoup


def soup(shown):
    return BeautifulSoup(shown if isinstance(shown, str) else shown._repr_html_(), "html.parser")


def texts(page, selector):
    return [element.get_text() for element in page.select(selector)]


def labels(page, selector="svg"):
    """Return the words that matplotlib drew."""
    return [text["data-text"] for text in page.select(f"{selector} [data-text]")]


def vertices(path):
    return np.array(re.findall(r"-?[\d.]+", path["d"]), dtype=float).reshape(-1, 2)


def marks(page):
    """Return the lines and areas that are clipped to the axes, and so are not frame or legend."""
    return page.select(".lb-panel > svg > path[clip-path][d]")


def in_data(page, path):
    """Turn the vertices of a path into numbers, by the labelled ticks of two linear axes."""
    columns = []
    for axis, points in zip("xy", vertices(path).T, strict=True):
        ticks = page.select(f".lb-{axis}tick")
        places = [float(tick.select_one("use")[axis]) for tick in ticks]
        values = [float(text.replace("−", "-")) for text in labels(page, f".lb-{axis}tick")]
        columns.append(np.polyval(np.polyfit(places, values, 1), points))
    return np.column_stack(columns)


def settings(explorer):
    """Unpack what an explorer stores in the page: its figure at each setting, in order."""
    packed = soup(explorer).select_one(".lb-explorer script").string
    store = json.loads(gzip.decompress(base64.b64decode(packed)))
    return [
        soup("".join(store["pieces"][piece] for part in setting for piece in part))
        for setting in store["settings"]
    ]
