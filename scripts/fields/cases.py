"""The simulations to run. Lengths are in mm, pressures in bar, and the fluid is air."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Case:
    """One simulation. The defaults are the book's seal."""

    name: str
    turbulence: str = "k-omega SST"
    radius: float = 100
    clearance: float = 0.3
    teeth: int = 5
    pitch: float = 5
    tip_width: float = 0.5
    tooth_height: float = 4
    edge_radius: float = 0
    step_height: float = 0  # every second tooth is this much shorter, and faces a step
    p_in: float = 2
    p_out: float = 1
    T_in: float = 300
    refinement: float = 1  # cells each way, as a multiple of the standard mesh's


def laminar(name: str, pascals: float, **changes: float) -> Case:
    """A case that needs no turbulence model. It is to check a formula, so its mesh is fine."""
    case = Case(name, "laminar", p_in=round(1 + pascals / 1e5, 9), refinement=2)
    return replace(case, **changes)


def han(name: str, clearance: float, turbulence: str) -> Case:
    """Cases 1 and 4 of Han's Table 3. Their 29 teeth get a coarser mesh."""
    seal = {"teeth": 29, "pitch": 8.48, "tip_width": 0.25, "tooth_height": 9.53}
    state = {"p_in": 1.38, "p_out": 1.1454, "T_in": 294.15}
    return Case(name, turbulence, clearance=clearance, refinement=0.6, **seal, **state)


CASES = [
    Case("book"),
    Case("book-k-epsilon", "k-epsilon"),
    Case("book-realizable", "realizable k-epsilon"),
    Case("mesh-0.5", refinement=0.5),
    Case("mesh-0.7", refinement=0.7),
    Case("mesh-1.2", refinement=1.2),
    Case("mesh-1.4", refinement=1.4),
    Case("mesh-0.7-k-epsilon", "k-epsilon", refinement=0.7),
    Case("mesh-1.4-k-epsilon", "k-epsilon", refinement=1.4),
    Case("staggered", step_height=1.5),
    Case("tip-thin", tip_width=0.15),
    Case("tip-wide", tip_width=1.5),
    Case("tip-rounded", edge_radius=0.12),
    Case("pitch-2", pitch=2),
    Case("pitch-3", pitch=3),
    Case("pitch-8", pitch=8),
    Case("clearance-0.15", clearance=0.15),
    Case("clearance-0.2", clearance=0.2, refinement=0.7),  # the standard mesh never settles
    Case("clearance-0.6", clearance=0.6),
    Case("drop-10000", p_in=1.1),
    laminar("drop-0.1", 0.1),
    laminar("drop-3", 3),
    laminar("drop-15", 15),
    laminar("drop-50", 50),
    laminar("drop-200", 200),
    laminar("drop-0.1-mesh-0.5", 0.1, refinement=0.5),
    laminar("drop-0.1-mesh-1", 0.1, refinement=1),
    laminar("laminar-wide", 200, clearance=0.1, teeth=3, pitch=3, tip_width=1, tooth_height=2),
    laminar("laminar-thin", 400, clearance=0.1, teeth=4, pitch=2.5, tip_width=0.3, tooth_height=2),
    laminar("shallow", 1000, clearance=0.1, teeth=2, pitch=2.5, tip_width=1.5, tooth_height=0.5),
    han("han-1", 0.584, "k-omega SST"),
    han("han-4", 1.37, "k-omega SST"),
    han("han-1-k-epsilon", 0.584, "k-epsilon"),
    han("han-4-k-epsilon", 1.37, "k-epsilon"),
]
