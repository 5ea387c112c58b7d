"""A model with its fluid, pressures and options fixed, so that a study can vary the seal."""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any, TypeAlias

from labynb.inputs import Given, choice, non_negative, positive
from labynb.models import ALL_MODELS
from labynb.ranges import collect_notes
from labynb.seals import Seal

Model: TypeAlias = ModuleType | Callable[..., Any] | str  # a module, estimate, or either's name


@dataclass(frozen=True)
class Duty:
    """All the arguments of a model's ``leakage`` but the seal."""

    model: Any
    fluid: Any
    conditions: dict[str, Any]
    options: dict[str, Any]

    @classmethod
    def read(
        cls,
        model: Model,
        fluid: Any,
        p_in: Given,
        p_out: Given,
        T_in: Given,
        options: dict[str, Any],
    ) -> "Duty":
        """Check a study's arguments."""
        if not callable(getattr(model, "leakage", None)):
            model = ALL_MODELS[choice("model", model, ALL_MODELS)]
        conditions = {
            "p_in": positive("p_in", p_in, "Pa"),
            "p_out": non_negative("p_out", p_out, "Pa"),
        }
        if T_in is not None:
            conditions["T_in"] = positive("T_in", T_in, "K")
        return cls(model, fluid, conditions, options)

    def flow(self, seal: Seal, **changes: Any) -> Any:
        """Return the mass flow in kg/s, with ``changes`` made to the conditions."""
        conditions = self.conditions | changes
        return self.model.leakage(seal, self.fluid, **conditions, **self.options).mass_flow

    def trial(self, seal: Seal, **changes: Any) -> Any:
        """Like :meth:`flow`, but without range notes, for a seal that is not the answer."""
        with collect_notes():
            return self.flow(seal, **changes)


def require_single(study: str, shape: tuple[int, ...]) -> None:
    """Refuse a sweep, for a study that makes its own."""
    if shape:
        raise ValueError(
            f"{study} takes one seal at one operating point, but its arguments make a sweep of "
            f"shape {shape}. Call it once for each case."
        )
