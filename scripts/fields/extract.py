"""Turn a finished run into the arrays that labynb stores: values at the crossings of grid lines."""

from pathlib import Path

import numpy as np
from foamlib import FoamCase, FoamFile
from scipy.interpolate import griddata

from fields.mesh import Mesh


def _at_crossings(mesh: Mesh, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Interpolate from the cells round each crossing. Also count those cells."""
    shape = (len(mesh.y), len(mesh.x))
    total, weights, count = np.zeros(shape), np.zeros(shape), np.zeros(shape)
    weight = 1 / (np.diff(mesh.y)[mesh.row] * np.diff(mesh.x)[mesh.column])
    for up, right in np.ndindex(2, 2):
        corner = mesh.row + up, mesh.column + right
        total[corner] += weight * values
        weights[corner] += weight
        count[corner] += 1
    return total / np.where(count > 0, weights, np.nan), count


def _stream_function(mesh: Mesh, folder: Path, flux: np.ndarray, inflow: float) -> np.ndarray:
    """Add up the solver's own flows through the faces, from the rotor outwards."""
    neighbour = np.asarray(FoamFile(folder / "constant/polyMesh/neighbour")[None])
    owner = np.asarray(FoamFile(folder / "constant/polyMesh/owner")[None])[: len(neighbour)]
    axial = mesh.row[owner] == mesh.row[neighbour]
    left, right = mesh.column[owner[axial]], mesh.column[neighbour[axial]]
    through = np.zeros((len(mesh.y), len(mesh.x)))
    through[mesh.row[owner[axial]] + 1, np.maximum(left, right)] = flux[axial] * (right - left)
    return np.cumsum(through, axis=0) / inflow


def _true_crossings(mesh: Mesh, folder: Path) -> np.ndarray:
    """Where each crossing of the fluid's grid lies, in mm: a rounded edge bends the lines."""
    files = folder / "constant/polyMesh"
    points = 1e3 * np.asarray(FoamFile(files / "points")[None])
    faces = np.asarray(FoamFile(files / "faces")[None][1]).reshape(-1, 4)
    owner = np.asarray(FoamFile(files / "owner")[None])
    front = (points[faces, 2] == 0).all(axis=1)
    corners, cells = points[faces[front], :2], owner[front]
    centres = corners.mean(axis=1, keepdims=True)
    by_angle = np.argsort(np.arctan2(*(corners - centres).T[::-1]).T, axis=1)
    corners = np.take_along_axis(corners, by_angle[..., None], axis=1)
    places = np.full((len(mesh.y), len(mesh.x), 2), np.nan)
    for n, (up, right) in enumerate([(0, 0), (0, 1), (1, 1), (1, 0)]):
        places[mesh.row[cells] + up, mesh.column[cells] + right] = corners[:, n]
    return places


def extract(mesh: Mesh, folder: Path, step: int) -> dict[str, np.ndarray]:
    """Return the arrays of a field's file, which data/README.md describes."""
    case, time = mesh.case, FoamCase(folder)[str(step)]
    inflow = -float(np.sum(time["phi"].boundary_field["inlet"]["value"]))
    share = (np.asarray(time["p"].internal_field) / 1e5 - case.p_out) / (case.p_in - case.p_out)
    pressure, cells_around = _at_crossings(mesh, share)
    flux = np.asarray(time["phi"].internal_field)
    arrays = {"pressure": pressure, "stream": _stream_function(mesh, folder, flux, inflow)}
    for name, values in zip("uv", np.asarray(time["U"].internal_field).T, strict=False):
        arrays[name] = np.where(cells_around == 4, _at_crossings(mesh, values)[0], 0)
    if case.edge_radius:
        places, fluid = _true_crossings(mesh, folder), cells_around > 0
        x, y = np.meshgrid(mesh.x, mesh.y)
        bent = fluid & (np.abs(places - np.dstack([x, y])).max(-1) > 1e-6)
        for values in arrays.values():
            values[bent] = griddata(places[fluid], values[fluid], (x[bent], y[bent]))
    # The first and last lines lie on the inlet and the outlet, and have cells on one side only.
    arrays = {name: values[:, 1:-1].astype(np.float16) for name, values in arrays.items()}
    return {"x": mesh.x[1:-1], "y": mesh.y, **arrays}
