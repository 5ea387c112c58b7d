"""The checks that every model makes on its arguments, and the rules that every call keeps."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

import numpy as np

from labynb.fluids import Fluid, Gas
from labynb.inputs import Given, non_negative, positive, require, suggest, sweep_shape
from labynb.models import slips
from labynb.ranges import collect_notes, note, release
from labynb.results import Flow, frozen
from labynb.seals import Labyrinth, PerTooth, Seal

Parameters = ParamSpec("Parameters")
AnyFlow = TypeVar("AnyFlow", bound=Flow)

COLDEST = 200.0  # K; a plain number below this is more likely to be in °C


@dataclass(frozen=True)
class Case:
    """A model's arguments, checked and in SI units, with the ``shape`` of their sweep."""

    seal: Any
    fluid: Any
    p_in: Any
    p_out: Any
    T_in: Any
    shape: tuple[int, ...]
    model: str = "This model"

    @property
    def ratio(self) -> Any:
        """r = p_out/p_in."""
        return self.p_out / self.p_in

    @property
    def flow_scale(self) -> Any:
        """A·p_in/√(R·T_in) in kg/s, which turns a gas's dimensionless flux into a mass flow."""
        return self.seal.area * self.p_in / np.sqrt(self.fluid.gas_constant * self.T_in)

    def result(self, kind: type[AnyFlow], **values: Any) -> AnyFlow:
        """Make a result from values that hold one number per case."""
        return kind(**{name: frozen(value, self.shape) for name, value in values.items()})


@dataclass(frozen=True)
class Scope:
    """The seals and fluids that a model is for."""

    name: str
    seals: tuple[type[Seal], ...]
    fluids: tuple[type[Fluid], ...]
    tooth_by_tooth: bool = False

    def covers(self, seal: Seal, fluid: Fluid) -> bool:
        """Say whether the model applies to this seal and fluid."""
        if isinstance(seal, Labyrinth) and not self.tooth_by_tooth and seal.varying():
            return False
        return isinstance(seal, self.seals) and isinstance(fluid, self.fluids)

    def case(
        self, seal: Any, fluid: Any, p_in: Given, p_out: Given, T_in: Given, **options: Any
    ) -> Case:
        """Check a call's arguments. Any checked ``options`` that are arrays join the sweep."""
        self._require_kind("seal", seal, self.seals)
        self._require_kind("fluid", fluid, self.fluids)
        p_in, p_out = positive("p_in", p_in, "Pa"), non_negative("p_out", p_out, "Pa")
        if T_in is not None:
            T_in = _read_temperature(T_in, fluid)
        T_in = fluid.inlet_temperature(p_in, T_in)
        if T_in is None and isinstance(fluid, Gas):
            raise ValueError("T_in is needed for a gas: give the inlet temperature in K.")
        shape = sweep_shape(
            **seal.dimensions(), **vars(fluid), p_in=p_in, p_out=p_out, T_in=T_in, **options
        )
        remedy = "Flow runs from p_in to p_out, so swap them if it runs the other way."
        require(p_out <= p_in, "p_out must not exceed p_in", p_out, remedy)
        if isinstance(seal, Labyrinth) and not self.tooth_by_tooth:
            seal = self._uniform(seal)
        slips.check(seal, fluid, p_in)
        fluid.check_across(p_in, p_out, T_in)
        return Case(seal, fluid, p_in, p_out, T_in, shape, self.name)

    def _require_kind(self, argument: str, value: Any, kinds: tuple[type, ...]) -> None:
        if not isinstance(value, kinds):
            wanted = " or a ".join(kind.__name__ for kind in kinds)
            remedy = "labynb.models_for(seal, fluid) gives the models that apply."
            if argument == "fluid" and isinstance(value, str):
                calls = (f"{kind.__name__}.from_coolprop({value!r}, p_in, T_in)" for kind in kinds)
                remedy = f"For a fluid by name, use {' or '.join(calls)}."
            raise ValueError(
                f"{argument} must be a {wanted} for {self.name}, not a {type(value).__name__}. "
                f"{remedy}"
            )

    def _uniform(self, seal: Labyrinth) -> Labyrinth:
        if varying := seal.varying():
            raise ValueError(
                f"{self.name} needs a uniform seal, but this seal's {' and '.join(varying)} "
                "changes from tooth to tooth. Use labynb.marching.leakage or labynb.estimate."
            )
        listed = {
            name: value.values[0]
            for name, value in seal.dimensions().items()
            if isinstance(value, PerTooth)
        }
        seal = seal.replace(**listed) if listed else seal
        for name, other in _ALLOWED_FOR_BY.items():
            if np.count_nonzero(getattr(seal, name)):
                note(
                    f"{self.name}: {name} is ignored, as the model is for sharp, upright teeth "
                    f"and a solid land. labynb.{other} takes it into account."
                )
        return seal


def _read_temperature(given: Given, fluid: Fluid) -> Any:
    """Return T_in in K, with a note if it matters and looks like a figure in °C."""
    T_in = positive("T_in", given, "K")
    matters = isinstance(fluid, Gas) or callable(fluid.viscosity)
    # A quantity names its unit, and a CoolProp fluid knows the state at which it was made.
    vouched_for = hasattr(given, "m_as") or hasattr(fluid, "name")
    if matters and not vouched_for and (coldest := np.min(T_in, initial=np.inf)) < COLDEST:
        note(
            f"T_in = {coldest:g} K is {coldest - 273.15:.0f} °C, outside the usual range. If "
            f"{coldest:g} °C was meant, give {coldest + 273.15:g}. For a fluid that really is so "
            "cold, use from_coolprop, or give T_in as a pint quantity."
        )
    return T_in


def model(leakage: Callable[Parameters, AnyFlow]) -> Callable[Parameters, AnyFlow]:
    """Hold a ``leakage`` function to the rules that all models share.

    A misspelt keyword is a ``ValueError``, all range notes leave as one warning, and a flow
    that is not finite never comes back without one.
    """
    keywords = inspect.signature(leakage).parameters

    @functools.wraps(leakage)
    def wrapper(*args: Parameters.args, **kwargs: Parameters.kwargs) -> AnyFlow:
        for name in kwargs.keys() - keywords.keys():
            raise ValueError(f"This model has no argument {name!r}. {suggest(name, keywords)}")
        with collect_notes() as notes, np.errstate(all="ignore"):
            try:
                flow = leakage(*args, **kwargs)
            except (OverflowError, ZeroDivisionError) as error:
                raise ValueError(_EXTREME) from error
        if not notes and not np.isfinite(flow.mass_flow).all():
            notes.append(f"No finite flow. {_EXTREME}")
        release(notes)
        return flow

    return wrapper


_EXTREME = "An input is too large or too small to compute with: check that all are in SI units."
_ALLOWED_FOR_BY = {
    "honeycomb_cell": "estimate",
    "edge_radius": "estimate",
    "slant_angle": "marching",
}
