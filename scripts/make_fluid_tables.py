"""Tabulate CoolProp's properties for the calculator, which interpolates a fluid chosen by name.

The tables are stored, because loading CoolProp takes longer than all the rest of that page's build.

Each row is an isobar, and spans the temperatures at which the substance has the phase wanted. The
page interpolates by cubics in ln p and ln T. Nine states in every cell are compared with CoolProp,
and the page refuses a cell that misses, as those near a critical point do.
"""

import json
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import BarycentricInterpolator

from labynb.display.calculator.fields import FLUIDS
from labynb.fluids import LEAST_EXPONENT, names, substances
from labynb.inputs import Array

TARGET = Path(__file__).resolve().parents[1] / "labynb/display/static/calculator/fluids.json"
PRESSURES = np.r_[
    np.geomspace(1e3, 1e5, 8, endpoint=False),
    np.geomspace(1e5, 1e6, 8, endpoint=False),
    np.geomspace(1e6, 5e7, 32),
]
COLDEST, HOTTEST = 60.0, 1500.0  # K
COLUMNS = 24
PROBES = np.array([0.15, 0.5, 0.85])  # of the way across a cell
TOLERANCE = 0.003  # of the flow
_CLEAR = 2e-4  # of T: CoolProp has no single-phase state on the saturation line itself


def tabulate(substance: str, liquid: bool) -> dict[str, Any]:
    """Return one phase of a pure substance in SI units, as lists."""
    line, equation = substances.saturation(substance), names.equation_of(substance)
    log_p = np.log(PRESSURES)
    boils = np.interp(log_p, np.log(line.pressure), line.temperature)
    # A gas changes fastest near saturation, and a liquid's viscosity when it is cold.
    shares = np.linspace(0, 1, COLUMNS) ** (1.1 if liquid else 1.7)
    if liquid:
        ends = np.full_like(boils, equation.Tmin()), boils * (1 - _CLEAR)
    else:
        boils = np.where(line.pressure.max() * 0.95 < PRESSURES, line.temperature[-1] * 1.01, boils)
        hottest = np.full_like(boils, min(HOTTEST, equation.Tmax()))
        ends = np.maximum(boils * (1 + _CLEAR), COLDEST), hottest
    first, last = np.log(ends[0]) + 1e-9, np.log(ends[1]) - 1e-9
    log_T = first[:, None] + (last - first)[:, None] * shares
    grid = np.broadcast_arrays(log_p[:, None], log_T)
    values = look_up(substance, liquid, *grid)

    rows, columns = _cubics(log_p), _cubics(shares)
    probe_p, probe_T = (rows @ nodes @ columns.T for nodes in grid)
    exact = look_up(substance, liquid, probe_p, probe_T.clip(first.min(), last.max()))
    miss = {name: abs(rows @ values[name] @ columns.T - exact[name]) for name in exact}
    # The flow goes at most as ρ/μ, and the nozzle that caps the high figure as γ^0.4.
    error = miss["log_density"] + miss["log_viscosity"] + 0.4 * miss.get("log_gamma", 0)
    trusted = error < TOLERANCE
    if not liquid:
        trusted &= exact["log_gamma"] > np.log(LEAST_EXPONENT)
    trusted = trusted.reshape(log_p.size - 1, PROBES.size, COLUMNS - 1, -1).all(axis=(1, 3))
    return {
        "gas_constant": equation.gas_constant() / equation.molar_mass(),
        "log_p": log_p.round(9).tolist(),
        "first": first.round(7).tolist(),
        "last": last.round(7).tolist(),
        "shares": shares.round(7).tolist(),
        "values": {name: _rounded(each) for name, each in values.items()},
        "trusted": ["".join(map(str, row)) for row in trusted.astype(int)],
        "saturation": {
            "log_p": np.log(line.pressure).round(7).tolist(),
            "temperature": line.temperature.round(5).tolist(),
            **({} if liquid else {"enthalpy": _rounded(line.enthalpy)}),
            **({} if liquid else {"entropy": _rounded(line.entropy)}),
        },
    }


def look_up(substance: str, liquid: bool, log_p: Array, log_T: Array) -> dict[str, Array]:
    state = substances.state(substance, np.exp(log_p), np.exp(log_T))
    values = {
        "log_density": np.log(state.density),
        "log_viscosity": np.log(state.viscosity),
        "enthalpy": state.enthalpy,
    }
    if not liquid:
        values |= {"log_gamma": np.log(state.isentropic_exponent), "entropy": state.entropy}
    return values


def _cubics(nodes: Array) -> Array:
    """Return the weights on the nodes that give the value at each probe, as the page finds it."""
    weights = np.zeros((nodes.size - 1, PROBES.size, nodes.size))
    for cell, (left, right) in enumerate(pairwise(nodes)):
        near = np.arange(4) + np.clip(cell - 1, 0, nodes.size - 4)
        cubic = BarycentricInterpolator(nodes[near], np.eye(4))
        weights[cell][:, near] = cubic(left + PROBES * (right - left))
    return weights.reshape(-1, nodes.size)


def _rounded(values: Array) -> list[Any]:
    """Keep the page small: enthalpies and entropies need no decimals."""
    return (values.round().astype(int) if values.max() > 1e3 else values.round(4)).tolist()


def main() -> None:
    tables = {
        key: tabulate(names.identify(fluid.substance), not fluid.gas)
        for key, fluid in FLUIDS.items()
        if fluid.substance == key
    }
    version = names.coolprop().get_global_param_string("version")
    stored = json.dumps({"coolprop": version, "tables": tables}, separators=(",", ":"))
    TARGET.write_text(stored + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
