"""Set up one case for OpenFOAM, and run it until it settles or its steps are used up."""

import hashlib
import json
import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamCase, FoamFile

from fields.cases import Case
from fields.mesh import DEPTH, Mesh

TEMPLATE = Path(__file__).parent / "template"
MODELS = {
    "k-omega SST": "kOmegaSST",
    "k-epsilon": "kEpsilon",
    "realizable k-epsilon": "realizableKE",
}

# A run has settled when all three hold over one round of steps, sampled every 100.
ROUND, MOST_STEPS = 300, 3000
FLOW_DRIFT = 1e-3  # range of the leakage, over the leakage
IMBALANCE = 1e-3  # inflow less outflow, over the inflow
FIELD_DRIFT = 1e-2  # change of velocity in any cell of the seal, over the highest speed

# A field that still moves at this step gets more relaxation, which changes no steady flow. It
# calms a flicker in single cells, which is set off by the limiter of the scheme for U.
PATIENCE, CALMER = 900, 0.78


class SolverError(RuntimeError):
    """A case cannot be run, or one of OpenFOAM's programs stopped with an error."""


def call(program: str, folder: Path) -> None:
    # Debian's package works without OpenFOAM's shell set-up, given this one variable.
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": str(folder)}
    log = folder / f"log.{program}"
    with log.open("w") as output:
        done = subprocess.run([program], cwd=folder, env=environment, stdout=output, stderr=output)
    if done.returncode:
        raise SolverError(f"{program} stopped with status {done.returncode}: see {log}")


def initial_fields(case: Case, mesh: Mesh) -> dict[str, tuple[Any, ...]]:
    """For each field: its dimensions, first value, and inlet, outlet and wall conditions."""
    faces = np.arange(case.teeth)[:, None] * case.pitch + [0, case.tip_width]
    pockets = 1e5 * np.sqrt(np.linspace(case.p_in**2, case.p_out**2, case.teeth + 1))
    centres = (mesh.x[1:] + mesh.x[:-1]) / 2
    staircase = np.interp(centres[mesh.column], faces.ravel(), np.repeat(pockets, 2)[1:-1])

    # From rest the first steps diverge, so start with a jet at the level of each gap.
    speed = np.sqrt(287 * case.T_in * (1 - case.p_out / case.p_in) / case.teeth)
    tooth = np.clip(np.round(centres[mesh.column] / case.pitch), 0, case.teeth - 1)
    above_tip = mesh.y[mesh.row] + case.step_height * (tooth % 2)
    jet = np.outer(above_tip > -1e-9, [speed, 0, 0])

    def patch(kind: str, value: Any, **more: Any) -> dict[str, Any]:
        return {"type": kind, "value": value, **more}

    def carried(value: float, wall: str) -> tuple[Any, ...]:
        outlet = patch("inletOutlet", value, inletValue=value)
        return value, patch("fixedValue", value), outlet, patch(wall, value)

    def derived(wall: str) -> tuple[Any, ...]:
        return 0.0, patch("calculated", 0.0), patch("calculated", 0.0), patch(wall, 0.0)

    p_in, p_out, rest = 1e5 * case.p_in, 1e5 * case.p_out, [0.0, 0.0, 0.0]
    fields = {
        "p": (
            [1, -1, -2, 0, 0, 0, 0],
            staircase,
            patch("totalPressure", p_in, p0=p_in),
            patch("fixedValue", p_out),
            {"type": "zeroGradient"},
        ),
        "U": (
            [0, 1, -1, 0, 0, 0, 0],
            jet,
            patch("pressureInletOutletVelocity", rest),
            patch("inletOutlet", rest, inletValue=rest),
            {"type": "noSlip"},
        ),
        "T": ([0, 0, 0, 1, 0, 0, 0], *carried(float(case.T_in), "zeroGradient")),
    }
    if case.turbulence == "laminar":
        return fields
    # The inflow's turbulence: 4% of a typical jet's speed, in eddies one clearance across.
    # With a calmer inflow the jet over a thin first tip sheds eddies, and never settles.
    k = float(1.5 * 0.04**2 * 2 * (p_in - p_out) / case.teeth / (p_in / 287 / case.T_in))
    epsilon = 0.09**0.75 * k**1.5 / (1e-3 * case.clearance)
    return fields | {
        "k": ([0, 2, -2, 0, 0, 0, 0], *carried(k, "kqRWallFunction")),
        "epsilon": ([0, 2, -3, 0, 0, 0, 0], *carried(epsilon, "epsilonWallFunction")),
        "omega": ([0, 0, -1, 0, 0, 0, 0], *carried(epsilon / 0.09 / k, "omegaWallFunction")),
        "nut": ([0, 2, -1, 0, 0, 0, 0], *derived("nutUSpaldingWallFunction")),
        "alphat": ([1, -1, -1, 0, 0, 0, 0], *derived("compressible::alphatWallFunction")),
    }


def set_up(case: Case, mesh: Mesh, folder: Path) -> None:
    shutil.copytree(TEMPLATE, folder, dirs_exist_ok=True)
    (folder / "0").mkdir()
    foam = FoamCase(folder)
    with foam.block_mesh_dict as file:
        for key, value in mesh.block_mesh_dict().items():
            file[key] = value
    with foam.turbulence_properties as file:
        file["simulationType"] = "laminar" if case.turbulence == "laminar" else "RAS"
        if case.turbulence != "laminar":
            file["RAS"] = {"RASModel": MODELS[case.turbulence], "turbulence": True}
    if case.turbulence == "laminar":
        # Viscous flow needs still less relaxation, and settles far sooner without it.
        with foam.fv_solution as file:
            file["relaxationFactors"] = {"fields": {"p": 1}, "equations": {"U": 0.95, "h": 0.9}}
    for name, (dimensions, value, inlet, outlet, walls) in initial_fields(case, mesh).items():
        with foam.file(f"0/{name}") as file:
            file["FoamFile"] = {
                "version": 2.0,
                "format": "binary",
                "class": "volVectorField" if name == "U" else "volScalarField",
                "object": name,
            }
            file["dimensions"] = FoamFile.DimensionSet(*dimensions)
            file["internalField"] = value
            file["boundaryField"] = {
                "inlet": inlet,
                "outlet": outlet,
                "walls": walls,
                "sides": {"type": "empty"},
            }
    call("blockMesh", folder)


def survey(case: Case, mesh: Mesh, folder: Path, step: int) -> dict[str, Any]:
    """How far the round that ended at this step is from a steady flow."""
    times = [FoamCase(folder)[str(time)] for time in range(step - ROUND, step + 1, 100) if time]
    inflow, outflow = (
        np.array([np.sum(time["phi"].boundary_field[end]["value"]) for time in times]) * sign
        for end, sign in (("inlet", -1), ("outlet", 1))
    )
    in_seal = mesh.x[mesh.column] < case.teeth * case.pitch
    velocity = np.array([time["U"].internal_field for time in times])[:, in_seal]
    change = np.linalg.norm(velocity - velocity[-1], axis=-1).max()
    state = {
        "steps": step,
        "mass_flux": inflow[-1] / (1e-6 * DEPTH * case.clearance),
        "imbalance": np.abs(1 - outflow / inflow).max(),
        "flow_drift": np.ptp(inflow) / abs(inflow[-1]),
        "field_drift": change / np.linalg.norm(velocity[-1], axis=-1).max(),
    }
    limits = {"imbalance": IMBALANCE, "flow_drift": FLOW_DRIFT, "field_drift": FIELD_DRIFT}
    return state | {"settled": all(state[name] < limit for name, limit in limits.items())}


def fingerprint(case: Case, mesh: Mesh) -> str:
    """Changes with the case, its mesh or its set-up, so that a stale run is not resumed."""
    template = [path.read_text() for path in sorted(TEMPLATE.glob("*/*"))]
    lines = [np.round(each, 6).tolist() for each in (mesh.x, mesh.y)]
    conditions = [field[2:] for field in initial_fields(case, mesh).values()]
    return hashlib.sha256(repr((case, lines, template, conditions)).encode()).hexdigest()[:16]


def solve(case: Case, folder: Path, report: Callable[[dict[str, Any]], None]) -> dict[str, Any]:
    """Run a case in its folder, from the last whole round if there is one."""
    mesh, record = Mesh(case), folder / "state.json"
    fresh = {"fingerprint": fingerprint(case, mesh), "steps": 0, "settled": False}
    state = json.loads(record.read_text()) if record.exists() else {}
    if not record.exists() and any(folder.glob("*")):
        raise SolverError(f"{folder} holds files that are not from a run. Move them away.")
    if state.get("fingerprint") != fresh["fingerprint"]:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        record.write_text("{}")
        set_up(case, mesh, folder)
        state = fresh
    foam = FoamCase(folder)
    while not state["settled"] and state["steps"] < MOST_STEPS:
        for time in list(foam):
            if time.time not in (0, state["steps"]):  # old, or cut short by an interruption
                shutil.rmtree(time.path)
        foam.control_dict["endTime"] = state["steps"] + ROUND
        flickers = state["steps"] >= PATIENCE and state["field_drift"] >= FIELD_DRIFT
        if flickers and case.turbulence != "laminar":
            foam.fv_solution["relaxationFactors", "equations", "U"] = CALMER
        call("rhoSimpleFoam", folder)
        state = state | survey(case, mesh, folder, state["steps"] + ROUND)
        record.with_suffix(".part").write_text(json.dumps(state))
        record.with_suffix(".part").replace(record)
        report(state)
    return state
