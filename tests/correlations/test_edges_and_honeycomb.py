"""The fits, against points of Zimmermann and Wolff's charts as CalculiX tabulates them."""

import numpy as np
import pytest

import labynb as lb
from labynb.correlations import edge, land


@pytest.mark.parametrize(
    ("fit", "at", "chart", "worst"),
    [
        (edge.straight, [0, 0.05, 0.1, 0.2, 0.4], [1, 1.025, 1.10, 1.12, 1.127], 0.0235),
        (edge.stepped, [0, 0.05, 0.1, 0.2, 0.4], [1, 1.10, 1.20, 1.31, 1.37], 0.005),
        (land.zimmermann, [0.05, 0.06, 0.1, 0.2, 0.4], [1.971, 1.40, 1.20, 0.915, 0.88], 0.11),
    ],
)
def test_a_fit_misses_its_chart_by_no_more_than_it_says(fit, at, chart, worst):
    assert fit(np.array(at)) == pytest.approx(chart, rel=worst)


@pytest.mark.parametrize(
    ("fit", "beyond", "held"),
    [
        (edge.straight, 3.0, 1.12952),
        (edge.stepped, 0.41, 1.37356),
        (land.zimmermann, 0.01, 1.8431),
        (land.zimmermann, 2.0, 0.87831),
    ],
)
def test_a_fit_is_held_at_the_end_of_its_chart(fit, beyond, held):
    with pytest.warns(lb.RangeWarning, match="end of the range is used"):
        assert fit(beyond) == pytest.approx(held, rel=1e-5)
