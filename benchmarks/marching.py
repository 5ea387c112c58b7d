"""Time the tooth-by-tooth model beside ROSS, and show how time and memory grow. Prints Markdown.

A machine's speed drifts, so the two sides of each ratio are timed in alternation, and their median
CPU times are compared. Exits with 1 if a target is missed.
"""

import argparse
import json
import os
import platform
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np

import labynb as lb
from labynb.models.marching import solve as solver

SEAL = {
    "radius": 0.1,
    "clearance": 0.3e-3,
    "teeth": 8,
    "pitch": 5e-3,
    "tip_width": 0.3e-3,
    "tooth_height": 4e-3,
}
CONDITIONS = {"p_in": 2e5, "p_out": 1e5, "T_in": 300.0}
SPEED = 1000.0  # rad/s
LIKE_ROSS = {
    "equation": "isentropic",
    "discharge": "vermes",
    "carryover": "vermes",
    "rotor_friction": "blasius",
    "land_friction": "blasius",
}
SWEEP, MILLION, MEMORY_LIMIT = 10_000, 1_000_000, 2e9
# Idle threads of a linear algebra library would count as CPU time, and against ROSS most.
ONE_THREAD = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def cpu_time(work: Callable[[], object], warm: bool = False) -> float:
    """Time one call. A ``warm`` one follows another, as each of ROSS's does."""
    if warm:
        work()
    start = time.thread_time()
    work()
    return time.thread_time() - start


def alternate(timers: list[Callable[[], float]], rounds: int) -> list[float]:
    """Call the timers in turn, round after round, and return each one's median."""
    times = [[timer() for timer in timers] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def solve(cases: int, speed: float, teeth: int = 8, **options: str) -> lb.Flow:
    """Solve ROSS's seal, or seals whose clearance, p_in and speed all lie within 25% of it."""
    gap, push, spin = (
        np.random.default_rng(0).uniform(0.75, 1.25, (3, cases)) if cases > 1 else (1.0, 1.0, 1.0)
    )
    seal = lb.Labyrinth(**SEAL | {"teeth": teeth, "clearance": SEAL["clearance"] * gap})
    conditions = CONDITIONS | {"p_in": CONDITIONS["p_in"] * push}
    with lb.collect_notes():  # viscosity would matter in the seal of a thousand teeth
        return lb.marching.leakage(seal, lb.AIR, **conditions, rotor_speed=speed * spin, **options)


def solve_slot(cells: int) -> lb.Flow:
    slot = lb.Slot(radius=0.074, clearance=2e-3, length=0.2)
    return lb.joachimiak.leakage(slot, lb.AIR, 1.5e5, 1e5, 300.0, cells=cells)


def run(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True, env=ONE_THREAD).splitlines()[-1]


def beside_ross(ross_python: str) -> bool:
    given = json.dumps(SEAL | CONDITIONS | {"rotor_speed": SPEED})
    command = [ross_python, Path(__file__).with_name("ross_labyrinth.py"), given]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen(command, env=ONE_THREAD, **pipes) as ross:

        def ross_time(part: str) -> float:
            ross.stdin.write(part + "\n")
            return float(ross.stdout.readline())

        version, mass_flow = json.loads(ross.stdout.readline())
        ours = solve(1, SPEED, **LIKE_ROSS).mass_flow
        print(f"ROSS {version} gives {1e3 * mass_flow:.2f} g/s, and labynb {1e3 * ours:.2f} g/s.\n")
        return race(partial(ross_time, "whole"), partial(ross_time, "flow_only"))


def race(ross_whole: Callable[[], float], ross_flow: Callable[[], float]) -> bool:
    print(
        "| Call | Options | µs a case | ROSS, ms | Times faster | Target "
        "| Against flow and swirl alone |\n|---|---|--:|--:|--:|--:|--:|"
    )
    met = True
    for call, cases, speed, target in (
        ("Sweep of 10,000, at rest", SWEEP, 0.0, 1000),
        ("Sweep of 10,000, rotating", SWEEP, SPEED, 200),
        ("Single call, at rest", 1, 0.0, 2),
        ("Single call, rotating", 1, SPEED, 2),
    ):
        for label, options in (("Like ROSS", LIKE_ROSS), ("Default", {})):
            ours = partial(cpu_time, partial(solve, cases, speed, **options), warm=True)
            each, whole, flow = alternate([ours, ross_whole, ross_flow], 15 if cases > 1 else 61)
            each /= cases
            met &= whole / each >= target
            print(
                f"| {call} | {label} | {1e6 * each:,.1f} | {1e3 * whole:.1f} "
                f"| {whole / each:,.1f} | {target:,} | {flow / each:,.1f} |"
            )
    return met


def mean_passes(work: Callable[[], lb.Flow]) -> float:
    """Return how many passes the tooth-by-tooth solver makes for a case; 0 for another model."""
    improve, cases = solver._improve, []

    def counted(problem: solver.Problem, state: solver.State) -> solver.State:
        cases.append(state.mass_flow.size)
        return improve(problem, state)

    with mock.patch.object(solver, "_improve", counted):
        size = np.size(work().mass_flow)
    return sum(cases) / size


def scaling() -> bool:
    """The limit is on the whole time. The passes are printed to explain a ratio above ten."""
    print("\n| What grows tenfold | From | ms | Ratio | Passes | Ratio for one pass |")
    print("|---|--:|--:|--:|--:|--:|")
    met = True
    for label, size, work in (
        ("Cases, at rest", SWEEP, lambda cases: solve(cases, 0.0)),
        ("Cases, rotating", SWEEP, lambda cases: solve(cases, SPEED)),
        ("Teeth, in 10,000 cases at rest", 5, lambda teeth: solve(SWEEP, 0.0, teeth)),
        ("Teeth, in 10,000 cases rotating", 5, lambda teeth: solve(SWEEP, SPEED, teeth)),
        ("Teeth, in one case at rest", 100, lambda teeth: solve(1, 0.0, teeth)),
        ("Slot cells in `joachimiak`", 10_000, solve_slot),
    ):
        jobs = [partial(work, size * times) for times in (1, 10)]
        before, after = alternate([partial(cpu_time, job) for job in jobs], 9)
        few, more = map(mean_passes, jobs)
        ratio = after / before
        met &= ratio < 15  # linear, but for caches and a pass more; a square gives 100
        passes = f"{few:.1f} → {more:.1f} | {ratio * few / more:.1f}" if more else " | "
        print(
            f"| {label} | {size:,} | {1e3 * before:.1f} → {1e3 * after:.1f} "
            f"| {ratio:.1f} | {passes} |"
        )
    return met


def memory() -> bool:
    print("\n| A million cases of 8 teeth | Seconds | Peak memory, GB | Limit, GB |")
    print("|---|--:|--:|--:|")
    met = True
    for label, speed in (("At rest", 0.0), ("Rotating", SPEED)):
        seconds, peak = json.loads(run(sys.executable, __file__, "--million", str(speed)))
        met &= peak < MEMORY_LIMIT
        print(f"| {label} | {seconds:.1f} | {peak / 1e9:.2f} | {MEMORY_LIMIT / 1e9:g} |")
    return met


def million(speed: float) -> None:
    """Runs in a process of its own, so that the peak is this sweep's."""
    seconds = cpu_time(partial(solve, MILLION, speed))
    unit = 1 if sys.platform == "darwin" else 1024
    print(json.dumps([seconds, unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss]))


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    return (
        f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, NumPy {np.__version__}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group(required=True)
    mode.add_argument("--ross-python", help="the Python of an environment that has ROSS")
    mode.add_argument("--million", type=float, metavar="RAD_S", help="solve a million cases only")
    arguments = parser.parse_args()
    if arguments.million is not None:
        million(arguments.million)
        sys.exit()
    if hasattr(os, "sched_setaffinity"):  # cores can differ in speed, so both programs share one
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(f"{hardware()}. Times are medians of CPU time.\n")
    if not all([beside_ross(arguments.ross_python), scaling(), memory()]):
        sys.exit("\nA target was missed.")
