"""Any seal as a row of tight gaps: a slot is one long gap, and a thread has one for each turn."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.correlations.friction import APPROACH
from labynb.inputs import Array
from labynb.seals import Labyrinth, PerTooth, Seal, Thread, annulus_area


@dataclass(frozen=True)
class Gaps:
    """The gaps of a seal, on the last axis. Equal gaps share one entry, which has their ``count``.

    ``width`` is a gap's length along the flow, and ``pitch`` and ``depth`` belong to the pocket
    before it (after it, for the first). ``step`` is the change of radius across that pocket.
    """

    count: Array
    radius: Array
    clearance: Array
    width: Array
    pitch: Array
    depth: Array
    step: Array
    edge_radius: Array
    honeycomb_cell: Array

    @classmethod
    def of(cls, seal: Any) -> "Gaps":
        """Return the gaps of a labyrinth, a thread or a slot."""
        if isinstance(seal, Labyrinth):
            return cls._of_teeth(seal)
        count, width, pitch, depth = 1.0, seal.length, np.inf, np.inf
        if isinstance(seal, Thread):
            count, depth = np.maximum(seal.length / seal.pitch, 1), seal.flank
            width = seal.length / count * (1 - seal.breadth / seal.pitch)
            pitch = width + seal.breadth
        return cls._alike(seal, count, width, pitch, depth, 0.0, 0.0, 0.0)

    @classmethod
    def _alike(cls, seal: Seal, count: Any, *rest: Any) -> "Gaps":
        return cls(
            *(np.asarray(one)[..., None] for one in (count, seal.radius, seal.clearance, *rest))
        )

    @classmethod
    def _of_teeth(cls, seal: Labyrinth) -> "Gaps":
        if not any(isinstance(value, PerTooth) for value in vars(seal).values()):
            pocket = seal.pitch, seal.tooth_height, 0.0
            finish = seal.edge_radius, seal.honeycomb_cell
            return cls._alike(seal, seal.teeth, seal.tip_width, *pocket, *finish)
        each, radius = seal.per_tooth, seal.per_tooth("radius")
        return cls(
            count=np.ones(radius.shape[-1]),
            radius=radius,
            clearance=each("clearance"),
            width=each("tip_width"),
            pitch=_for_each_tooth(each("pitch"), alone=np.inf),
            depth=each("tooth_height"),
            step=_for_each_tooth(abs(np.diff(radius)), alone=0.0),
            edge_radius=each("edge_radius"),
            honeycomb_cell=each("honeycomb_cell"),
        )

    @functools.cached_property
    def areas(self) -> Any:
        """Each gap's flow area, in m²."""
        return annulus_area(self.radius, self.clearance)

    @functools.cached_property
    def area(self) -> Any:
        """The area of the tightest gap in m², to which every velocity head is referred."""
        return self.areas.min(axis=-1)

    @functools.cached_property
    def least_clearance(self) -> Any:
        """The smallest clearance in m, on which the Reynolds number is taken."""
        return self.clearance.min(axis=-1)

    @functools.cached_property
    def speeds(self) -> Any:
        """Each gap's mean speed over that in the tightest, at one density."""
        return self.area[..., None] / self.areas

    def total(self, each: Any) -> Any:
        """Add up a quantity over all the gaps."""
        return (self.count * each).sum(axis=-1)

    def laminar_length(self, approach: float = APPROACH) -> Any:
        """Return the L/c of one tightest gap that has the laminar friction of them all."""
        return self._length(self.width / self.clearance + approach, power=1)

    def turbulent_length(self) -> Any:
        """Return the L/c of one tightest gap that has the turbulent friction of them all."""
        return self._length(self.width / self.clearance, power=0.25)

    def _length(self, slenderness: Any, power: float) -> Any:
        """Weigh each gap by its velocity head, and by a friction factor that goes as Re^−power."""
        if self.areas.shape[-1] == 1:
            return self.total(slenderness)
        reynolds = self.speeds * self.clearance / self.least_clearance[..., None]
        return self.total(slenderness * self.speeds**2 / reynolds**power)


def _for_each_tooth(pockets: Array, alone: float) -> Array:
    if pockets.shape[-1] == 0:
        return np.array([alone])
    return np.concatenate([pockets[..., :1], pockets], axis=-1)
