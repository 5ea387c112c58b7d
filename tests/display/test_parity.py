import numpy as np
import pytest

import labynb as lb
from labynb.display import axes, draw_parity, figure
from labynb.display.parity import parity_panel, parity_plot
from labynb.studies import rigs
from labynb.studies.calibration import calibrate
from labynb.studies.comparison import compare


def test_predictions_stand_over_measurements_in_grams_on_equal_axes():
    ax, flows = axes(), (np.array([0.01, 0.02]), {"martin": np.array([0.03, 0.04])})
    draw_parity(ax, *flows)
    assert ax.lines[-1].get_xydata().tolist() == [[10, 30], [20, 40]]
    assert ax.get_xlim() == ax.get_ylim()
    assert 'data-text="martin"' in figure(parity_panel(*flows))._repr_html_()


def test_missing_points_are_owned_up_to():
    unsolved = compare(rigs.air_slot(), options={"joachimiak": {"correction": 0}})
    assert "missing for joachimiak" in parity_plot(unsolved)._repr_html_()
    slot, p_in = lb.Slot(0.1, 1e-3, 0.1), np.linspace(1.01e5, 1.1e5, 2500)
    many = compare(rigs.Rig(slot, lb.AIR, p_in, 1e5, 300, p_in * 1e-6), models="han")
    assert "One test in every 3 is drawn" in parity_plot(many)._repr_html_()


def test_a_calibration_shows_its_left_out_predictions():
    fit = calibrate(rigs.water_slots())
    assert fit.left_out.bias > 0.03 > fit.fitted.bias
    assert f"calibrated on the other tests {fit.left_out.bias:+.0%}" in repr(parity_plot(fit))


def test_bad_arguments():
    with pytest.raises(ValueError, match="result must be"):
        parity_plot(rigs.air_slot())
    with pytest.raises(ValueError, match="band must be"):
        parity_plot(compare(rigs.water_slots()), band=10)
