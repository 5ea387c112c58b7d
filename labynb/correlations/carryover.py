"""Kinetic-energy carry-over in a straight-through labyrinth.

One idea joins these factors. If a share j of each jet's energy survives the pocket, n teeth
resist like 1 + (n − 1)(1 − j). The authors differ in j, and in how they spread it over the teeth.
"""

import numpy as np

from labynb.inputs import Number
from labynb.ranges import note


def hodkinson_share(clearance_to_pitch: Number) -> Number:
    """Return Hodkinson's surviving share, j = (c/s)/(c/s + 0.02).

    It is the part of a jet, spreading at a slope of 0.02, that lines up with the next gap. It is
    dimensionless and lies from 0 to 1 for any c/s. Source: Hodkinson (1939), as cited by Hosien
    and Selim (eq. 2) and coded in CalculiX.

    >>> round(hodkinson_share(0.06), 4)
    0.75
    """
    return clearance_to_pitch / (clearance_to_pitch + 0.02)


def neumann_share(clearance_to_pitch: Number) -> Number:
    """Return Neumann's surviving share, j = 1 − 1/(1 + 16.6·c/s)².

    It is dimensionless and lies from 0 to 1 for any c/s. Source: Neumann, as given in the Altair
    Flow Simulator manual (KEMULT, option 4), which states no range.

    >>> round(neumann_share(0.06), 4)
    0.749
    """
    return 1 - 1 / (1 + 16.6 * clearance_to_pitch) ** 2


def wall_jet(pocket_to_clearance: Number) -> Number:
    """Return 8.52/((s − w)/c + 7.23), which is :func:`vermes_share` even where it exceeds 1.

    >>> round(wall_jet(1.0), 4)
    1.0352
    """
    return 8.52 / (pocket_to_clearance + 7.23)


def vermes_share(pocket_to_clearance: Number) -> Number:
    """Return Vermes's surviving share, j = 8.52/((s − w)/c + 7.23).

    It is dimensionless, and needs a pocket longer than 1.29 clearances. There j reaches 1, and
    shorter pockets give NaN with a warning. Source: Vermes (1961), as coded in ROSS.

    >>> round(float(vermes_share(15.0)), 4)
    0.3833
    """
    share = wall_jet(pocket_to_clearance)
    if np.any(share >= 1):
        note(
            "Vermes's carry-over: (pitch - tip_width)/clearance is outside its range, above 1.29. "
            "More than the whole jet would survive, so there is no solution."
        )
    return np.where(share >= 1, np.nan, share)[()]


def tooth_factor(share: Number) -> Number:
    """Return 1/√(1 − j), the gain in flow of a tooth that is handed a share j < 1 of a jet.

    >>> float(tooth_factor(0.75))
    2.0
    """
    return 1 / np.sqrt(1 - share)


def seal_factor(share: Number, teeth: Number) -> Number:
    """Return 1/√(1 − j(n − 1)/n), the gain in flow of n teeth, the first of which gets no jet.

    With Hodkinson's j this is his ε, and Zimmermann and Wolff's k₂. With Neumann's j it is the
    Altair manual's √(n/(n(1 − j) + j)). It is dimensionless, and lies from 1 to √n.

    >>> round(float(seal_factor(hodkinson_share(0.05), teeth=9)), 2)
    1.66
    """
    return tooth_factor(share * (teeth - 1) / teeth)


def zimmermann_k1(teeth: Number) -> Number:
    """Return Zimmermann and Wolff's k₁ = √(n/(n − 1)), or 1 for a single tooth.

    It is dimensionless, for n ≥ 2. Source: Zimmermann and Wolff (1998), as coded in CalculiX.

    >>> zimmermann_k1(np.array([1, 2, 5])).round(4)
    array([1.    , 1.4142, 1.118 ])
    """
    return np.sqrt(teeth / np.maximum(teeth - 1, 1))


def morrison(clearance_to_pitch: Number, width_to_pitch: Number, reynolds: Number) -> Number:
    """Return Suryanarayanan and Morrison's carry-over factor for one tooth, a·(Re + a^(−1/b))^b.

    Here a = 1 − 6.5·c/s − 8.638·(c/s)(w/s) and b = 2.454·c/s + 2.258·(c/s)(w/s)^1.673. Their
    Re = ṁ/(πDμ) is half of that on the gap's hydraulic diameter. The factor is dimensionless, and
    grows from 1 at Re = 0. It needs a > 0; wider gaps give NaN with a warning. Source:
    Suryanarayanan and Morrison (2009), as coded in the repository PURPL-Purdue/Turbopump. The
    paper may have 2.268 for 2.258.

    >>> round(float(morrison(0.02, 0.1, reynolds=5000)), 4)
    1.3062
    """
    a = 1 - clearance_to_pitch * (6.5 + 8.638 * width_to_pitch)
    b = clearance_to_pitch * (2.454 + 2.258 * width_to_pitch**1.673)
    if np.any(a <= 0):
        note(
            "Suryanarayanan and Morrison's carry-over: clearance/pitch is outside its range, "
            "below 1/(6.5 + 8.638·tip_width/pitch), so there is no solution."
        )
    a = np.where(a > 0, a, np.nan)
    return (1 + reynolds * a ** (1 / b)) ** b  # the same formula, arranged not to overflow
