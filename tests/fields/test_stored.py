"""The stored simulations. These tests need no OpenFOAM."""

import numpy as np
import pandas as pd
import pytest

import labynb as lb
from labynb.book import write_sources
from labynb.display import load_field
from labynb.sources import DATA
from labynb.studies.tables import load_table

RUNS = load_table("computed_flows").set_index("name")
LAMINAR = RUNS.index[RUNS.turbulence == "laminar"]


def test_there_are_twenty_runs_in_four_megabytes():
    assert len(RUNS) >= 20
    assert RUNS.turbulence.nunique() == 4  # three models, and none
    assert sum(path.stat().st_size for path in DATA.rglob("*")) < 4e6


def test_only_settled_runs_are_results():
    assert {path.stem for path in DATA.glob("fields/*.npz")} == set(RUNS.index)
    assert not RUNS.index.isin(pd.read_csv(DATA / "fields/unsettled.csv").name).any()
    assert (RUNS[["imbalance", "flow_drift", "field_drift"]] <= [1e-3, 1e-3, 1e-2]).all(axis=None)


def test_a_readers_copy_of_the_book_has_the_fields(tmp_path):
    write_sources(tmp_path)
    for name in ["computed_flows.csv", *(f"fields/{name}.npz" for name in RUNS.index)]:
        assert (tmp_path / "data" / name).read_bytes() == (DATA / name).read_bytes()


@pytest.mark.parametrize("name", RUNS.index)
def test_the_whole_leakage_passes_every_section(name):
    stream = load_field(name).stream
    top = len(stream) - 1 - np.isfinite(stream[::-1]).argmax(axis=0)
    assert stream[top, np.arange(stream.shape[1])] == pytest.approx(1, abs=3e-3)


@pytest.mark.parametrize("name", RUNS.index)
def test_the_stored_speeds_carry_the_stored_leakage(name):
    field = load_field(name)
    x, y = 500 * field.seal.tip_width, np.linspace(0, 1e3 * field.seal.clearance, 200)
    temperature = field.T_in - field.at("speed", x, y) ** 2 / (2 * 1004.5)
    flux = field.at("pressure", x, y) / (287 * temperature) * field.at("u", x, y)
    # The solver has no cell on a wall. Drawing the speed to zero there loses half a cell's flow.
    wall_cells = np.diff(field.y[field.y >= 0])[[0, -1]].sum() / y[-1]
    carried = flux.mean() * field.seal.area / field.mass_flow
    assert 0.98 - wall_cells / 2 < carried < 1.02


def test_flow_over_a_wide_tip_is_plane_poiseuille_flow():
    field = load_field("shallow")
    seal, x = field.seal, np.array([0.7, 1.3])  # mm, where the profile has developed
    pressure = field.at("pressure", x, 0.05)
    gradient = -np.diff(pressure)[0] / (1e-3 * np.diff(x)[0])
    density = pressure.mean() / (287 * field.T_in)
    exact = density * seal.area * seal.clearance**2 * gradient / (12 * 1.846e-5)
    assert field.mass_flow == pytest.approx(exact, rel=0.03)


# The chapter "Inside the seal" explains this miss.
TOO_LOW = pytest.mark.xfail(strict=True, reason="12% low: viscous and inertial losses overlap")


@pytest.mark.parametrize(
    "name", [*LAMINAR.drop("drop-200"), pytest.param("drop-200", marks=TOO_LOW)]
)
def test_the_estimate_is_within_a_tenth_of_a_laminar_run(name):
    field = load_field(name)
    flow = lb.estimate(field.seal, lb.AIR, field.p_in, field.p_out, field.T_in)
    assert flow.mass_flow == pytest.approx(field.mass_flow, rel=0.1)


@pytest.mark.parametrize("name", LAMINAR)
def test_the_estimates_range_holds_a_laminar_run(name):
    field = load_field(name)
    flow = lb.estimate(field.seal, lb.AIR, field.p_in, field.p_out, field.T_in)
    assert flow.low < field.mass_flow < flow.high
