"""scripts/make_fields.py. The tests that run a case are skipped without OpenFOAM."""

import importlib
import os
import shutil
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
SHORT = "mesh-0.7"
needs_openfoam = pytest.mark.skipif(not shutil.which("rhoSimpleFoam"), reason="needs OpenFOAM")


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return lambda name: importlib.import_module(f"fields.{name}")


def make_fields(*arguments, **environment):
    command = [sys.executable, ROOT / "scripts/make_fields.py", *arguments]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_without_openfoam_it_says_what_to_install(tmp_path):
    done = make_fields("--data", tmp_path, "--runs", tmp_path, PATH=str(tmp_path))
    assert done.returncode == 1
    assert "apt-get install openfoam" in done.stderr
    assert not any(tmp_path.iterdir())


def test_an_unknown_case_is_refused_with_the_names():
    done = make_fields("bok")
    assert done.returncode == 2
    assert "no case is named bok: choose from book," in done.stderr


def test_every_case_is_stored_as_it_is_defined(module):
    tables = [pd.read_csv(ROOT / "data" / name) for name in module("store").TABLES]
    rows = pd.concat(table for table in tables if len(table))
    rows = rows.rename(columns=lambda heading: heading.split()[0]).set_index("name", drop=False)
    cases = module("cases").CASES
    assert sorted(rows.index) == sorted(case.name for case in cases)
    for case in cases:
        assert {name: rows.at[case.name, name] for name in asdict(case)} == asdict(case)
        assert rows.cells[case.name] == len(module("mesh").Mesh(case).row)


@pytest.mark.parametrize("step", [0, 1.5])
def test_the_mesh_fills_the_passage_and_nothing_else(module, step):
    mesh = module("mesh").Mesh(module("cases").Case("trial", step_height=step))
    area = np.sum(np.diff(mesh.x)[mesh.column] * np.diff(mesh.y)[mesh.row])
    teeth, steps = 0.5 * (5 * 4 - 2 * step), 2 * 5 * step
    assert area == pytest.approx(np.ptp(mesh.x) * 4.3 - teeth - steps)


def test_a_folder_that_is_not_a_run_is_left_alone(module, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(module("foam").SolverError, match="not from a run"):
        module("foam").solve(module("cases").CASES[0], tmp_path, print)
    assert (tmp_path / "notes.txt").read_text() == "mine"


@needs_openfoam
def test_an_interrupted_run_goes_on_and_is_compared_with_the_stored_one(module, tmp_path):
    foam, store = module("foam"), module("store")
    case = next(case for case in module("cases").CASES if case.name == SHORT)
    folder, data, rounds = tmp_path / SHORT, tmp_path / "data", []

    def interrupt(state):
        rounds.append(state)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        foam.solve(case, folder, interrupt)
    store.store(case, rounds[0], folder, data)
    assert pd.read_csv(data / "fields/unsettled.csv").name.tolist() == [SHORT]
    assert pd.read_csv(data / "computed_flows.csv").empty
    assert not any(data.glob("fields/*.npz"))

    (folder / "400").mkdir()  # as if the solver had been stopped while writing
    state = foam.solve(case, folder, rounds.append)
    assert [each["steps"] for each in rounds] == list(range(300, state["steps"] + 1, 300))
    assert store.matches(store.differences(case, state, folder, ROOT / "data"))

    store.store(case, state, folder, data)
    assert pd.read_csv(data / "fields/unsettled.csv").empty
    leakier = state | {"mass_flux": 1.005 * state["mass_flux"]}
    assert not store.matches(store.differences(case, leakier, folder, data))
    with np.load(path := data / f"fields/{SHORT}.npz") as stored:
        arrays = dict(stored)
    for spoilt in (1.05 * arrays["v"], np.nan * arrays["v"], arrays["v"][1:]):
        np.savez(path, **arrays | {"v": spoilt})
        assert not store.matches(store.differences(case, state, folder, data))
