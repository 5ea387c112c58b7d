"""One colour and one dash for each model.

The hues follow Okabe and Ito's colour-blind-safe set, brought to a middle lightness so that
each has a contrast of 3:1 or more on both the light and the dark page.
"""

from typing import Any

from matplotlib import colormaps
from matplotlib.colors import LinearSegmentedColormap

HUES = {
    "blue": "#2b7bd1",
    "orange": "#d95f02",
    "green": "#009e73",
    "pink": "#c96aa3",
    "ochre": "#b8860b",
    "teal": "#1b9bb8",
    "red": "#dc3c55",
    "violet": "#8a63d2",
}

#: The colour that each name stands for. Black follows the page's ink.
COLORS = {
    **HUES,
    "martin": HUES["blue"],
    "egli": HUES["orange"],
    "hodkinson": HUES["orange"],
    "zimmermann": HUES["green"],
    "vermes": HUES["pink"],
    "han": HUES["ochre"],
    "joachimiak": HUES["teal"],
    "fanno": HUES["red"],
    "marching": HUES["violet"],
    "neumann": HUES["violet"],
    "stodola": "#86902b",
    "kearton": "#a9714b",
    "aungier": "#6b8aa6",
    "simulated": "#5f8f8f",
    **dict.fromkeys(["muted", "grey"], "#8a8f98"),
    **dict.fromkeys(["ink", "exact", "measured", "estimate"], "#000000"),
}

# Vermes's pink and Zimmermann's green are the closest pair to a red-green colour-blind reader.
_DASHES = {"vermes": "dashdot", "stodola": "dashed", "kearton": "dashdot", "aungier": "dotted"}

#: The colour and dash of each name, for ``ax.plot(x, y, **LINES["martin"])``.
LINES: dict[str, dict[str, Any]] = {
    name: {"color": color, "linestyle": _DASHES.get(name, "solid")}
    for name, color in COLORS.items()
}

#: The colormap of an ordered family, from blue to orange. Its name in matplotlib is "labynb".
RAMP = LinearSegmentedColormap.from_list("labynb", [HUES["blue"], "#a06ab4", "#d97a02"])
if RAMP.name not in colormaps:
    colormaps.register(RAMP)
