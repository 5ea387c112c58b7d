"""Whatever a file holds, the reader gives the numbers in it or a ValueError."""

import csv
import io
import re

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from labynb.studies.comparison import compare

pytestmark = pytest.mark.filterwarnings("ignore::labynb.studies.riglog.LogWarning")
quick = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
scraps = st.text(max_size=6) | st.text('0123456789.,;-+eE"\t\n\r []()#°µgmPa\x00\x1b', max_size=8)


def read_or_refuse(read, content):
    try:
        return read(content)
    except ValueError as error:
        assert type(error) is ValueError
        assert all(line.isprintable() for line in str(error).split("\n"))
        assert re.match(r"Row \d+|The |This |No header|Several", str(error))
        return None


@quick
@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04", b"sep="]), st.binary())
def test_any_bytes(read, start, rest):
    assert read_or_refuse(read, start + rest) is None


@quick
@given(st.lists(st.tuples(st.integers(0, 240), st.integers(0, 5), scraps), min_size=1, max_size=3))
def test_any_slip_of_the_keyboard(read, clean, slips):
    for at, length, scrap in slips:
        clean = clean[:at] + scrap + clean[at + length :]
    if log := read_or_refuse(read, clean):
        assert "martin" in compare(log, models="martin").report()


@quick
@given(st.integers(1, 3), st.integers(0, 9), scraps | st.floats().map(repr))
def test_a_changed_cell_is_read_or_its_row_is_named(read, clean, row, column, cell):
    rows = [line.split(",") for line in clean.splitlines()]
    rows[row][column] = cell
    csv.writer(saved := io.StringIO()).writerows(rows)
    try:
        log = read(saved.getvalue())
    except ValueError as error:
        assert re.search(rf"Row {row + 1}, column|is ambiguous", str(error))
    else:
        assert compare(log, models=["martin", "egli", "han"]).summary().shape == (3, 5)
        assert len(log.rows) == 3


@settings(quick, max_examples=25)
@given(st.integers(0, 4000), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook(read, clean, assert_clean, at, damage):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in clean.splitlines():
        book.active.append(line.split(","))
    book.save(saved)
    data = saved.getvalue()
    if log := read_or_refuse(read, data[:at] + damage + data[at + len(damage) :]):
        assert_clean(log)


@quick
@given(
    # Each ends in 3, so that none is an instrument's code such as 999.99.
    pressures=st.lists(
        st.integers(20, 10**8).map(lambda n: (10 * n + 3) / 100), min_size=1, max_size=4
    ),
    places=st.sampled_from([2, 3, 4]),
    marks=st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
    delimiter=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    order=st.permutations(range(7)),
)
def test_numbers_come_back_however_they_were_saved(
    read, pressures, places, marks, delimiter, encoding, order
):
    def typed(value):
        return f"{value:,.{places}f}".translate({ord(","): marks[0], ord("."): marks[1]})

    header = "radius [mm],clearance [µm],length [m],p_in [Pa],p_out [Pa],T_in [°C],mass_flow [g/s]"
    rows = [header.split(",")] + [
        list(map(typed, [75, 1250, 0.25, p, 1, 20, 9])) for p in pressures
    ]
    writer = csv.writer(saved := io.StringIO(), delimiter=delimiter)
    writer.writerows([row[i] for i in order] for row in rows)
    log = read(saved.getvalue().encode(encoding))
    assert list(log.p_in) == pressures
    assert log.seal.clearance == pytest.approx(1.25e-3)
