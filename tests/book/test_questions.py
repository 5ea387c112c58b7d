"""Questions, answer boxes and folds work by keyboard, offline, in the site and in JupyterLab."""

import pytest

from . import harness, sample

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def sample_book(tmp_path_factory):
    return sample.built_book(tmp_path_factory.mktemp("book"))


@pytest.fixture(scope="module", params=["site", "jupyterlab"])
def page(request, browser, sample_book):
    if request.param == "jupyterlab":
        with harness.jupyterlab(browser, sample_book / "chapters/chain.ipynb") as page:
            page.locator(".lb-answer").nth(4).wait_for()
            yield page
    else:
        with harness.tab(browser, "file://", offline=True) as (page, faults):
            harness.visit(page, (sample_book / "_build/html/chapters/chain.html").as_uri())
            yield page
            assert faults == []


def test_no_answer_shows_at_first(page):
    shown = page.inner_text("body")
    assert "Four teeth pass" in shown and "Exercise 2.5" in shown
    for secret in ["44.7", "np.sqrt(5)", "Wrong(", "Drops shrink", "Use Eq."]:
        assert secret not in shown


def test_a_wrong_choice_is_told_why(page):
    question = page.locator(".lb-question").first
    question.locator("button").first.focus()
    page.keyboard.press("Enter")
    assert question.get_by_role("status").inner_text() == "Not right. Take the root."
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert question.get_by_role("status").inner_text() == "Right. By the law."


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("70.7", "Right."),
        ("71,0 %", "Right."),
        ("7.07x10^1", "Right."),
        ("50", "Not right. 50 is too low."),
        ("0.707", "check the units"),
        ("-70.7", "Check the sign."),
        ("mad", "Type a number"),  # each letter is a shortcut of JupyterLab's
    ],
)
def test_a_typed_answer_is_marked(page, typed, verdict):
    box = page.locator(".lb-answer").first
    box.locator("input").focus()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type(typed)
    page.keyboard.press("Enter")
    assert box.locator("input").input_value() == typed
    assert verdict in box.get_by_role("status").inner_text()


def test_a_solution_opens_when_asked(page):
    solution = page.locator("details.solution").first
    solution.locator("summary").first.focus()
    page.keyboard.press("Space")
    assert "The share is 70.7%" in solution.inner_text()


def test_a_link_leads_to_its_equation(page):
    page.locator("a:visible", has_text="Eq. 2.2").first.click()
    page.wait_for_function(
        """() => {
            const { top, bottom } = document.querySelector(".key-result").getBoundingClientRect();
            return bottom > 0 && top < innerHeight / 2;
        }"""
    )
