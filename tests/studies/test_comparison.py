import dataclasses
import math
import statistics
import sys

import numpy as np
import pytest

import labynb as lb
from labynb.cli import main
from labynb.studies import rigs, sweeps
from labynb.studies.comparison import Score, compare
from labynb.studies.tables import load_table, table_path

EXAMPLE = table_path("example_labyrinth")


@pytest.fixture
def save(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "log.csv").write_text(text, encoding=encoding)
        return path

    return save


def with_column(heading, cell):
    header, *rows = EXAMPLE.read_text().splitlines()
    return "\n".join([f"{header},{heading}", *(f"{row},{cell}" for row in rows)])


def test_the_statistics():
    score = Score(np.ones(4), np.array([0.1, np.nan, -0.5, 0.1]))
    assert (score.scored, score.unsolved, score.worst) == (3, 1, -0.5)
    assert (score.bias, score.scatter, score.rms) == pytest.approx((-0.1, 0.12**0.5, 0.3))
    assert math.isnan(Score(np.ones(1), np.array([0.1])).scatter)


def test_hans_errors_are_those_of_his_table_3():
    published = [75 / 31 - 1, 80 / 34 - 1, 107 / 43 - 1, 136 / 35 - 1, 145 / 42 - 1]
    result = compare(EXAMPLE)
    assert list(result.scores) == list(lb.models_for(result.rig.seal, lb.AIR))
    assert list(compare(EXAMPLE, with_estimate=True).scores) == ["estimate", *result.scores]
    assert result.scores["han"].error == pytest.approx(published, abs=0.02)
    expected = [5, 0, statistics.mean(published), statistics.stdev(published), published[3]]
    found = result.summary().loc["han"].to_numpy() / [1, 1, 100, 100, 100]
    assert found == pytest.approx(expected, abs=0.02)
    assert "Mach number" in result.scores["han"].notes[0]
    assert list(result.table().index) == [2, 3, 4, 5, 6]
    assert result.table()["han error [%]"].to_numpy() / 100 == pytest.approx(published, abs=0.02)


def test_options_reach_their_model_and_unsolved_tests_are_counted():
    result = compare(
        rigs.air_slot(), models="Joachimiak", options={"joachimiak": {"correction": 0}}
    )
    score = result.scores["joachimiak"]
    assert (score.scored, score.unsolved) == (6, 3)  # as in the paper's Table 1
    assert score.error[0] == pytest.approx(0.1820 / 0.2554 - 1, abs=0.01)
    assert score.notes


def test_blocks_change_no_flow_and_do_not_multiply_the_notes(monkeypatch):
    for rig in (rigs.air_labyrinth(), rigs.water_slots()):
        whole = compare(rig).scores
        with monkeypatch.context() as patch:
            patch.setattr(sweeps, "BLOCK", 1)
            for name, score in compare(rig).scores.items():
                assert score.predicted == pytest.approx(whole[name].predicted, rel=1e-9)
                assert len(score.notes) == len(whole[name].notes)


def test_rotation_is_used_or_said_to_be_ignored(save):
    still, turning = compare(EXAMPLE), compare(save(with_column("rotor_speed [rpm]", 20_000)))
    assert "rotor_speed is ignored" in turning.scores["martin"].notes[0]
    direct = lb.marching.leakage
    with lb.collect_notes():
        expected = direct(*still.rig.inputs, rotor_speed=20_000 * math.pi / 30).mass_flow
    assert turning.scores["marching"].predicted == pytest.approx(expected)
    assert np.all(expected < 0.99 * still.scores["marching"].predicted)


@pytest.mark.parametrize(
    "heading", ["wedge_angle [deg]", "slant_angle [deg]", "honeycomb_cell [mm]"]
)
def test_a_model_says_which_dimension_it_ignores(save, heading):
    scores = compare(save(with_column(heading, 2)), models=["martin", "marching"]).scores
    ignored = f"{heading.split()[0]} is ignored"
    assert ignored in str(scores["martin"].notes)
    assert ignored not in str(scores["marching"].notes)


def test_inches_and_psi_give_the_same_report(save):
    log = load_table("example_labyrinth")
    for old, new, size in (("[mm]", "(in)", 25.4), ("[kPa]", "(psi)", 6.894757293)):
        for heading in log.filter(like=old):
            log[heading.replace(old, new).replace("_", " ").title()] = log.pop(heading) / size
    assert compare(save(log.to_csv(index=False))).report() == compare(EXAMPLE).report()


def test_a_model_that_refuses_a_test_names_its_row():
    options = {"egli": {"discharge": [0.7, 0.7, -1, 0.7, 0.7]}}
    with pytest.raises(ValueError, match="^Row 4, egli: discharge must be greater"):
        compare(EXAMPLE, options=options)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"models": "fanno"}, "fanno is not for this seal"),
        ({"models": "martyn"}, "Did you mean 'martin'"),
        ({"models": []}, "No model"),
        ({"options": {"egly": {}}}, "Did you mean 'egli'"),
        ({"options": {"egli": 0.7}}, "options must"),
        ({"options": {"egli": {"dischage": 1}}}, "^egli: .*no argument 'dischage'"),
        ({"fluid": "water"}, "a Rig was given"),
        ({"fluids": "water"}, "Did you mean 'fluid'"),
    ],
)
def test_bad_arguments(keywords, message):
    with pytest.raises(ValueError, match=message):
        compare(rigs.air_labyrinth(), **keywords)


def test_a_rig_needs_one_flow_for_each_test():
    with pytest.raises(ValueError, match="no measured flows"):
        compare(rigs.thors("3C"))
    with pytest.raises(ValueError, match="one flow for each test"):
        compare(dataclasses.replace(rigs.air_slot(), measured=np.array([0.2])))


def test_a_wrong_unit_is_hinted_at(save):
    assert "factor of ten" not in compare(EXAMPLE).report()
    assert "factor of ten" in compare(save(EXAMPLE.read_text().replace("g/s", "kg/s"))).report()


def test_a_users_text_stays_text(save):
    hostile = "<script>x</script> $a$ \\(b\\) \x1b[2J\u202e"
    table = compare(save(with_column(hostile, hostile)), models="martin").table()
    for frame in (table, table.head(2), table.T):
        shown = frame._repr_html_()
        assert "&lt;script&gt;" in shown
        for raw in ("<script", "$a$", "\\(", "\x1b", "\u202e"):
            assert raw not in shown
    assert "\x1b" not in repr(table)


def test_the_command_gives_one_report_however_the_log_was_saved(save, capsys):
    assert main(["compare", str(EXAMPLE)]) == 0
    clean = capsys.readouterr()
    assert clean == (compare(EXAMPLE, with_estimate=True).report() + "\n", "")
    # Martin's equation by hand gives errors of +5.7, +5.4, +2.8, -6.4 and -14.7 per cent.
    assert "martin 5 0 -1.4% 8.9% -14.7%" in " ".join(clean.out.split())
    text = with_column("No\x1bte", "ok").replace(",", ";").replace(".", ",").replace("degC", "°C")
    assert main(["compare", str(save("Title\n\n" + text, "utf-16"))]) == 0
    assert capsys.readouterr() == (clean.out, "labynb: Columns not used: No\\x1bte.\n")


def test_the_commands_options(save, capsys):
    path = save(EXAMPLE.read_text().replace("kPa", "kPag"))
    options = ["--fluid", "argon", "--atmosphere", "0.9 bar", "--model", "martin", "--decimal", "."]
    assert main(["compare", str(path), *options]) == 0
    expected = compare(path, fluid="argon", atmosphere=9e4, models="martin")
    assert capsys.readouterr().out == f"{expected}\n"


def test_the_command_reports_a_fault_and_no_scores(save, capsys):
    assert main(["compare", str(save(EXAMPLE.read_text().replace("89.6", "n/a", 1)))]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert err.startswith("labynb: Row 3, column 'p_out [kPa]'")


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, capsys, terminal):
    monkeypatch.setattr(sweeps, "BLOCK", 2)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    compare(EXAMPLE, models="martin")
    err = capsys.readouterr().err
    assert "\rmartin: 40%" in err and err.endswith(" \r") if terminal else not err


def test_a_model_may_be_given_as_itself_or_by_name():
    assert list(compare(EXAMPLE, models=lb.egli).scores) == ["egli"]
    assert list(compare(EXAMPLE, models=[lb.marching, "Martin"]).scores) == ["marching", "martin"]
    with pytest.raises(ValueError, match="model=3 is not known"):
        compare(EXAMPLE, models=3)


def test_a_wear_ring_is_met_by_the_estimate_and_han_has_his_note(save, capsys):
    # Synthetic: each speed's drop is Blasius friction and 1.5 velocity heads, in water at 20 °C.
    speed = np.array([14.0, 17.0, 20.0, 22.0])
    friction = 0.316 * (998.2 * speed * 1e-3 / 1.002e-3) ** -0.25 * 20
    p_in, flow = 1e5 + (1.5 + friction) * 998.2 * speed**2 / 2, 998.2 * speed * 3.149e-4
    lines = [f"100,0.5,20,{p:.0f},100000,20,{m:.4f}" for p, m in zip(p_in, flow, strict=True)]
    header = "radius [mm],clearance [mm],length [mm],p_in [Pa],p_out [Pa],T_in [C],mass_flow [kg/s]"
    path = save("\n".join([header, *lines]))
    scores = compare(path, fluid="water", with_estimate=True).scores
    assert abs(scores["estimate"].worst) < 0.002 and not scores["estimate"].notes
    assert scores["han"].bias > 1 and "ideal nozzle" in scores["han"].notes[0]
    assert main(["compare", str(path), "--fluid", "water"]) == 0
    assert "holds 4 of 4 measured flows" in capsys.readouterr().out


def test_the_estimates_range_is_scored_test_by_test(monkeypatch):
    monkeypatch.setattr(sweeps, "BLOCK", 2)
    rig = rigs.air_labyrinth()
    flow = lb.estimate(*rig.inputs)
    edges = np.where([0, 0, 0, 1, 1], flow.high, flow.low) * [0.99, 1.01, 1.1, 0.99, 1.01]
    result = compare(dataclasses.replace(rig, measured=edges), models=[lb.estimate, "martin"])
    assert result.scores["estimate"].in_range.tolist() == [False, True, True, True, False]
    assert result.scores["martin"].in_range is None
    assert "holds 3 of 5" in result._repr_html_()


def test_the_estimate_says_what_it_ignores(save):
    for heading in ("wedge_angle [deg]", "rotor_speed [rpm]"):
        notes = compare(save(with_column(heading, 20)), models="estimate").scores["estimate"].notes
        assert f"{heading.split()[0]} is ignored" in notes[0]
