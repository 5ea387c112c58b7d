"""The states of a real substance along a seal, each from its pressure and enthalpy."""

import math
from typing import Any

import numpy as np

from labynb.fluids.names import coolprop, equation_of, is_mixture
from labynb.fluids.substances import Local, is_wet, read
from labynb.inputs import Array

MAX_STEPS = 12
TOLERANCE = 1e-11
_MISSING = Local._make([math.nan] * len(Local._fields))


class Follower:
    """Look up one substance again and again, as a solver does.

    CoolProp finds a state from its density and temperature some thirty times faster than from its
    pressure and enthalpy. So each state is sought by Newton's method from its neighbour upstream,
    and CoolProp's own search is kept for those that are wet or far away.
    """

    def __init__(self, substance: str) -> None:
        self._searching, self._stepping = equation_of(substance), equation_of(substance)
        self._range = self._searching.Tmin(), self._searching.Tmax()
        self._can_step = not substance.startswith(("INCOMP::", "IF97::"))
        if is_mixture(substance):  # finding its phase takes far longer than all the rest
            self._stepping.specify_phase(coolprop().iphase_gas)

    def along(self, inlet: Local, p: Array, enthalpy: Array) -> Local:
        """Return the states at the inlet and after it, with NaN where CoolProp has none.

        ``p`` and ``enthalpy`` have a row for each state after the inlet, and a column for each
        case. Each of the inlet's properties has one value for each case.
        """
        columns = []
        starts = np.transpose(inlet).tolist()
        for start, pressures, enthalpies in zip(
            starts, p.T.tolist(), enthalpy.T.tolist(), strict=True
        ):
            near = Local._make(start)
            columns.append(column := [near])
            for target in zip(pressures, enthalpies, strict=True):
                column.append(found := self._find(*target, near))
                near = near if found is _MISSING else found
        return Local._make(np.reshape(columns, (len(starts), len(p) + 1, len(inlet))).T)

    def jet_flux(self, p: float, T: float, p_jet: float) -> float:
        """Return ρu in kg/(m² s) after a frictionless expansion from rest, or NaN if it is wet."""
        keys, equation = coolprop(), self._searching
        try:
            equation.update(keys.PT_INPUTS, p, T)
            at_rest = equation.hmass()
            equation.update(keys.PSmass_INPUTS, p_jet, equation.smass())
            flux = equation.rhomass() * math.sqrt(2 * (at_rest - equation.hmass()))
        except (ValueError, IndexError):
            return math.nan
        return math.nan if is_wet(equation) else flux

    def _find(self, p: float, enthalpy: float, near: Local) -> Local:
        if not math.isfinite(p + enthalpy):
            return _MISSING
        try:
            equation = self._stepped_to(p, enthalpy, near)
            if equation is None:
                equation = self._searching
                equation.update(coolprop().HmassP_INPUTS, enthalpy, p)
            coldest, hottest = self._range
            return read(equation, p) if coldest <= equation.T() <= hottest else _MISSING
        except (ValueError, IndexError):
            return _MISSING

    def _stepped_to(self, p: float, enthalpy: float, near: Local) -> Any:
        """Return an equation that holds this state, or None if Newton's method cannot reach it."""
        if not self._can_step or near.quality >= 0:
            return None
        keys, equation = coolprop(), self._stepping
        slope, density, T = equation.first_partial_deriv, near.density, near.temperature
        try:
            for _ in range(MAX_STEPS):
                equation.update(keys.DmassT_INPUTS, density, T)
                if is_wet(equation):
                    break
                more_p, more_h = p - equation.p(), enthalpy - equation.hmass()
                denser, warmer = (
                    slope(key, keys.iP, keys.iHmass) * more_p
                    + slope(key, keys.iHmass, keys.iP) * more_h
                    for key in (keys.iDmass, keys.iT)
                )
                if abs(denser / density) + abs(warmer / T) < TOLERANCE:
                    return equation
                density, T = max(density + denser, density / 10), max(T + warmer, T / 2)
        except ValueError:
            pass
        return None
