"""Keep each run's row and field under data/, or compare a run with what is kept there."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fields.cases import CASES, Case
from fields.extract import extract
from fields.mesh import Mesh
from labynb.seals import annulus_area

SETTLED, UNSETTLED = TABLES = "computed_flows.csv", "fields/unsettled.csv"
FLOW_TOLERANCE, FIELD_TOLERANCE = 2e-3, 2e-2  # twice the drift that a settled run may have

_LENGTHS = [
    "radius",
    "clearance",
    "pitch",
    "tip_width",
    "tooth_height",
    "edge_radius",
    "step_height",
]
_UNITS = {"p_in": "bar", "p_out": "bar", "T_in": "K"} | dict.fromkeys(_LENGTHS, "mm")
_LEAKAGE = "mass_flow [g/s]"


def _leakage(case: Case, state: dict[str, Any]) -> float:
    return 1e-3 * state["mass_flux"] * annulus_area(case.radius, case.clearance)


def _row(case: Case, state: dict[str, Any], cells: int) -> dict[str, str]:
    row = {
        f"{name} [{_UNITS[name]}]" if name in _UNITS else name: (
            value if isinstance(value, str) else f"{value:.10g}"
        )
        for name, value in asdict(case).items()
    }
    row |= {"cells": str(cells), "steps": str(state["steps"])}
    row |= {name: f"{state[name]:.1e}" for name in ("imbalance", "flow_drift", "field_drift")}
    return row | {_LEAKAGE: f"{_leakage(case, state):.5g}"}


def _rows(path: Path) -> dict[str, Any]:
    rows = pd.read_csv(path, dtype=str).to_dict("records") if path.exists() else []
    return {row["name"]: row for row in rows}


def store(case: Case, state: dict[str, Any], folder: Path, data: Path) -> None:
    """Put a run in one of the two tables. Only a settled run has its field and leakage kept."""
    mesh, field = Mesh(case), data / "fields" / f"{case.name}.npz"
    field.parent.mkdir(parents=True, exist_ok=True)
    partial = field.with_name(".partial.npz")  # so that an interruption leaves no half file
    if state["settled"]:
        np.savez_compressed(partial, **extract(mesh, folder, state["steps"]))
        partial.replace(field)
    else:
        field.unlink(missing_ok=True)
    row = _row(case, state, len(mesh.row))
    for table in TABLES:
        rows = _rows(data / table) | {case.name: row}
        if state["settled"] != (table == SETTLED):
            del rows[case.name]
        ordered = [rows[each.name] for each in CASES if each.name in rows]
        columns = [name for name in row if table == SETTLED or name != _LEAKAGE]
        partial.write_text(pd.DataFrame(ordered, columns=columns).to_csv(index=False))
        partial.replace(data / table)


def differences(case: Case, state: dict[str, Any], folder: Path, data: Path) -> dict[str, float]:
    """How far a run lies from the stored one, as shares of the leakage and of each field's peak."""
    stored_flow = float(_rows(data / SETTLED)[case.name][_LEAKAGE])
    found = {"leakage": abs(_leakage(case, state) / stored_flow - 1)}
    with np.load(data / "fields" / f"{case.name}.npz") as stored:
        for name, new in extract(Mesh(case), folder, state["steps"]).items():
            old = stored[name].astype(float)
            alike = np.array_equal(np.isnan(old), np.isnan(new))
            found[name] = np.nanmax(np.abs(new - old)) / np.nanmax(np.abs(old)) if alike else np.inf
    return found


def matches(found: dict[str, float]) -> bool:
    """Whether these differences are within the tolerances."""
    close = all(off < FIELD_TOLERANCE for off in found.values())
    return close and found["leakage"] < FLOW_TOLERANCE
