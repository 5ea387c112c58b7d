"""Time the tooth-by-tooth model on CoolProp's states. Prints Markdown.

Each time is the median CPU time of calls at different inlet pressures, so that no cache helps, and
includes making the fluid. Importing CoolProp is left out. Exits with 1 if the target is missed.
"""

import statistics
import sys
import time

import numpy as np

import labynb as lb
from labynb.fluids import from_coolprop

SEAL = lb.Labyrinth(0.125, 0.3e-3, teeth=18, pitch=4e-3, tip_width=0.25e-3, tooth_height=4e-3)
SPEED = 11_000 * np.pi / 30
RUNS, TARGET = 9, 0.2  # s
DUTIES = {
    "CO₂, 200 to 190 bar, 330 K": ("CO2", 200e5, 190e5, {"T": 330.0}),
    "CO₂, 200 to 80 bar, 330 K": ("CO2", 200e5, 80e5, {"T": 330.0}),
    "Steam, 120 to 20 bar, 500 °C": ("steam", 120e5, 20e5, {"T": 773.15}),
    "Steam of quality 0.9, 10 to 1 bar": ("steam", 10e5, 1e5, {"quality": 0.9}),
    "Methane and ethane, 200 to 70 bar": ("Methane[0.9]&Ethane[0.1]", 200e5, 70e5, {"T": 330.0}),
}


def cpu_time(name: str, p_in: float, p_out: float, state: dict[str, float]) -> float:
    start = time.process_time()
    with lb.collect_notes():
        fluid = from_coolprop(name, p_in, **state)
        flow = lb.marching.leakage(SEAL, fluid, p_in, p_out, state.get("T"), rotor_speed=SPEED)
    if not flow.mass_flow > 0:
        sys.exit(f"{name} had no solution.")
    return time.process_time() - start


def main() -> int:
    print(f"| 18 teeth at 11,000 rpm | CPU time, ms (target {1e3 * TARGET:.0f}) |\n|---|--:|")
    slowest = 0.0
    for label, (name, p_in, *rest) in DUTIES.items():
        median = statistics.median(cpu_time(name, p_in + 100 * run, *rest) for run in range(RUNS))
        print(f"| {label} | {1e3 * median:.0f} |")
        slowest = max(slowest, median)
    return int(slowest > TARGET)


if __name__ == "__main__":
    sys.exit(main())
