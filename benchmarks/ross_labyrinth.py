"""Time ROSS's LabyrinthSeal on the seal given as JSON. Runs in ROSS's own environment.

It prints its version and flow. Then it answers each line of input, "whole" or "flow_only", with the
CPU time of one such call, so that the caller can alternate the two programs.

Written for ROSS 2.3.0, the newest release that installs on Python 3.11.
"""

import json
import os
import sys
import time
import warnings
from importlib.metadata import version

import numpy as np

# ROSS's libraries print messages of their own, which must not pass for answers.
ANSWERS = os.fdopen(os.dup(1), "w")
os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
with warnings.catch_warnings(action="ignore"):  # about a property library that is not used here
    from ross.seals.labyrinth_seal import LabyrinthSeal


def serve(given: dict[str, float]) -> None:
    def solve() -> LabyrinthSeal:
        return LabyrinthSeal(
            n=0,
            shaft_radius=given["radius"],
            radial_clearance=given["clearance"],
            n_teeth=given["teeth"],
            pitch=given["pitch"],
            tooth_height=given["tooth_height"],
            tooth_width=given["tip_width"],
            seal_type="rotor",
            inlet_pressure=given["p_in"],
            outlet_pressure=given["p_out"],
            inlet_temperature=given["T_in"],
            frequency=[given["rotor_speed"]],
            preswirl=0.0,
            # Properties are given, so that ROSS spends no time in a real-gas library.
            molar=8314.0 / 287.0,
            gamma=1.4,
            tz=[250.0, 300.0],
            muz=[1.599e-5, 1.846e-5],
        )

    seal = solve()
    circumference = 2 * np.pi * (given["radius"] + given["clearance"] / 2)
    mass_flow = float(np.ravel(seal.seal_leakage)[0]) * circumference

    def flow_only() -> None:
        seal.p = np.zeros(seal.m_x)
        seal.analz = "LEAKAGE"  # pressures and swirl, without the rotordynamic coefficients
        seal.run(given["rotor_speed"])

    print(json.dumps([version("ross-rotordynamics"), mass_flow]), file=ANSWERS, flush=True)
    for line in sys.stdin:
        work = {"whole": solve, "flow_only": flow_only}[line.strip()]
        work()  # to fill the caches, which the other program has just used
        start = time.process_time()
        work()
        print(time.process_time() - start, file=ANSWERS, flush=True)


if __name__ == "__main__":
    serve(json.loads(sys.argv[1]))
