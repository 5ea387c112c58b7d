"""The calculator's markup, and the facts that its scripts take from the package."""

import json
from collections.abc import Mapping
from html import escape
from typing import Any

import labynb
from labynb.correlations import edge, land
from labynb.display.calculator import fields, formulas
from labynb.display.figures import Html, Readout, asset, figure
from labynb.display.section import draw_seal
from labynb.display.text import as_html
from labynb.fluids import AIR, departures
from labynb.inputs import MAX_TEETH
from labynb.models import case, slips
from labynb.models.recommended import call, spread
from labynb.seals import Labyrinth, Slot

_SCRIPTS = ("numbers", "fluids", "solve", "drawing", "sheet", "form")


def calculator() -> Html:
    """Show the calculator. Where scripts do not run, its opening case shows in its place."""
    still = _still()
    source = " ".join(asset(f"calculator/{name}.js") for name in _SCRIPTS)
    script = (
        f"(() => {{ const FORMULAS = {formulas.script()}; const FACTS = {json.dumps(_facts())}; "
        f"const PROPERTIES = {asset('calculator/fluids.json')}; {source} }})();"
    )
    markup = (
        f"<style>{asset('calculator/page.css')}</style>"
        f'<div class="lb-calculator-still">{still._repr_html_()}</div>{_form()}'
        f"<script>{script}</script>"
    )
    return Html(markup, repr(still), still._others)


def _still() -> Html:
    opening = {
        name: float(field.opening) * fields.UNITS["metric"][field.quantity].size
        for name, field in fields.FIELDS.items()
    }
    seal = Labyrinth(**{name: opening[name] for name in fields.SEALS["labyrinth"]})
    flow = call.estimate(seal, AIR, *(opening[name] for name in fields.CONDITIONS))
    caption = (
        "The calculator needs a browser that runs scripts. Here is its answer for the book's seal: "
        "radius {radius} mm, clearance {clearance} mm, {teeth} teeth, pitch {pitch} mm, tip width "
        "{tip_width} mm and tooth height {tooth_height} mm, with air from {p_in} bar and {T_in} K "
        "to {p_out} bar. For another seal, use the worksheet."
    ).format_map({name: field.opening for name, field in fields.FIELDS.items()})
    return figure(
        lambda ax: draw_seal(ax, seal, dimensions=True),
        Readout("Estimated leakage", 1e3 * flow.mass_flow, "g/s"),
        Readout("Range", f"{1e3 * flow.low:.3g} to {1e3 * flow.high:.3g} g/s"),
        Readout("Choked", flow.choked),
        caption=caption,
        alt=f"The book's seal in section, which leaks about {1e3 * flow.mass_flow:.3g} g/s.",
    )


def _facts() -> dict[str, Any]:
    def plain(table: Mapping[str, Any]) -> dict[str, Any]:
        return {name: entry._asdict() for name, entry in table.items()}

    return {
        "version": labynb.__version__,
        "units": {system: plain(units) for system, units in fields.UNITS.items()},
        "fields": plain(fields.FIELDS),
        "fluids": plain(fields.FLUIDS),
        "seals": fields.SEALS,
        "liquidViscosity": fields.LIQUID_VISCOSITY,
        "air": {"gas_constant": AIR.gas_constant, "gamma": AIR.gamma},
        "methods": {
            kind.__name__.lower(): {
                "gas": call.describe(kind, True),
                "liquid": call.describe(kind, False),
            }
            for kind in (Labyrinth, Slot)
        },
        "doubts": {name: doubt.reason for name, doubt in spread.DOUBTS.items()},
        "mostTeeth": MAX_TEETH,
        "coldest": case.COLDEST,
        "widestShare": slips.WIDEST_SHARE,
        "idealAir": slips.IDEAL_AIR,
        "leastGasConstant": slips.LEAST_GAS_CONSTANT,
        "leastDensity": slips.LEAST_DENSITY,
        "gasViscosity": slips.GAS_VISCOSITY,
        "roundest": edge.ROUNDEST,
        "chartedGaps": land.CHARTED_GAPS,
        "drift": departures.CHANGE_TOLERANCE,
        "stations": departures.STATIONS,
    }


def _row(name: str, label: str, control: str) -> str:
    return (
        f'<div class="lb-field" data-field="{name}"><label><span>{label}</span>{control}</label>'
        '<div class="lb-message" aria-live="polite"></div></div>'
    )


def _inputs(group: Mapping[str, fields.Field]) -> str:
    return "".join(
        _row(
            name,
            as_html(f"{field.label} {field.symbol}".strip()),
            f'<input name="{name}" type="text" inputmode="decimal" spellcheck="false">'
            '<span class="lb-unit"></span>',
        )
        for name, field in group.items()
    )


def _select(name: str, label: str, options: Mapping[str, str]) -> str:
    listed = "".join(
        f'<option value="{key}">{escape(text)}</option>' for key, text in options.items()
    )
    return _row(name, label, f'<select name="{name}">{listed}</select>')


def _form() -> str:
    systems = {
        system: ", ".join(units[each].label for each in ("length", "pressure", "temperature"))
        for system, units in fields.UNITS.items()
    }
    kinds = {"labyrinth": "Straight labyrinth", "slot": "Plain slot (bush, wear ring)"}
    return asset("calculator/page.html").format(
        units=_select("units", "Units", systems),
        title=_row("title", "Title", '<input name="title" maxlength="120" placeholder="Optional">'),
        seal=_select("seal", "Kind", kinds) + _inputs(fields.SEAL),
        fluid=_select("fluid", "Fluid", {key: each.label for key, each in fields.FLUIDS.items()})
        + _inputs(fields.PROPERTIES),
        conditions=_inputs(fields.CONDITIONS),
    )
