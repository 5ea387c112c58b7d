"""The worksheet must run whatever kind of seal and fluid the reader types into it."""

import json
import re
from pathlib import Path

import pytest

import labynb as lb

Slider = pytest.importorskip("labynb.display").Slider
pytest.importorskip("CoolProp")

NOTEBOOK = Path(__file__).parents[1] / "chapters" / "worksheet.ipynb"
CELLS = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
TEXT = "".join(line for cell in CELLS if cell["cell_type"] == "markdown" for line in cell["source"])
SUGGESTED = re.findall(r"^(?:seal|fluid|options) = .*$", TEXT, flags=re.MULTILINE)
WATER = "fluid = lb.Liquid(998, 1e-3); T_in = None"


def two_settings(label, values, default, **keywords):
    """Stand in for Slider, to keep the explorer quick."""
    return Slider(label, [default, values[-1]], default=default, **keywords)


def test_the_page_suggests_seals_fluids_and_options():
    assert {line.split()[0] for line in SUGGESTED} == {"seal", "fluid", "options"}


@pytest.mark.parametrize(
    "typed",
    [
        *SUGGESTED,
        f"{WATER}; seal = lb.Slot(0.1, 0.5e-3, 0.2)",
        f"{WATER}; seal = seal.replace(radius=lb.PerTooth([0.1, 0.101, 0.102, 0.103, 0.104]))",
        "seal = seal.replace(teeth=1); p_out = 0",
        "seal = seal.replace(pitch=0.6e-3); p_out = p_in",
        "fluid = lb.Gas.from_coolprop('steam', 10e5, quality=1); p_in = 10e5; T_in = None",
    ],
)
def test_the_worksheet_runs(typed):
    names = run_with(typed)
    assert list(names["answers"].index) == list(lb.models_for(names["seal"], names["fluid"]))
    assert (names["answers"]["mass_flow"] >= 0).any()
    assert 0 <= names["best"].low <= names["best"].mass_flow <= names["best"].high


def test_a_wear_ring_leads_with_the_estimate_and_han_has_his_note():
    names = run_with(f"{WATER}; seal = lb.Slot(0.075, 0.25e-3, 0.01); p_in = Q(11, 'bar')")
    assert names["report"][0] == ("Leakage", "3.67 kg/s")
    assert "single ideal nozzle" in " ".join(names["notes"])


def test_a_temperature_in_celsius_is_a_caution_beside_the_estimate():
    assert "°C was meant" in dict(run_with("T_in = 20")["report"])["Caution"]


def test_the_pockets_are_shown_with_their_notes(capsys):
    lines = [line for line in SUGGESTED if "0.101" in line or "honeycomb" in line]
    run_with("\n".join(lines[:-1]))
    assert "outside its physical range" in " ".join(capsys.readouterr().out.split())
    assert "physical range" not in " ".join(run_with("\n".join(lines))["doubts"])


def test_options_for_a_model_that_does_not_apply_are_a_caution():
    names = run_with("options = {'fanno': {'friction_multiplier': 2}}")
    assert "fanno are not used" in dict(names["report"])["Caution"]


def test_a_long_seal_is_drawn_in_part_with_the_sizes_of_the_whole():
    names = run_with("seal = seal.replace(teeth=12, pitch=lb.PerTooth([5e-3] * 10 + [7e-3]))")
    assert names["part"].teeth == 8 and "8 of its 12" in names["extent"]
    assert {"$R_s$ = 100 mm", "$s$ = 5 to 7 mm"} < set(names["sizes"])


def test_the_worksheet_exported_to_latex_holds_its_figures_and_numbers():
    nbconvert, nbformat = pytest.importorskip("nbconvert"), pytest.importorskip("nbformat")
    notebook = nbformat.read(NOTEBOOK, 4)
    nbconvert.preprocessors.ExecutePreprocessor(kernel_name="python3").preprocess(notebook)
    # Only the prose needs pandoc. With no code either, every number comes from an output.
    exporter = nbconvert.LatexExporter(exclude_markdown=True, exclude_input=True)
    latex, resources = exporter.from_notebook_node(notebook)
    images = re.findall(r"\\adjustimage{.*}{(.*\.png)}", latex)
    assert len(images) == 3 and all(len(resources["outputs"][name]) > 5_000 for name in images)
    # The estimate and Martin's flow are those worked by hand in their chapters.
    for row in (r"Leakage +39\.8 g/s", r"Range +32 to 58 g/s", r"martin +46\.70", r"5 +1\.0000"):
        assert re.search(row, latex)
    assert "IPython.core" not in latex and "object at 0x" not in latex


def run_with(typed):
    names = {}
    for cell in CELLS:
        if cell["cell_type"] == "code":
            source = "".join(cell["source"])
            exec(source + "\n" + typed if "TYPE YOUR SEAL HERE" in source else source, names)
            names["Slider"] = two_settings
    return names
