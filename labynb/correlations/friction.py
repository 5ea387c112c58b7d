"""Wall friction. Every factor here is Fanning's: the shear stress over ½ρu²."""

from typing import Any

import numpy as np

from labynb.inputs import Number
from labynb.ranges import check_range

# The length, in clearances, that entry and exit add to a gap in creeping flow. It comes from
# Stokes's equations for one tooth over a land. A slit with no wall beside it has 8/(3π) = 0.85.
APPROACH = 1.28


def blasius(reynolds: Number) -> Number:
    """Return Blasius's friction factor for a smooth duct, 0.079·Re^−0.25.

    It is dimensionless, with Re on the hydraulic diameter. It is for turbulent flow up to about
    Re = 100,000; the caller checks that, since each model has its own transition. Source: Blasius,
    as cited by Han (1978, eq. 5).

    >>> round(blasius(1e4), 6)
    0.0079
    """
    return 0.079 * reynolds**-0.25


def laminar_slot(reynolds: Number) -> Number:
    """Return 24/Re, the exact friction factor of developed laminar flow between parallel walls.

    It is dimensionless, with Re on twice the gap, up to about 2,000. Source: Han (1978, eq. 33).

    >>> laminar_slot(1000)
    0.024
    """
    return 24 / reynolds


def gap_heads(reynolds: Number, laminar_length: Number, turbulent_length: Number) -> Number:
    """Return 4fL/D_h, the velocity heads that friction takes in a smooth gap, where D_h = 2c.

    It is the greater of the laminar and Blasius values, so it is continuous, and dimensionless.
    Each length is L/c. The laminar one may include ``APPROACH`` for each gap, as a slow flow also
    loses pressure on its way in and out.

    >>> gap_heads(np.array([1e3, 1e4]), 100, 100)
    array([4.8 , 1.58])
    """
    return 2 * np.maximum(
        laminar_slot(reynolds) * laminar_length, blasius(reynolds) * turbulent_length
    )


def swamee_jain(reynolds: Number, relative_roughness: Number) -> Number:
    """Return Swamee and Jain's turbulent friction factor, 0.0625/log₁₀²(k/3.7 + 5.74/Re^0.9).

    It is dimensionless, and approximates Colebrook's equation. Re and the sand-grain roughness k
    are on the hydraulic diameter. A k above 0.05, where Moody's chart ends, is held there with a
    warning. Source: Swamee and Jain, as cited by the Altair Flow Simulator manual.

    >>> round(float(swamee_jain(1e5, relative_roughness=1e-3)), 6)
    0.005586
    """
    held = "The value at the end of the range is used."
    check_range("Swamee-Jain friction", "roughness/D_h", relative_roughness, 0, 0.05, held)
    roughness = np.minimum(relative_roughness, 0.05)
    return 0.0625 / np.log10(roughness / 3.7 + 5.74 * reynolds**-0.9) ** 2


def with_transition(
    turbulent: Number, reynolds: Number, start: Number = 2070, end: Number = 2530
) -> Number:
    """Return 16/Re below Re = ``start``, and the ``turbulent`` friction factor above ``end``.

    Between the two, the turbulent share grows linearly with Re. It is dimensionless, for Re > 0.
    The default limits are those of the Altair Flow Simulator manual for a labyrinth's pocket.

    >>> with_transition(0.012, np.array([1000, 2300, 4000])).round(5)
    array([0.016  , 0.00948, 0.012  ])
    """
    share = np.minimum(np.maximum((reynolds - start) / (end - start), 0), 1)
    return share * turbulent + (1 - share) * 16 / reynolds


def sultanian_rotor(reynolds: Number, slip_ratio: Number) -> Number:
    """Return Sultanian's friction factor on a rotor, 0.070/(Re^0.2·abs(1 − XK)^0.65).

    It is dimensionless. Re = ρωR²/μ is the rotational Reynolds number of a turbulent flow, XK is
    the swirl over the rotor's surface speed, and ``slip_ratio`` is 1 − XK. Source: Sultanian
    (2018), as given in the Altair Flow Simulator manual, with its undefined β taken as 1.

    >>> round(sultanian_rotor(1e6, slip_ratio=0.5), 6)
    0.006931
    """
    slip: Any = abs(slip_ratio)
    return 0.070 / (reynolds**0.2 * slip**0.65)


def sultanian_land(reynolds: Number, slip_ratio: Number) -> Number:
    """Return Sultanian's friction factor on a land, 0.063/(Re^0.2·abs(XK)^0.13).

    ``slip_ratio`` is XK. Units, range and source are as for :func:`sultanian_rotor`.

    >>> round(sultanian_land(1e6, slip_ratio=0.5), 6)
    0.00435
    """
    slip: Any = abs(slip_ratio)
    return 0.063 / (reynolds**0.2 * slip**0.13)
