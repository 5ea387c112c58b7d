import re

import pytest

from labynb.display import Question, Right, Wrong, answer, quiz


def test_no_output_shows_an_answer():
    first = quiz(Question("Which?", Right("A", "Secret."), Wrong("B", "Secret too.")))
    second = quiz(Question("Which?", Wrong("A", "Other."), Right("B", "Other too.")))
    for one, other in [(first, second), (answer("Flow", 0.8125), answer("Flow", 17))]:
        assert repr(one) == repr(other)
        assert len({re.sub('data-key=".*?"', "", x._repr_html_()) for x in (one, other)}) == 1


@pytest.mark.parametrize(
    "choices",
    [
        [Right("A", "Yes.")],
        [Wrong("A", "No."), Wrong("B", "No.")],
        [Right("A", "Yes."), Right("B", "Yes."), Wrong("C", "No.")],
        [Right("A", "Yes."), Wrong("B", " ")],
        [Right("A", "Yes."), "B"],
    ],
)
def test_a_question_needs_one_right_choice_and_reasons(choices):
    with pytest.raises(ValueError, match="Which"):
        Question("Which?", *choices)


@pytest.mark.parametrize(("value", "tolerance"), [(float("nan"), 0.02), (1, 2), (1, -0.1)])
def test_an_answer_that_cannot_be_checked_is_refused(value, tolerance):
    with pytest.raises(ValueError, match="Flow"):
        answer("Flow", value, tolerance=tolerance)
