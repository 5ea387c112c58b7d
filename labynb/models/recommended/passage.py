"""A seal reduced to the few numbers that the rule needs, whether or not its teeth are equal."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.correlations import edge, land
from labynb.inputs import Array, Number
from labynb.models.gaps import Gaps
from labynb.models.recommended import rule
from labynb.ranges import muted
from labynb.roots import find_root
from labynb.seals import Seal


@dataclass(frozen=True)
class Passage:
    """A seal's gaps, the heads that their edges lose, and their lengths over the clearance."""

    gaps: Gaps
    heads: Array
    lengths: tuple[Array, Array]  # for laminar and for turbulent friction

    @classmethod
    def through(cls, seal: Seal) -> "Passage":
        """Return the passage through any seal."""
        gaps = Gaps.of(seal)
        # Vermes's K is held for wide tips, where the rule's own friction takes over.
        with muted():
            heads = _heads(gaps)
        return cls(gaps, heads, (gaps.laminar_length(), gaps.turbulent_length()))

    def unit_reynolds(self, scale: Number, viscosity: Number) -> Any:
        """Return Re at a flux of 1, given √(ρ_in·p_in) as ``scale``."""
        return 2 * self.gaps.least_clearance * scale / viscosity

    def flux(self, ratio: Number, drop: Number, gas: bool, unit_reynolds: Number) -> Array:
        """Solve the rule for φ."""
        terms = (drop, float(gas), self.heads, unit_reynolds, *self.lengths)
        bound = rule.flux_bound(*terms)
        flux = find_root(lambda flux: rule.excess(flux, ratio, *terms), bound / 10, bound)
        return np.where(drop == 0, 0.0, flux)

    def check_fits(self) -> None:
        """Note an edge or a honeycomb that lies beyond its chart."""
        gaps = self.gaps
        edge.straight(gaps.edge_radius / gaps.clearance)
        cell = np.where(gaps.honeycomb_cell > 0, gaps.honeycomb_cell, np.nan)
        land.zimmermann(gaps.clearance / cell)


def _heads(gaps: Gaps) -> Array:
    """Return ζ_e, referred to the tightest gap."""
    cell = gaps.honeycomb_cell
    widening = np.where(cell > 0, rule.honeycomb_widening(gaps.clearance / cell), 1.0)
    clearance = widening * gaps.clearance
    shape = gaps.width / clearance, gaps.edge_radius / clearance
    sight = rule.line_of_sight(gaps.step / clearance)
    share = sight * rule.surviving_share(clearance / gaps.pitch, gaps.width / gaps.pitch)
    if gaps.count.shape[-1] == 1:
        uniform = rule.uniform_heads(gaps.count, rule.jet_heads(*shape), share, widening)
        return np.asarray(uniform)[..., 0]

    weight = (gaps.speeds / widening) ** 2
    jets = weight * rule.jet_heads(*shape, sight)
    share = np.where(np.arange(gaps.count.size) == 0, 1.0, share)
    # Each later tooth loses 1 − j of its jet, and one jet is lost whole: the first tooth's, unless
    # a much tighter tooth follows. Nor may a seal resist less than its first tooth does alone.
    heads = gaps.total((1 - share) * jets) + (share * jets).max(axis=-1)
    first_alone = (weight * rule.jet_heads(*shape))[..., 0]
    return np.maximum(np.maximum(heads, first_alone), rule.END_HEADS)
