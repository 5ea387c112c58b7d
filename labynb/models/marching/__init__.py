"""The tooth-by-tooth model, after the labyrinth element of Altair Flow Simulator.

The files follow the manual: ``equations`` and ``factors`` give the flow over one tooth, ``march``
joins the teeth, ``geometry``, ``walls`` and ``pockets`` give swirl, windage and heat, and ``solve``
brings them to agree. ``real`` gives each pocket CoolProp's properties. ``call`` reads the
arguments, and ``outputs`` fills the ``result``.
"""

from labynb.models.marching.call import SCOPE, leakage
from labynb.models.marching.result import MarchingFlow
from labynb.models.marching.states import Pocket, Tooth

__all__ = ["SCOPE", "MarchingFlow", "Pocket", "Tooth", "leakage"]
