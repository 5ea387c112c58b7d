"""Laws that every model keeps for all inputs, tried with Hypothesis."""

import dataclasses
import subprocess
import sys
import warnings

import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import labynb as lb
from labynb.models import ALL_MODELS

quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)
units = pint.UnitRegistry()

EXAMPLES = {
    lb.Labyrinth: lb.Labyrinth(0.1, 0.3e-3, 5, 5e-3, 0.5e-3, 4e-3),
    lb.Thread: lb.Thread(0.05, 0.1e-3, 0.03, 3e-3, 1e-3, 1.2e-3),
    lb.Slot: lb.Slot(0.074, 2e-3, 0.2),
    lb.Gas: lb.AIR,
    lb.Liquid: lb.Liquid(998.0, 1e-3),
}


def every_use(only=lambda name, seal, fluid: True):
    uses = [
        pytest.param(model, seal, fluid, id=f"{name}-{seal.__name__}-{fluid.__name__}")
        for name, model in ALL_MODELS.items()
        for seal in model.SCOPE.seals
        for fluid in model.SCOPE.fluids
        if only(name, seal, fluid)
    ]
    return pytest.mark.parametrize(("model", "seal_kind", "fluid_kind"), uses)


def decades(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda log: float(np.exp(log)))


@st.composite
def calls(draw, seal_kind, fluid_kind):
    """The arguments of a possible call, from the everyday to the far-fetched."""
    radius, clearance = draw(decades(0.01, 1)), draw(decades(2e-5, 2e-3))
    length = clearance * draw(decades(10, 2000))
    width, depth = clearance * draw(decades(0.25, 60)), clearance * draw(decades(1, 50))
    pitch = width + clearance * draw(decades(0.01, 150))
    if seal_kind is lb.Labyrinth:
        seal = lb.Labyrinth(radius, clearance, draw(st.integers(1, 20)), pitch, width, depth)
    elif seal_kind is lb.Thread:
        seal = lb.Thread(radius, clearance, length, pitch, pitch - width, depth)
    else:
        seal = lb.Slot(radius, clearance, length)
    if fluid_kind is lb.Gas:
        other = st.builds(lb.Gas, decades(100, 4200), st.floats(1.1, 1.67), decades(8e-6, 5e-5))
        fluid = draw(st.just(lb.AIR) | other)
    else:
        fluid = lb.Liquid(draw(decades(500, 14_000)), draw(decades(1e-4, 1)))
    p_in = draw(decades(1e4, 2e7))
    ratio = draw(st.floats(0.6, 0.9) | st.floats(0, 1) | st.sampled_from([1e-3, 1 / 1.0001]))
    T_in = draw(st.floats(200, 900))
    return {"seal": seal, "fluid": fluid, "p_in": p_in, "p_out": p_in * ratio, "T_in": T_in}


def run(model, **call):
    """Return the result and whether it came with a warning, of which there is at most one."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        flow = model.leakage(**call)
    assert [one.category for one in caught] in ([], [lb.RangeWarning])
    return flow, bool(caught)


def ordinary(seal_kind, fluid_kind, **changes):
    call = {"seal": EXAMPLES[seal_kind], "fluid": EXAMPLES[fluid_kind]}
    return call | {"p_in": 1.4e5, "p_out": 1e5, "T_in": 300.0} | changes


def same(expected, rel=1e-7):
    return pytest.approx(expected, rel=rel, abs=0, nan_ok=True)


@every_use()
@quick
@given(data=st.data())
def test_flow_is_finite_and_non_negative_or_is_flagged(model, seal_kind, fluid_kind, data):
    call = data.draw(calls(seal_kind, fluid_kind))
    flow, flagged = run(model, **call)
    assert (type(flow.mass_flow), type(flow.choked)) == (float, bool)
    assert 0 <= flow.mass_flow < np.inf or (np.isnan(flow.mass_flow) and flagged)
    assert run(model, **call | {"p_out": call["p_in"]})[0].mass_flow == 0


@every_use()
@quick
@given(data=st.data())
def test_flow_never_falls_as_the_drop_grows(model, seal_kind, fluid_kind, data):
    call = data.draw(calls(seal_kind, fluid_kind))
    # Only the slot model and Han's, for a gas, have a range of pressure ratios.
    lowest = 1 / 1.54 if model is lb.joachimiak else 0
    highest = 1 / 1.15 if model is lb.joachimiak else 1
    backs = call["p_in"] * np.linspace(highest, lowest, 25)
    flow, _ = run(model, **call | {"p_out": backs})
    solved = ~np.isnan(flow.mass_flow)
    falls = np.diff(flow.mass_flow[solved]) < -1e-9 * flow.mass_flow[solved][1:]
    for back in backs[solved][1:][falls]:
        assert fluid_kind is lb.Gas and model in (lb.han, lb.joachimiak)
        assert run(model, **call | {"p_out": back})[1], "a fall must lie outside the range"
    held = flow.mass_flow[flow.choked]
    assert held == same(np.full(held.shape, held.max(initial=0)))


@every_use()
@quick
@given(data=st.data(), factor=st.floats(1.1, 10))
def test_flow_scales_with_the_mean_radius(model, seal_kind, fluid_kind, data, factor):
    call = data.draw(calls(seal_kind, fluid_kind))
    seal = call["seal"]
    half = seal.clearance / 2
    larger = seal.replace(radius=factor * (seal.radius + half) - half)
    expected = factor * run(model, **call)[0].mass_flow
    assert run(model, **call | {"seal": larger})[0].mass_flow == same(expected, rel=1e-6)


@every_use()
@settings(quick, max_examples=10)
@given(data=st.data())
def test_a_sweep_equals_its_single_cases(model, seal_kind, fluid_kind, data):
    cases = [data.draw(calls(seal_kind, fluid_kind)) for _ in range(3)]
    cases = [case | {"fluid": cases[0]["fluid"]} for case in cases]
    dimensions = [case["seal"].dimensions() for case in cases]
    seals = seal_kind(**{name: [each[name] for each in dimensions] for name in dimensions[0]})
    numbers = {name: [case[name] for case in cases] for name in ("p_in", "p_out", "T_in")}
    sweep, _ = run(model, seal=seals, fluid=cases[0]["fluid"], **numbers)
    singles = [run(model, **case)[0] for case in cases]
    assert sweep.mass_flow == same([flow.mass_flow for flow in singles])
    assert sweep.choked.tolist() == [flow.choked for flow in singles]


@every_use()
@settings(quick, max_examples=10)
@given(data=st.data())
def test_flow_ignores_the_units_typed_and_earlier_calls(model, seal_kind, fluid_kind, data):
    call = data.draw(calls(seal_kind, fluid_kind))
    call["p_out"] *= 0.999  # conversion rounds, which matters only where the drop is nil
    first, _ = run(model, **call)
    lengths = {
        name: units.Quantity(value / 0.0254, "inch")
        for name, value in call["seal"].dimensions().items()
        if name != "teeth" and not name.endswith("angle")
    }
    typed = {
        "seal": call["seal"].replace(**lengths),
        "p_in": units.Quantity(call["p_in"] / 1e5, "bar"),
        "p_out": pint.Quantity(call["p_out"] / 1e3, "kPa"),
        "T_in": units.Quantity(call["T_in"] * 1.8 - 459.67, "degF"),
    }
    assert run(model, **call | typed)[0].mass_flow == same(first.mass_flow, rel=1e-6)
    run(model, **data.draw(calls(seal_kind, fluid_kind)))
    assert run(model, **call)[0].mass_flow == same(first.mass_flow, rel=0)


RUBBISH = st.sampled_from(
    [-1.0, np.nan, np.inf, [1.0, np.nan], [[1.0], [1.0, 2.0]], "1e5", b"1", 1j, {}, object()]
    + [units.Quantity(1, "candela"), lb.PerTooth([1.0, 2.0])]
)


@every_use()
@quick
@given(name=st.sampled_from(["seal", "fluid", "p_in", "p_out", "T_in"]), value=RUBBISH)
def test_bad_input_raises_value_error_naming_it(model, seal_kind, fluid_kind, name, value):
    with pytest.raises(ValueError, match=name):
        model.leakage(**ordinary(seal_kind, fluid_kind, **{name: value}))


@every_use()
def test_a_bad_option_raises_value_error_naming_it(model, seal_kind, fluid_kind):
    for name in model.leakage.__wrapped__.__kwdefaults__ or {}:
        for value in (np.nan, "no such thing", object(), units.Quantity(1, "candela")):
            with pytest.raises(ValueError, match=name):
                model.leakage(**ordinary(seal_kind, fluid_kind, **{name: value}))


@every_use()
@quick
@given(data=st.data(), value=st.floats() | st.sampled_from([5e-324, 1e-300, 1e300]))
def test_any_number_at_all_gives_an_answer_or_a_value_error(
    model, seal_kind, fluid_kind, data, value
):
    call = ordinary(seal_kind, fluid_kind)
    name = data.draw(st.sampled_from([*call["seal"].dimensions(), "p_in", "p_out", "T_in"]))
    try:
        change = {name: value} if name in call else {"seal": call["seal"].replace(**{name: value})}
        flow, flagged = run(model, **call | change)
    except ValueError:
        return
    assert 0 <= flow.mass_flow < np.inf or flagged


@every_use()
def test_the_common_slips_get_advice(model, seal_kind, fluid_kind):
    with pytest.raises(ValueError, match="p_out must not exceed p_in.*swap"):
        model.leakage(**ordinary(seal_kind, fluid_kind, p_out=2e5))
    with pytest.raises(ValueError, match="Did you mean 'T_in'"):
        model.leakage(**ordinary(seal_kind, fluid_kind, t_in=300))
    with pytest.raises(ValueError, match="broadcast"):
        model.leakage(**ordinary(seal_kind, fluid_kind, p_in=[2e5] * 2, p_out=[1e5] * 3))
    if fluid_kind is lb.Gas:
        with pytest.raises(ValueError, match="T_in is needed"):
            model.leakage(**ordinary(seal_kind, fluid_kind, T_in=None))


@every_use()
def test_results_are_frozen_and_take_the_sweeps_shape(model, seal_kind, fluid_kind):
    seal = EXAMPLES[seal_kind].replace(radius=np.array([[0.1], [0.2]]))
    flow, _ = run(model, **ordinary(seal_kind, fluid_kind, seal=seal, T_in=[290, 300, 310]))
    assert flow.mass_flow.shape == flow.choked.shape == (2, 3)
    with pytest.raises(dataclasses.FrozenInstanceError):
        flow.mass_flow = 0
    with pytest.raises(ValueError, match="read-only"):
        flow.mass_flow[0, 0] = 0
    assert run(model, **ordinary(seal_kind, fluid_kind, p_out=[]))[0].mass_flow.shape == (0,)


@every_use(lambda name, seal, fluid: seal is lb.Labyrinth)
@pytest.mark.parametrize("p_in", [1.0001e5, 2e5, 1000e5])
def test_awkward_labyrinths_leak_in_a_sensible_order(model, seal_kind, fluid_kind, p_in):
    seal = EXAMPLES[seal_kind].replace(
        teeth=[[1], [2], [100]], tip_width=[0.5e-3, 6e-3], pitch=20e-3
    )
    flow, _ = run(model, **ordinary(seal_kind, fluid_kind, seal=seal, p_in=p_in))
    assert np.all(flow.mass_flow > 0)
    assert np.all(flow.mass_flow[2] < flow.mass_flow[0] / 2)


def scatter(seal_kind, fluid_kind, count):
    """Seeded calls over the same wide ranges as `calls`, with oils and small drops among them."""
    random = np.random.default_rng(10)

    def spread(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    for _ in range(count):
        radius, c = spread(0.01, 1), spread(2e-5, 2e-3)
        length, width, depth = c * spread(2, 2000), c * spread(0.25, 60), c * spread(1, 50)
        pitch = width + c * spread(0.5, 150)
        seal = {
            lb.Labyrinth: lb.Labyrinth(radius, c, random.integers(1, 21), pitch, width, depth),
            lb.Thread: lb.Thread(radius, c, length, pitch, pitch - width, depth),
            lb.Slot: lb.Slot(radius, c, length),
        }[seal_kind]
        fluid = {
            lb.Gas: lb.Gas(spread(100, 4200), random.uniform(1.05, 1.67), spread(8e-6, 5e-5)),
            lb.Liquid: lb.Liquid(spread(500, 14_000), spread(1e-4, 1)),
        }[fluid_kind]
        p_in = spread(1e4, 2e7)
        p_out = p_in * random.choice([1 - spread(1e-4, 1), random.uniform()])
        yield {"seal": seal, "fluid": fluid, "p_in": p_in, "p_out": p_out, "T_in": spread(200, 900)}


def limits_by_hand(seal, fluid, p_in, p_out, T_in):
    """The flow of one nozzle, that of laminar friction alone, and that with its end correction."""
    c, drop = seal.clearance, p_in - p_out
    area = np.pi * ((seal.radius + c) ** 2 - seal.radius**2)
    if isinstance(fluid, lb.Gas):
        k, RT = fluid.gamma, fluid.gas_constant * T_in
        r, density = max(p_out / p_in, (2 / (k + 1)) ** (k / (k - 1))), (p_in + p_out) / (2 * RT)
        nozzle = area * p_in * np.sqrt(2 * k / (k - 1) / RT * (r ** (2 / k) - r ** (1 + 1 / k)))
    else:
        density = fluid.density
        nozzle = area * np.sqrt(2 * density * drop)
    if isinstance(seal, lb.Labyrinth):
        gaps, length = seal.teeth, seal.teeth * seal.tip_width
    else:
        gaps, length = (
            1,
            seal.length * (1 - getattr(seal, "breadth", 0) / getattr(seal, "pitch", 1)),
        )
    conductance = density * area * c**2 * drop / (12 * fluid.viscosity)
    return nozzle, conductance / length, conductance / (length + 1.28 * c * gaps)


@every_use()
def test_no_flow_passes_a_limit_or_omits_a_large_effect_in_silence(model, seal_kind, fluid_kind):
    for call in scatter(seal_kind, fluid_kind, 120):
        with lb.collect_notes() as notes:
            flow = model.leakage(**call).mass_flow
        nozzle, laminar, creeping = limits_by_hand(**call)
        said = " ".join(note for note in notes if "Use labynb.estimate" in note)
        for limit, words in ((nozzle, "single ideal nozzle"), (laminar, "more than laminar flow")):
            if abs(flow / limit - 1) > 1e-5:
                assert (words in said) == (flow > limit), call
        if model is lb.estimate:
            assert flow < min(nozzle, laminar)
        elif model not in (lb.han, lb.fanno, lb.joachimiak):
            # (ṁ/flow)² + ṁ/creeping = 1 gives the flow with viscosity added.
            viscous = flow / creeping
            assert said or not 2 / (viscous + np.sqrt(viscous**2 + 4)) < 0.9, call
        elif model is lb.han and seal_kind is lb.Slot:
            with lb.collect_notes():
                whole = model.leakage(**call, inlet_loss=0.5, exit_loss=1).mass_flow
            assert said or flow < 1.13 * whole, call
            assert not said or flow > 1.07 * whole or flow > nozzle, call


@every_use(lambda name, seal, fluid: fluid is lb.Gas)
def test_a_temperature_in_celsius_is_noticed(model, seal_kind, fluid_kind):
    with pytest.warns(lb.RangeWarning, match="If 20 °C was meant, give 293.15"):
        model.leakage(**ordinary(seal_kind, fluid_kind, T_in=[300, 20]))


@every_use(lambda name, seal, fluid: seal is lb.Labyrinth)
def test_a_rounded_edge_raises_the_flow_or_is_said_to_be_ignored(model, seal_kind, fluid_kind):
    rounded = EXAMPLES[seal_kind].replace(edge_radius=0.03e-3)
    with lb.collect_notes() as notes:
        sharp = model.leakage(**ordinary(seal_kind, fluid_kind)).mass_flow
        flow = model.leakage(**ordinary(seal_kind, fluid_kind, seal=rounded)).mass_flow
    ignored = any("edge_radius is ignored" in note for note in notes)
    assert flow == sharp if ignored else flow / sharp == pytest.approx(1.085, abs=0.015)


def test_importing_labynb_loads_numpy_alone():
    heavy = "{'matplotlib', 'pandas', 'ipywidgets', 'pint', 'CoolProp', 'scipy', 'sympy'}"
    code = f"import sys, labynb; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
