"""The leakage models: one module for each method, each with a ``leakage`` function."""

from types import ModuleType
from typing import Any

from labynb.fluids import Fluid
from labynb.models import (
    aungier,
    egli,
    fanno,
    han,
    joachimiak,
    kearton,
    marching,
    martin,
    stodola,
    vermes,
    zimmermann,
)
from labynb.models.recommended import estimate, series
from labynb.seals import Seal

__all__ = ["ALL_MODELS", "MODELS", "estimate", "models_for", "series"]

MODELS: dict[str, ModuleType] = {
    module.SCOPE.name: module
    for module in (
        martin,
        egli,
        zimmermann,
        vermes,
        stodola,
        kearton,
        aungier,
        han,
        joachimiak,
        fanno,
        marching,
    )
}
# MODELS holds the published methods. The estimate is built from them, and is used like one.
ALL_MODELS: dict[str, Any] = {"estimate": estimate, **MODELS}


def models_for(seal: Seal, fluid: Fluid, with_estimate: bool = False) -> dict[str, Any]:
    """Return, by name, every published model that applies to this seal and fluid.

    ``with_estimate`` puts :func:`labynb.estimate` before them.
    """
    models = ALL_MODELS if with_estimate else MODELS
    return {name: model for name, model in models.items() if model.SCOPE.covers(seal, fluid)}
