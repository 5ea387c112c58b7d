"""The ``labynb`` command. Each subcommand imports what it needs, so that ``--help`` is quick."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from labynb import __version__


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand. The status is 0 on success, 1 on a failed check and 2 on bad input."""
    parser = argparse.ArgumentParser(
        prog="labynb", description="Leakage through labyrinth and slotted seals."
    )
    parser.add_argument("--version", action="version", version=f"labynb {__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for add in (_add_reproduce, _add_compare, _add_book):
        add(commands)
    arguments = parser.parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a narrow code page must not stop a report
    try:
        return arguments.run(arguments)
    except (ValueError, OSError, ImportError) as error:
        print(f"labynb: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _add_reproduce(commands: Any) -> None:
    parser = commands.add_parser("reproduce", help="recompute the published tables")
    parser.add_argument("--rows", action="store_true", help="print every row, not only the worst")
    parser.set_defaults(run=_reproduce)


def _reproduce(arguments: argparse.Namespace) -> int:
    from labynb.studies import scoreboard

    checks = scoreboard.reproduce()
    print(scoreboard.report(checks, rows=arguments.rows))
    return 0 if all(check.passed for check in checks) else 1


def _add_compare(commands: Any) -> None:
    parser = commands.add_parser(
        "compare",
        help="score the models against your own measurements",
        description="Score the estimate, and every model that applies, on a rig log.",
        epilog="A log has a row for each test, and columns with units, such as 'clearance [mm]'. "
        "It needs radius, clearance, p_in, p_out, T_in and mass_flow; then length for a slot, or "
        "teeth, pitch, tip_width and tooth_height for a labyrinth.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="a CSV file or an xlsx workbook")
    add("--fluid", metavar="NAME", help="a CoolProp name, such as Water or CO2 (default: air)")
    add("--atmosphere", metavar="P", help="under gauge pressures, as '0.98 bar' (default: 1 atm)")
    add("--model", metavar="NAME", dest="models", action="append", help="run only this; may repeat")
    add("--decimal", metavar="MARK", help="'.' or ',', if the file's numbers do not settle it")
    add("--encoding", metavar="NAME", help="such as cp1250, if it is not recognised")
    add("--sheet", metavar="NAME", help="the sheet to read, if several hold a log")
    parser.set_defaults(run=_compare)


def _compare(arguments: argparse.Namespace) -> int:
    import warnings

    from labynb.studies.comparison import compare
    from labynb.studies.riglog import LogWarning, read_log

    names = ("fluid", "atmosphere", "decimal", "encoding", "sheet")
    reading = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", LogWarning)
        log = read_log(arguments.file, **reading)
    # These depend on how the log was saved, so they stay out of the report.
    if log.unused:
        print(f"labynb: Columns not used: {', '.join(log.unused)}.", file=sys.stderr)
    for warning in caught:
        print(f"labynb: {warning.message}", file=sys.stderr)
    print(compare(log, models=arguments.models, with_estimate=not arguments.models))
    return 0


def _add_book(commands: Any) -> None:
    parser = commands.add_parser("book", help="write the book's sources to a folder and build it")
    parser.add_argument("folder", metavar="DIR", type=Path, help="files you changed are kept")
    parser.add_argument("--no-build", action="store_true", help="only write the sources")
    parser.set_defaults(run=_book)


def _book(arguments: argparse.Namespace) -> int:
    from labynb import book

    if not arguments.no_build:
        book.require_builder()
    for name in book.write_sources(arguments.folder):
        print(f"Kept your version of {name}. Delete it and run again to get labynb's.")
    if arguments.no_build:
        print(f"The notebooks are in {arguments.folder.resolve() / 'chapters'}")
        return 0
    front_page = book.build(arguments.folder)
    if front_page is None:
        print("labynb: the book did not build; the messages above say why.", file=sys.stderr)
        return 1
    print(f"The book is built. Open {front_page}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
