"""A case's mesh: a grid of rectangular blocks, less those that lie in the metal.

x runs from the first tooth's upstream face and y outwards from its tip, both in mm.
"""

from itertools import pairwise, product
from typing import Any

import numpy as np

from fields.cases import Case

DEPTH = 1.0  # mm: a plane flow in OpenFOAM is one cell deep
GROWTH = 0.3  # of a cell's size with its distance from an edge


def graded(start: float, end: float, sizes: tuple[float, ...], refinement: float) -> np.ndarray:
    """Grid lines from start to end, given the first, the largest and the last cell's size."""
    first, largest, last = sizes
    x = np.linspace(start, end, 4001)
    size = np.minimum(np.minimum(first + GROWTH * (x - start), last + GROWTH * (end - x)), largest)
    count = np.append(0, np.cumsum(np.diff(x) * 2 / (size[1:] + size[:-1])))
    cells = max(2, round(count[-1] * refinement))
    return np.interp(np.linspace(0, count[-1], cells + 1), count, x)


class Mesh:
    """The grid lines of a case, and the place of each of OpenFOAM's cells among them."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.columns, self.rows = self._columns(), self._rows()
        self.x = np.concatenate([self.columns[0][:1], *(lines[1:] for lines in self.columns)])
        self.y = np.concatenate([self.rows[0][:1], *(lines[1:] for lines in self.rows)])
        self.blocks = [
            (i, j)
            for (i, xs), (j, ys) in product(enumerate(self.columns), enumerate(self.rows))
            if self.is_fluid(xs.mean(), ys.mean())
        ]
        # blockMesh numbers the cells block by block, and along x first.
        left = np.cumsum([0, *(len(lines) - 1 for lines in self.columns)])
        bottom = np.cumsum([0, *(len(lines) - 1 for lines in self.rows)])
        self.row, self.column = np.concatenate(
            [
                np.mgrid[bottom[j] : bottom[j + 1], left[i] : left[i + 1]].reshape(2, -1)
                for i, j in self.blocks
            ],
            axis=1,
        )

    def is_fluid(self, x: float, y: float) -> bool:
        case = self.case
        nearest = round((x - case.tip_width / 2) / case.pitch)
        if not 0 <= nearest < case.teeth:
            return True
        tip = -case.step_height * (nearest % 2)
        in_tooth = 0 < x - nearest * case.pitch < case.tip_width and y < tip
        return not in_tooth and y < tip + case.clearance

    def _columns(self) -> list[np.ndarray]:
        case = self.case
        c, s, w, h = case.clearance, case.pitch, case.tip_width, case.tooth_height
        edge, wide = min(c / 12, w / 6), max(s - w, min(h, 2 * (s - w))) / 17
        lines = [(-max(2 * h, 15 * c), h / 3), (0.0, edge)]  # place, and cell size there
        largest = [h / 3]
        for tooth in range(case.teeth):
            if case.edge_radius:
                lines.append((tooth * s + case.edge_radius, edge))
                largest.append(c / 3)
            # With finer cells here the first tip sheds eddies, and the flow never settles.
            lines.append((tooth * s + w, min(c / 3, w / 3)))
            largest.append(max(c / 3, w / 16))
            if tooth < case.teeth - 1:
                if case.step_height:
                    lines.append((tooth * s + (s + w) / 2, 2 * edge))
                    largest.append(wide)
                lines.append(((tooth + 1) * s, edge))
                largest.append(wide)
        lines.append((lines[-1][0] + max(5 * h, 40 * c), h / 2))
        largest.append(h / 2)
        return self._between(lines, largest)

    def _rows(self) -> list[np.ndarray]:
        case = self.case
        c, h = case.clearance, case.tooth_height
        sizes = {-h: h / 50, 0.0: c / 22, c: c / 16}
        if case.edge_radius:
            sizes[-case.edge_radius] = c / 12
        if case.step_height:
            sizes |= {-case.step_height: c / 22, c - case.step_height: c / 16}
        lines = sorted(sizes.items())
        in_gap = [start in (0, -case.step_height) for start, _ in lines[:-1]]
        return self._between(lines, [c / 11 if gap else h / 17 for gap in in_gap])

    def _between(self, lines: list[tuple[float, float]], largest: list[float]) -> list[np.ndarray]:
        return [
            graded(start, end, (first, most, last), self.case.refinement)
            for ((start, first), (end, last)), most in zip(pairwise(lines), largest, strict=True)
        ]

    def block_mesh_dict(self) -> dict[str, Any]:
        """The entries of system/blockMeshDict."""
        xs = [lines[0] for lines in self.columns] + [self.x[-1]]
        ys = [lines[0] for lines in self.rows] + [self.y[-1]]

        def vertex(i: int, j: int, k: int) -> int:
            return (i * len(ys) + j) * 2 + k

        vertices = [[float(x), float(y), z] for x, y, z in product(xs, ys, (0.0, DEPTH))]
        edges: list[Any] = []
        if e := self.case.edge_radius:
            j = ys.index(0)
            for tooth, k in product(range(self.case.teeth), (0, 1)):
                i = int(np.argmin(np.abs(np.array(xs) - tooth * self.case.pitch)))
                before, corner, after = (
                    [float(xs[i] + e - e * np.cos(a)), float(e * np.sin(a) - e), k * DEPTH]
                    for a in np.radians([22.5, 45, 67.5])
                )
                vertices[vertex(i, j, k)] = corner
                edges += ["arc", vertex(i, j - 1, k), vertex(i, j, k), before]
                edges += ["arc", vertex(i, j, k), vertex(i + 1, j, k), after]

        blocks: list[Any] = []
        faces: dict[str, list[list[int]]] = {"inlet": [], "outlet": [], "walls": []}
        for i, j in self.blocks:
            corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
            sizes = np.diff(self.columns[i]), np.diff(self.rows[j])
            grading = [[[float(size), 1, 1] for size in each] for each in sizes]
            blocks += ["hex", [vertex(*corner, k) for k in (0, 1) for corner in corners]]
            blocks += [[len(sizes[0]), len(sizes[1]), 1], "simpleGrading", [*grading, 1]]
            beyond = [(i, j - 1), (i + 1, j), (i, j + 1), (i - 1, j)]
            for (a, b), neighbour in zip(pairwise([*corners, corners[0]]), beyond, strict=True):
                if neighbour not in self.blocks:
                    patch = {-1: "inlet", len(self.columns): "outlet"}.get(neighbour[0], "walls")
                    faces[patch].append(
                        [vertex(*a, 0), vertex(*b, 0), vertex(*b, 1), vertex(*a, 1)]
                    )
        return {
            "scale": 1e-3,
            "vertices": vertices,
            "blocks": blocks,
            "edges": edges,
            "defaultPatch": {"name": "sides", "type": "empty"},
            "boundary": [
                (name, {"type": "wall" if name == "walls" else "patch", "faces": patch})
                for name, patch in faces.items()
            ],
        }
