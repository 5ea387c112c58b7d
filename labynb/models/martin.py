"""Martin's equation: an ideal gas through equal throttles, each jet wholly wasted."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.fluids import Gas
from labynb.inputs import MAX_TEETH, Array, Given, Number, count
from labynb.models import limits
from labynb.models.case import Scope, model
from labynb.results import Flow, frozen
from labynb.roots import find_root
from labynb.seals import Labyrinth

SCOPE = Scope("martin", (Labyrinth,), (Gas,))


@dataclass(frozen=True)
class MartinFlow(Flow):
    """Martin's leakage.

    Attributes
    ----------
    flow_function
        Q = ṁ√T_in/(A·p_in), in √K·s/m.
    critical_ratio
        The p_out/p_in below which the seal is choked.
    """

    flow_function: Any
    critical_ratio: Any


def critical_ratio(teeth: Given) -> Number:
    """Return the r = p_out/p_in at which Martin's flow peaks: r²(1 + 2n − 2 ln r) = 1.

    >>> critical_ratio([1, 2, 5]).round(5)
    array([0.47113, 0.37968, 0.27105])
    """
    base = 1.0 + 2 * count("teeth", teeth, MAX_TEETH)
    # With y = 1/r² the condition is y = base + ln y, which Newton solves to round-off in 4 steps.
    y = base + np.log(base)
    for _ in range(4):
        y = y - (y - base - np.log(y)) / (1 - 1 / y)
    return 1 / np.sqrt(y)


def flux(ratio: Number, teeth: Number) -> Number:
    """Return ṁ√(RT)/(A·p_in) = √((1 − r²)/(n − ln r)) as written, false fall past the peak too.

    >>> round(float(flux(0.5, teeth=5)), 4)
    0.363
    """
    return np.sqrt((1 - ratio) * (1 + ratio) / (teeth - np.log(ratio)))


@model
def leakage(
    seal: Labyrinth, fluid: Gas, p_in: Given, p_out: Given, T_in: Given = None
) -> MartinFlow:
    """Return the leakage by Martin's equation, ṁ = A·p_in·√((1 − r²)/(R·T_in·(n − ln r))).

    Here r = p_out/p_in. Below the critical ratio the seal is choked and the peak flow is held.
    Pressures are absolute, in Pa, and ``T_in`` is in K. The derivation takes each tooth's pressure
    drop to be small, so it is best for many teeth. It has no jet contraction and no carry-over.
    Source: Martin, as cited by Raheja; eq. 13A of Hosien and Selim.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> round(lb.martin.leakage(seal, lb.AIR, p_in=2e5, p_out=1e5, T_in=300).mass_flow, 5)
    0.0467
    """
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in)
    critical = critical_ratio(case.seal.teeth)
    held = flux(np.maximum(case.ratio, critical), case.seal.teeth)
    mass_flow = case.flow_scale * held
    limits.check(case, mass_flow)
    return case.result(
        MartinFlow,
        mass_flow=mass_flow,
        choked=case.ratio <= critical,
        flow_function=held / np.sqrt(case.fluid.gas_constant),
        critical_ratio=critical,
    )


def pocket_pressures(
    seal: Labyrinth, fluid: Gas, p_in: Given, p_out: Given, T_in: Given = None
) -> Array:
    """Return the pressures in Pa at the inlet, in each pocket, and at the outlet.

    The first i teeth are a seal of their own that passes the same flow, so Martin's equation
    gives the pressure behind them. The teeth + 1 stations lie on the last axis; in a sweep over
    ``teeth``, those that a shorter seal lacks are NaN.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=3, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> (lb.martin.pocket_pressures(seal, lb.AIR, 2e5, 1e5, 300) / 1e5).round(2)
    array([2.  , 1.76, 1.45, 1.  ])
    """
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in)
    teeth, ratio, inlet, outlet = (
        np.expand_dims(value, -1) for value in (case.seal.teeth, case.ratio, case.p_in, case.p_out)
    )
    station = np.arange(teeth.max(initial=1) + 1)
    passed = np.maximum(station, 1)
    target = flux(np.maximum(ratio, critical_ratio(teeth)), teeth) ** 2
    inner = find_root(lambda r: flux(r, passed) ** 2 - target, critical_ratio(passed), 1.0)
    pressure = np.select(
        [station == 0, station < teeth, station == teeth], [inlet, inner * inlet, outlet], np.nan
    )
    return frozen(pressure, (*case.shape, station.size))
