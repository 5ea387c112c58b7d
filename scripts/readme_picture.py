"""Draw the README's picture, .github/flow.png, from the stored simulation of the book's seal."""

from pathlib import Path

import matplotlib.pyplot as plt

from labynb.display import STYLE, draw_flow, load_field

plt.style.use(STYLE)
picture, ax = plt.subplots(figsize=(9, 2.4))
ax.set_position((0.02, 0.17, 0.96, 0.76))
draw_flow(ax, load_field("book"), xlim=(-2.5, 23))
picture.set_layout_engine("none")
picture.savefig(Path(__file__).parents[1] / ".github/flow.png", dpi=180, facecolor="white")
