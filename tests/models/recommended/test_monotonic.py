"""The estimate is continuous, monotonic and within both limits, for every kind of seal."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import labynb as lb

thorough = settings(max_examples=150, deadline=None, derandomize=True, database=None)
FINE = np.geomspace(1, 30, 400)  # steps of 0.86%


def decades(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda log: float(np.exp(log)))


@st.composite
def duties(draw):
    gas = st.builds(lb.Gas, decades(50, 4200), st.floats(1.01, 1.67), decades(5e-6, 1e-3))
    fluid = draw(gas | st.builds(lb.Liquid, decades(500, 14_000), decades(1e-4, 10)))
    p_in = draw(decades(1e3, 3e7))
    drop = draw(decades(1e-6, 1) | st.floats(0.01, 1))
    return {"fluid": fluid, "p_in": p_in, "p_out": p_in * (1 - min(drop, 1)), "T_in": 400.0}


@st.composite
def teeth(draw):
    """The dimensions of one tooth, and of the pocket before it."""
    tip = draw(decades(2e-5, 1e-2))
    return {
        "radius": 0.1 + draw(st.just(0) | decades(1e-5, 1e-2)),
        "clearance": draw(decades(1e-5, 1e-3)),
        "tip_width": tip,
        "pitch": tip + draw(decades(1e-5, 3e-2)),
        "tooth_height": draw(decades(1e-4, 1e-2)),
        "edge_radius": draw(st.just(0.0) | decades(1e-6, 3e-4)),
        "honeycomb_cell": draw(st.just(0.0) | decades(5e-4, 5e-3)),
    }


def uneven(rows):
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    columns["pitch"] = np.add(columns["pitch"][1:], columns["tip_width"][:-1])
    return lb.Labyrinth(teeth=len(rows), **{k: lb.PerTooth(v) for k, v in columns.items()})


@st.composite
def seals(draw):
    tooth, length = draw(teeth()), draw(decades(1e-5, 1))
    gap, pitch = (tooth["radius"], tooth["clearance"]), tooth["pitch"]
    return draw(
        st.builds(lambda n: lb.Labyrinth(teeth=n, **tooth), st.integers(1, 40))
        | st.lists(teeth(), min_size=1, max_size=5).map(uneven)
        | st.just(lb.Slot(*gap, length))
        | st.just(lb.Thread(*gap, length, pitch, pitch - tooth["tip_width"], pitch))
    )


def estimate(seal, duty):
    with lb.collect_notes():
        return lb.estimate(seal, **duty)


def slopes(flow):
    """d(ln ṁ)/d(ln x) over FINE. A jump of a few per cent would make one of them large."""
    return np.diff(np.log(flow.mass_flow)) / np.diff(np.log(FINE))


@thorough
@given(seals(), duties())
def test_it_rises_smoothly_with_the_clearance(seal, duty):
    if isinstance(seal.clearance, lb.PerTooth):
        wider = lb.PerTooth([FINE * gap for gap in seal.clearance.values])
    else:
        wider = FINE * seal.clearance
    slope = slopes(estimate(seal.replace(clearance=wider), duty))
    assert slope.min() > 0 and slope.max() < 3.5


@thorough
@given(st.lists(teeth(), min_size=2, max_size=5), st.integers(0, 4), duties())
def test_it_never_falls_as_one_tooth_wears(rows, worn, duty):
    rows[worn % len(rows)]["clearance"] *= FINE
    slope = slopes(estimate(uneven(rows), duty))
    assert slope.min() > -1e-9 and slope.max() < 3.5


@thorough
@given(seals(), duties())
def test_it_rises_smoothly_with_the_drop_from_either_end(seal, duty):
    drop = (duty["p_in"] - duty["p_out"]) * FINE / FINE[-1]
    slope = slopes(estimate(seal, duty | {"p_in": duty["p_out"] + drop}))
    assert slope.min() > 0 and slope.max() < 2.01
    flow = estimate(seal, duty | {"p_out": np.maximum(duty["p_in"] - drop, 0)})
    assert slopes(flow).min() > -1e-9 and slopes(flow).max() < 1.01
    assert np.all(slopes(flow)[flow.choked[:-1]] < 1e-9)


@thorough
@given(teeth(), duties())
def test_it_falls_with_each_equal_tooth_from_the_first(tooth, duty):
    flow = estimate(lb.Labyrinth(teeth=np.arange(1, 60), **tooth), duty)
    assert np.all(np.diff(flow.mass_flow) < 0)


@thorough
@given(st.lists(teeth(), min_size=2, max_size=5), duties())
def test_it_falls_with_any_tooth_that_is_added(rows, duty):
    flows = [estimate(uneven(rows[:n]), duty).mass_flow for n in range(1, len(rows) + 1)]
    assert np.all(np.diff(flows) < 0)


@thorough
@given(seals(), duties())
def test_it_and_its_range_are_within_both_limits(seal, duty):
    flow = estimate(seal, duty)
    fluid, p_in, p_out, T_in = duty.values()
    if isinstance(seal, lb.Labyrinth):
        radius, c, length = (seal.per_tooth(name) for name in ("radius", "clearance", "tip_width"))
    else:
        radius, c = seal.radius, seal.clearance
        length = seal.length * (1 - getattr(seal, "breadth", 0) / getattr(seal, "pitch", 1))
    area, density = np.pi * (2 * radius + c) * c, fluid.density_at((p_in + p_out) / 2, T_in)
    laminar = density * (p_in - p_out) / np.sum(12 * fluid.viscosity * length / (area * c**2))
    flux = np.sqrt(2 * density * (p_in - p_out))
    if isinstance(fluid, lb.Gas):
        k = fluid.gamma
        r = max(p_out / p_in, (2 / (k + 1)) ** (k / (k - 1)))
        speed = np.sqrt(2 * fluid.specific_heat * T_in * (1 - r ** (1 - 1 / k)))
        flux = fluid.density_at(p_in, T_in) * r ** (1 / k) * speed
    limit = min(laminar, np.min(area) * flux)
    assert 0 < flow.low < flow.mass_flow <= flow.high and flow.mass_flow < limit
    assert flow.high < limit * (1 + 1e-6) or isinstance(seal, lb.Thread)  # its groove adds a path
