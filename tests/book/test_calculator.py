"""The calculator page in Chromium, against ``lb.estimate``."""

import contextlib
import io
import json
import re
from urllib.parse import urlencode

import numpy as np
import pint
import pytest
from PIL import Image
from pypdf import PdfReader

import labynb as lb
from labynb.display.calculator import calculator
from labynb.display.calculator.fields import FLUIDS
from labynb.display.calculator.tracing import as_javascript
from labynb.display.figures import asset
from labynb.fluids import substances

from .harness import tab, visit

PAGE = "chapters/calculator.html"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
SEAL = {"radius": 100, "clearance": 0.3, "teeth": 5, "pitch": 5, "tip_width": 0.5}
BOOK_CASE = SEAL | {"tooth_height": 4, "p_in": 2, "p_out": 1, "T_in": 300}
WEAR_RING = {"radius": 75, "clearance": 0.25, "length": 10, "p_in": 11, "p_out": 1}
LENGTHS = {*SEAL, "tooth_height", "length", "edge_radius", "honeycomb_cell"} - {"teeth"}
TEMPERATURES = {
    "air": (220, 900),
    "gas": (150, 900),
    "steam": (400, 950),
    "saturated-steam": None,
    "nitrogen": (150, 900),
    "CO2": (250, 800),
    "methane": (200, 600),
    "hydrogen": (100, 800),
    "helium": (70, 1200),
    "liquid": None,
    "water": (275, 560),
    "n-dodecane": (270, 500),
}
SHARES = [0.05, 0.55, 0.4]  # of cases with a vacuum, a large drop and a small one
# A word of each of the page's notes, and of Python's for the same thing.
NOTES = {
    "edge radius is": "edge_radius/clearance",
    "honeycomb's cell": "clearance/honeycomb_cell",
    "unusually cold": "°C was meant",
    "doubtful above": "doubtful above",
    "flashes": "flashes",
    "condenses in the pockets": "condenses in the pockets",
    "condense in the jets": "condense in the jets",
    "compressibility factor": "compressibility factor",
    "absolute temperature": "Joule-Thomson",
    "density (rises|falls)": "not incompressible",
}
ENTER_AND_READ = """(entries) => {
    const root = document.querySelector(".lb-calculator");
    const last = Object.keys(entries).at(-1);
    for (const [name, value] of Object.entries(entries)) {
        const control = root.querySelector(`form [name=${name}]`);
        control.value = value;
        if (control.type !== "text" || name === last)
            control.dispatchEvent(new Event("input", { bubbles: true }));
    }
    const text = (selector) => root.querySelector(selector).textContent;
    const outputs = ["mass_flow", "low", "high", "choked"];
    const parts = ["notes", "reasons", "method", "python", "problem"];
    return Object.fromEntries([
        ...outputs.map((name) => [name, text(`output[name=${name}]`)]),
        ...parts.map((name) => [name, text(`[data-part=${name}]`)]),
        ["drawing", root.querySelector("[data-part=drawing]").innerHTML],
    ]);
}"""


def random_case(random, fluid):
    def spread(low, high):
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.4g}")

    case = {"seal": "slot", "fluid": fluid, "radius": spread(15, 600), "clearance": spread(0.02, 1)}
    if random.random() < 0.3:
        case["length"] = spread(0.1, 300)
    else:
        pitch = spread(1, 20)
        case |= {"seal": "labyrinth", "teeth": round(spread(1, 60)), "pitch": pitch}
        case |= {"tip_width": pitch * spread(0.02, 0.9), "tooth_height": spread(0.3, 10)}
        case["edge_radius"] = spread(0.005, 0.2) * (random.random() < 0.3)
        case["honeycomb_cell"] = spread(0.8, 3.2) * (random.random() < 0.3)
    if fluid == "gas":
        case |= {"gas_constant": spread(50, 4200), "gamma": spread(1.05, 1.67)}
        case["viscosity"] = spread(5e-6, 5e-5)
    if fluid == "liquid":
        case |= {"density": spread(500, 13000), "viscosity": spread(1e-4, 3)}
    if TEMPERATURES[fluid]:
        case["T_in"] = spread(*TEMPERATURES[fluid])
    p_in, ratio = (
        spread(0.5, 350),
        random.choice([0, spread(0.01, 1), 1 - spread(1e-5, 1)], p=SHARES),
    )
    return case | {"p_in": p_in, "p_out": p_in * float(ratio)}


def estimate(case):
    """Return Python's estimate and its notes, for a case in mm, bar and K."""
    sizes = {name: 1e-3 * value for name, value in case.items() if name in LENGTHS}
    seal = lb.Labyrinth(teeth=case["teeth"], **sizes) if "teeth" in case else lb.Slot(**sizes)
    name, p_in, T_in = case.get("fluid", "air"), 1e5 * case["p_in"], case.get("T_in")
    with lb.collect_notes() as notes:
        if name == "air":
            fluid = lb.AIR
        elif name == "gas":
            fluid = lb.Gas(case["gas_constant"], case["gamma"], case["viscosity"])
        elif name == "liquid":
            fluid = lb.Liquid(case["density"], case["viscosity"])
        elif name == "saturated-steam":
            fluid = lb.Gas.from_coolprop("steam", p_in, quality=1)
        else:
            kind = lb.Liquid if name in ("water", "n-dodecane") else lb.Gas
            fluid = kind.from_coolprop(name, p_in, T_in)
        return lb.estimate(seal, fluid, p_in, 1e5 * case["p_out"], T_in), " ".join(notes)


def run(python):
    """Return the flow from the Python that the page shows."""
    names = {}
    with lb.collect_notes(), contextlib.redirect_stdout(io.StringIO()):
        exec(python, names)
    return names["flow"]


@pytest.fixture(scope="module")
def desktop(browser, site):
    with tab(browser, site, viewport={"width": 1280, "height": 900}) as (page, faults):
        yield page
        assert faults == []


@pytest.fixture
def opened(desktop, site):
    def open_with(**case):
        desktop.goto(f"{site}{PAGE}?{urlencode(case)}")
        return desktop

    return open_with


def shown(page, **entries):
    return page.evaluate(ENTER_AND_READ, entries)


def grams(page):
    return float(page.locator("output[name=mass_flow]").text_content())


def near(case):
    return pytest.approx(1e3 * estimate(case)[0].mass_flow, rel=0.01)


def message(page, name):
    beside = page.locator(f"form [name={name}]").get_attribute("aria-describedby")
    return page.locator(f"#{beside}").inner_text()


@pytest.fixture(scope="module")
def cases(desktop, site):
    """Return 240 possible cases, each with what the page shows and what Python gives."""
    desktop.goto(site + PAGE)
    desktop.evaluate("history.replaceState = () => {}")  # thousands of addresses would be slow
    random, found = np.random.default_rng(11), []
    for fluid in TEMPERATURES:
        wanted = len(found) + 20
        while len(found) < wanted:
            case = random_case(random, fluid)
            page = shown(desktop, **case)
            try:
                found.append((case, page, *estimate(case)))
            except ValueError:  # the substance has the other phase
                assert page["mass_flow"] == "" and page["problem"], case
    return found


def answered(cases):
    return [each for each in cases if each[1]["mass_flow"]]


@pytest.mark.browser
class TestRandomCases:
    def test_the_flow_and_its_range_are_within_one_per_cent(self, cases):
        assert len(answered(cases)) >= 230
        for case, page, flow, _ in answered(cases):
            for name in ("mass_flow", "low", "high"):
                assert float(page[name]) == pytest.approx(1e3 * getattr(flow, name), 0.01), case
            assert page["choked"] == ("Choked" if flow.choked else "Not choked"), case
            assert "<path" in page["drawing"] and not re.search("NaN|Inf", page["drawing"]), case
        assert 20 < sum(flow.choked for _, _, flow, _ in cases) < 200

    def test_a_case_is_refused_only_beyond_a_table(self, cases):
        for case, page, _, _ in cases:
            assert page["mass_flow"] or "table for" in page["problem"], case

    def test_the_method_reasons_and_notes_are_pythons(self, cases):
        differing = []
        for case, page, flow, notes in answered(cases):
            assert flow.method.startswith(page["method"].split(" It is widened")[0]), case
            # The tables end at saturation, so of wet steam the page says only that it condenses.
            expected = "condenses in the pockets" if "is wet" in notes else notes
            alike = page["reasons"] == "".join(f"{reason}." for reason in flow.reasons) and all(
                bool(re.search(ours, page["notes"])) == bool(re.search(pythons, expected))
                for ours, pythons in NOTES.items()
                if "is wet" not in notes or "pockets" in ours
            )
            differing += [] if alike else [case]
        # An interpolated property may lie just across the threshold of a note.
        assert len(differing) <= 2 and all(FLUIDS[case["fluid"]].substance for case in differing)

    def test_the_python_shown_gives_the_same_answer(self, cases):
        for case, page, flow, _ in answered(cases):
            assert run(page["python"]).mass_flow == pytest.approx(flow.mass_flow, 1e-5), case


@pytest.mark.browser
class TestTheForm:
    @pytest.mark.parametrize(
        ("address", "case"),
        [
            ({}, BOOK_CASE),
            ({"teeth": 9, "clearance": "0,45"}, BOOK_CASE | {"teeth": 9, "clearance": 0.45}),
            ({"units": "celsius", "T_in": "−40"}, BOOK_CASE | {"T_in": 233.15}),
            (WEAR_RING | {"fluid": "Water"}, WEAR_RING | {"fluid": "water", "T_in": 300}),
            (
                WEAR_RING | {"density": 900, "viscosity": 0.1},
                WEAR_RING | {"fluid": "liquid", "density": 900, "viscosity": 0.1},
            ),
        ],
    )
    def test_the_address_opens_a_case(self, opened, address, case):
        assert grams(opened(**address)) == near(case)

    def test_typing_changes_the_answer_and_the_address(self, opened):
        page = opened()
        page.locator("[name=radius]").focus()
        page.keyboard.press("Tab")
        page.keyboard.type("0,6")
        assert grams(page) == near(BOOK_CASE | {"clearance": 0.6})
        page.keyboard.press("Enter")
        page.reload()
        assert grams(page) == near(BOOK_CASE | {"clearance": 0.6})
        page.get_by_role("button", name="Reset").press("Enter")
        page.reload()
        assert grams(page) == near(BOOK_CASE)

    @pytest.mark.parametrize("fluid", ["gas", "liquid"])
    def test_inch_units_agree_with_pint(self, opened, fluid):
        Q = pint.get_application_registry().Quantity
        address = {"units": "inch", "fluid": fluid, "radius": 4, "clearance": 0.002, "length": 2}
        address |= {"p_in": 100, "p_out": 14.7, "viscosity": 0.5}
        if fluid == "gas":
            address |= {"gas_constant": 53.3, "gamma": 1.3, "T_in": 500}
            made = lb.Gas(Q(53.3, "ft*lbf/lb/degR"), 1.3, Q(0.5, "cP"))
        else:
            address["density"] = 55
            made = lb.Liquid(Q(55, "lb/ft**3"), Q(0.5, "cP"))
        seal = lb.Slot(Q(4, "in"), Q(0.002, "in"), Q(2, "in"))
        flow = lb.estimate(seal, made, Q(100, "psi"), Q(14.7, "psi"), Q(500, "degF")).mass_flow
        page = shown(opened(**address))
        assert float(page["mass_flow"]) == pytest.approx(Q(flow, "kg/s").m_as("lb/s"), 0.005)
        assert run(page["python"]).mass_flow == pytest.approx(flow)

    def test_a_change_of_units_keeps_the_case_and_can_be_undone(self, opened):
        page = opened(clearance="0,35")
        before = run(shown(page)["python"]).mass_flow
        page.select_option("[name=units]", "inch")
        assert page.input_value("[name=T_in]") == "80.33"
        assert run(shown(page)["python"]).mass_flow == pytest.approx(before, 1e-4)
        page.select_option("[name=units]", "metric")
        assert page.input_value("[name=clearance]") == "0,35"

    def test_a_liquid_does_not_inherit_a_gass_viscosity(self, opened):
        page = opened(fluid="gas", viscosity="2e-5")
        page.select_option("[name=fluid]", "liquid")
        assert float(page.input_value("[name=viscosity]")) > 1e-3
        page.select_option("[name=fluid]", "gas")
        assert page.input_value("[name=viscosity]") == "2e-5"

    def test_an_impossible_entry_has_a_message_beside_it_and_no_answer(self, opened):
        page = opened(fluid="gas")
        for name, typed, words in [
            *(("clearance", text, "one number") for text in ("", "a", "1,2,3", "3 mm", "1e999")),
            ("clearance", "0", "above zero"),
            ("radius", "-5", "above zero"),
            ("teeth", "2.5", "whole number"),
            ("teeth", "1001", "whole number"),
            ("tip_width", "5", "less than the pitch"),
            ("edge_radius", "-1", "negative"),
            ("gamma", "1", "above 1"),
            ("p_out", "3", "exceed the inlet"),
            ("T_in", "-20", "absolute zero"),
        ]:
            good = page.input_value(f"[name={name}]")
            result = shown(page, **{name: typed})
            assert words in message(page, name)
            assert result["mass_flow"] == result["python"] == "" and "Correct" in result["problem"]
            assert shown(page, **{name: good})["mass_flow"] and message(page, name) == ""

    def test_a_comma_that_may_mark_thousands_is_queried(self, opened):
        page = opened(p_out="1,013")
        assert grams(page) == near(BOOK_CASE | {"p_out": 1.013})
        assert "Read as 1.013" in message(page, "p_out")

    def test_equal_pressures_give_no_flow(self, opened):
        assert grams(opened(p_out=2)) == 0

    def test_steam_below_its_boiling_point_is_refused(self, opened):
        page = opened(fluid="steam", p_in=10, T_in=450)
        assert "453.03" in message(page, "T_in") and shown(page)["mass_flow"] == ""

    @pytest.mark.parametrize(
        "address",
        [
            {"fluid": "CO2", "p_in": 76, "T_in": 306},
            {"fluid": "nitrogen", "p_in": 700},
            {"fluid": "water", "T_in": 260},
            {"fluid": "argon"},
            {"seal": "thread"},
            {"clearance": "1e-300"},
        ],
        ids=str,
    )
    def test_a_case_beyond_the_page_points_to_the_worksheet(self, opened, address):
        page = opened(**address)
        assert shown(page)["mass_flow"] == ""
        assert page.locator(".lb-result a[href='worksheet.html']").is_visible()

    @pytest.mark.parametrize(
        ("address", "words"),
        [
            ({"fluid": "gas", "gas_constant": 18.5}, "molar mass"),
            ({"fluid": "liquid", "density": 0.998}, "specific gravity"),
            ({"fluid": "CO2", "p_in": 200, "p_out": 80, "T_in": 330}, "near its critical point"),
            ({"fluid": "CO2", "p_in": 9, "p_out": 0.5, "T_in": 232}, "may freeze"),
        ],
    )
    def test_a_doubtful_case_has_its_own_note(self, opened, address, words):
        notes = shown(opened(**address))["notes"]
        assert words in notes and ("freeze" in notes) == ("freeze" in words)

    def test_a_misspelt_name_in_the_address_is_reported(self, opened):
        assert "not used: clearence" in shown(opened(clearence=0.5))["notes"]

    @pytest.mark.parametrize("name", ["title", "radius", "fluid", "units", "<mark>name</mark>"])
    def test_markup_in_the_address_stays_text(self, opened, name):
        markup = '"></script><mark>$x$</mark>'
        page = opened(**{name: markup})
        assert page.locator(".lb-calculator").is_visible()
        assert page.locator("mark, .lb-calculator mjx-container").count() == 0
        if name in ("title", "radius"):
            assert page.input_value(f"form [name={name}]") == markup

    def test_the_drawing_is_to_scale(self, opened):
        page = opened(clearance=1, tooth_height=3, tip_width=2, pitch=8)
        land, rotor, passage = (
            page.locator(f".lb-drawing {kind}").nth(n).evaluate("path => path.getBBox().height")
            for kind, n in [(".lb-metal", 1), (".lb-metal", 0), (".lb-fluid", 0)]
        )
        outline = page.locator(".lb-drawing .lb-metal").first.get_attribute("d")
        fronts = [float(x) for x in re.findall(r"H([\d.]+)V", outline)]
        scale = (fronts[1] - fronts[0]) / 8
        assert len(fronts) == 5
        assert (passage / scale, (rotor - land) / scale) == pytest.approx((1 + 3, 3), 1e-3)

    @pytest.mark.parametrize("paper", ["A4", "Letter"])
    def test_the_fullest_sheet_prints_on_one_page(self, opened, paper):
        case = {"fluid": "CO2", "p_in": 200, "p_out": 20, "T_in": 400, "radius": 9, "clearance": 1}
        case |= {"pitch": 3, "tooth_height": 2, "edge_radius": 0.5, "honeycomb_cell": 1}
        page = opened(**case, title="Balance piston, drawing 7 " * 5)
        result, margin = shown(page), dict.fromkeys(["top", "bottom", "left", "right"], "15mm")
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format=paper, margin=margin))).pages
        text = re.sub(r"\s", "", sheet.extract_text(extraction_mode="plain")).replace("ﬂ", "fl")
        wanted = ["Balance piston", "Carbon dioxide", "200 bar", "to scale", "Martin's equation"]
        wanted += ["compressibility", "lb.estimate(", f"labynb {lb.__version__}"]
        for words in [*wanted, result["mass_flow"], result["low"], result["high"]]:
            assert words.replace(" ", "").lower() in text.lower()
        assert "Sharingacase" not in text

    def test_on_a_phone_from_disk_the_answer_stays_in_view(self, browser, book):
        with tab(browser, book.as_uri(), **PHONE) as (page, faults):
            visit(page, f"{(book / PAGE).as_uri()}?teeth=7")
            page.locator("[name=T_in]").fill("400")
            page.locator("[name=T_in]").evaluate("e => e.scrollIntoView({behavior: 'instant'})")
            answer, field = (
                page.locator(each).bounding_box() for each in (".lb-result", "[name=T_in]")
            )
            assert 0 <= answer["y"] < field["y"] - answer["height"]
            assert page.evaluate("document.documentElement.scrollWidth") == 390
            page.reload()
            assert grams(page) == near(BOOK_CASE | {"teeth": 7, "T_in": 400})
            assert faults == []

    def test_in_dark_mode_the_form_stands_on_the_dark_page(self, browser, site):
        with tab(browser, site, color_scheme="dark") as (page, _):
            page.goto(site + PAGE)
            picture = Image.open(io.BytesIO(page.locator(".lb-calculator form").screenshot()))
            greys = np.asarray(picture.convert("L"))
            assert np.median(greys) < 50 and greys.max() > 180

    def test_with_scripts_off_the_books_seal_shows(self, browser, site):
        with tab(browser, site, java_script_enabled=False) as (page, _):
            page.goto(site + PAGE)
            text = page.locator("article.bd-article").inner_text()
            assert f"{1e3 * estimate(BOOK_CASE)[0].mass_flow:.3g}" in text
            assert "needs a browser that runs scripts" in text
            assert not page.locator("[name=radius]").is_visible()


def test_an_export_gets_a_picture_and_the_answer():
    forms = calculator()._repr_mimebundle_()
    assert forms["image/png"]
    assert f"{1e3 * estimate(BOOK_CASE)[0].mass_flow:.3g} g/s" in forms["text/plain"]


def test_a_formula_that_branches_is_refused():
    with pytest.raises(TypeError, match="branches"):
        as_javascript(lambda x: x if x > 0 else -x)


def test_the_stored_tables_hold_coolprops_values():
    stored = json.loads(asset("calculator/fluids.json"))["tables"]
    assert stored.keys() == {fluid.substance for fluid in FLUIDS.values()} - {""}
    for name, table in stored.items():
        for row in range(0, len(table["log_p"]), 4):
            first, last, p = (table[key][row] for key in ("first", "last", "log_p"))
            T = np.exp(first + (last - first) * np.array(table["shares"][1:-1]))
            state = substances.state(substances.identify(name), np.exp(p), T)
            for quantity in ("density", "viscosity"):
                values = np.exp(table["values"][f"log_{quantity}"][row][1:-1])
                assert values == pytest.approx(getattr(state, quantity), 5e-4), name
