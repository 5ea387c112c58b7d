"""Run the flow simulations in OpenFOAM, and store their results under data/.

The raw runs stay in .fields/. An interrupted one goes on from its last round of steps.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from fields.cases import CASES, Case
from fields.foam import SolverError, solve
from fields.store import differences, matches, store

ROOT = Path(__file__).resolve().parents[1]
INSTALL = "OpenFOAM is missing. On Debian or Ubuntu, install it with: sudo apt-get install openfoam"


def run(case: Case, folder: Path, label: str) -> dict[str, Any]:
    def report(state: dict[str, Any]) -> None:
        print(
            f"{label}: step {state['steps']}, {state['mass_flux']:.5g} kg/(m² s), imbalance "
            f"{state['imbalance']:.0e}, drift of the field {state['field_drift']:.0e}",
            flush=True,
        )

    state = solve(case, folder, report)
    print(f"{label}: {'settled' if state['settled'] else 'did not settle, and is no result'}")
    return state


def agrees(case: Case, data: Path) -> bool:
    """Run a case afresh, and say whether it gives what is stored."""
    if not (data / "fields" / f"{case.name}.npz").exists():
        sys.exit(f"{case.name} has no stored result to compare with.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / case.name
        state = run(case, folder, case.name)
        found = differences(case, state, folder, data)
    print("Off the stored run by:", ", ".join(f"{name} {off:.2%}" for name, off in found.items()))
    return state["settled"] and matches(found)


def main() -> None:
    cases = {case.name: case for case in CASES}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE", help="by default, every case")
    parser.add_argument("--check", action="store_true", help="rerun and compare; store nothing")
    parser.add_argument("--data", type=Path, default=ROOT / "data", help="folder of the results")
    parser.add_argument("--runs", type=Path, default=ROOT / ".fields", help="folder of raw runs")
    options = parser.parse_args()
    names = options.names or list(cases)
    if unknown := [name for name in names if name not in cases]:
        parser.error(f"no case is named {', '.join(unknown)}: choose from {', '.join(cases)}")
    if not (shutil.which("blockMesh") and shutil.which("rhoSimpleFoam")):
        sys.exit(INSTALL)
    faults = []
    for number, name in enumerate(names, start=1):
        try:
            if not options.check:
                folder = options.runs.resolve() / name
                state = run(cases[name], folder, f"[{number}/{len(names)}] {name}")
                store(cases[name], state, folder, options.data)
            elif not agrees(cases[name], options.data):
                faults.append(f"{name} does not give the stored result.")
        except SolverError as error:
            faults.append(f"{name}: {error}")  # the other cases can still be run
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command to go on.")
