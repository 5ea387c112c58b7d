"""Leakage through labyrinth and slotted seals.

Describe a seal and a fluid in SI units, and hand them to :func:`estimate`, or to a published
model's ``leakage`` function:

>>> import labynb as lb
>>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
>>> flow = lb.estimate(seal, lb.AIR, p_in=2e5, p_out=1e5, T_in=300)
>>> round(flow.low, 3), round(flow.mass_flow, 3), round(flow.high, 3), flow.choked
(0.032, 0.04, 0.058, False)
"""

import sys

from labynb.fluids import AIR, Gas, Liquid, departures, substances
from labynb.models import (
    MODELS,
    aungier,
    egli,
    estimate,
    fanno,
    han,
    joachimiak,
    kearton,
    marching,
    martin,
    models_for,
    series,
    stodola,
    vermes,
    zimmermann,
)
from labynb.ranges import RangeWarning, collect_notes
from labynb.results import Flow
from labynb.seals import Labyrinth, PerTooth, Slot, Thread
from labynb.throttle import Throttle

__version__ = "0.2.0"
__all__ = [
    "AIR",
    "MODELS",
    "Flow",
    "Gas",
    "Labyrinth",
    "Liquid",
    "PerTooth",
    "RangeWarning",
    "Slot",
    "Thread",
    "Throttle",
    "aungier",
    "collect_notes",
    "egli",
    "estimate",
    "fanno",
    "han",
    "joachimiak",
    "kearton",
    "marching",
    "martin",
    "models_for",
    "series",
    "stodola",
    "vermes",
    "zimmermann",
]

# Lets `from labynb.martin import leakage` work as `labynb.martin.leakage` does.
sys.modules.update({f"{__name__}.{name}": module for name, module in MODELS.items()})
# These two were released at the top level.
sys.modules.update({f"{__name__}.departures": departures, f"{__name__}.substances": substances})
