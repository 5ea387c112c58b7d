import dataclasses

import numpy as np
import pytest

import labynb as lb
from labynb.display import Field, draw_flow, figure, load_field
from labynb.display.tracers import journey
from labynb.seals import annulus_area
from labynb.studies.tables import load_table

from .reading import labels, soup

# The coarse meshes have too few grid lines across the inlet for a sum over them to be accurate.
RUNS = list(load_table("computed_flows").query("refinement >= 1")["name"])
SPIN = 2e4  # rad/s


def vortex():
    """A synthetic pocket whose fluid turns clockwise as a solid body, about (2.75, −2)."""
    x, y = np.linspace(0.5, 5, 46), np.linspace(-4, 0.3, 44)
    across, up = np.meshgrid(1e-3 * (x - 2.75), 1e-3 * (y + 2))
    u, v, stream = SPIN * up, -SPIN * across, 1e6 * (across**2 + up**2) / 4 - 1
    seal = lb.Labyrinth(0.1, 0.3e-3, 2, 5e-3, 0.5e-3, 4e-3)
    state = (2e5, 1e5, 300, 0.05)
    return Field("synthetic", "none", seal, 0, *state, x, y, u, v, np.hypot(u, v), 0 * u, stream)


@pytest.mark.parametrize("radius", [0.5, 1, 1.8])
def test_a_circuit_of_a_solid_vortex_takes_one_period_and_runs_with_the_flow(radius):
    (line,) = vortex().streamlines(radius**2 / 4 - 1)
    x, y = (line - [2.75, -2]).T
    assert np.hypot(x, y) == pytest.approx(radius, rel=5e-3)
    assert (np.diff(np.unwrap(np.arctan2(y, x))) <= 0).all()
    assert journey(vortex(), line)[-1] == pytest.approx(2 * np.pi / SPIN, rel=5e-3)


def test_the_outline_of_a_speed_is_where_the_fluid_has_it():
    hole = min(vortex().faster_than(20), key=lambda ring: np.ptp(ring[:, 0]))
    assert np.hypot(*(hole - [2.75, -2]).T) == pytest.approx(1e3 * 20 / SPIN, rel=5e-3)


def test_a_wall_has_a_value_and_the_metal_has_none():
    field = load_field("book")
    assert field.at("speed", [2.75, 0.25], [field.y[-1], 0]) == pytest.approx(0)
    assert field.p_out < field.at("pressure", 2.75, 1e3 * field.seal.clearance) < field.p_in
    assert np.isnan(field.at("pressure", [0.25, 2.75, 500], [-2, 1, 0])).all()


@pytest.mark.parametrize("name", RUNS)
def test_the_speeds_upstream_of_a_stored_run_carry_its_leakage(name):
    field = load_field(name)
    column = np.argmin(np.abs(field.x + 2e3 * field.seal.clearance))
    fluid = np.isfinite(field.u[:, column])
    density = field.pressure[fluid, column] / (lb.AIR.gas_constant * field.T_in)
    flux = np.trapezoid(density * field.u[fluid, column], 1e-3 * field.y[fluid])
    girth = annulus_area(field.seal.radius, field.seal.clearance) / field.seal.clearance
    assert flux * girth == pytest.approx(field.mass_flow, rel=0.03)


def test_the_key_names_the_top_speed_and_only_tracers_bring_a_script():
    still = figure(lambda ax: draw_flow(ax, vortex(), top_speed=80))
    moving = figure(lambda ax: draw_flow(ax, vortex(), tracers=True))
    assert "80 m/s" in labels(soup(still))
    assert not soup(still).select("script")
    assert soup(moving).select("script")
    assert soup(moving).select("[data-tracers] path[d]")
    assert moving._repr_mimebundle_()["image/png"].startswith("iVBOR")


def test_a_stored_field_cannot_be_changed_for_the_next_caller():
    with pytest.raises(ValueError, match="read-only"):
        load_field("book").speed[:] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        load_field("book").mass_flow = 0


@pytest.mark.parametrize(
    "keywords", [{"top_speed": 0}, {"streamlines": -1}, {"tracers": -5}, {"staggered": True}]
)
def test_a_bad_keyword_is_named(keywords):
    with pytest.raises(ValueError, match=min(keywords)):
        figure(lambda ax: draw_flow(ax, vortex(), **keywords))


def test_a_name_in_place_of_a_field_and_an_unknown_name_are_explained():
    with pytest.raises(ValueError, match="load_field"):
        figure(lambda ax: draw_flow(ax, "book"))
    with pytest.raises(ValueError, match="book"):
        load_field("bok")
