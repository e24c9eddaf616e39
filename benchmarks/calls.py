"""A small noiseless run in a loop: through the Python and R packages, and as a new process each time."""

import os
import sys

import numpy as np

from process import ROOT, SCRATCH, output, timed_run

CALLS = 1000
SCENARIO = """
model:
  type: equations
  equations: |
    prey' = prey * (1 - prey / 2) - prey * predator / (1 + prey)
    predator' = (0.5 * prey / (1 + prey) - 0.25) * predator
start: 0.5
time: {end: 100, record-every: 0.1}
"""
# Each prints the seconds of every call, the first of which starts the program.
IN_PYTHON = f"""
import sys, time, trophsim
for call in range({CALLS}):
    begun = time.perf_counter()
    trophsim.run(sys.argv[1], {{"start": 0.5 + call / {CALLS}}})
    print(time.perf_counter() - begun)
"""
IN_R = f"""
for (call in 1:{CALLS}) {{
  begun <- Sys.time()
  trophsim::run(commandArgs(TRUE), list(start = 0.5 + call / {CALLS}))
  cat(as.numeric(Sys.time() - begun, units = "secs"), "")
}}
"""


def loops() -> None:
    scenario = SCRATCH / "small.yaml"
    scenario.write_text(SCENARIO)
    (SCRATCH / "loop.R").write_text(IN_R)
    os.environ.update(TROPHSIM=str(ROOT / "trophsim"), PYTHONPATH=str(ROOT / "bindings/python/src"), R_LIBS=str(SCRATCH))
    output("R", "CMD", "INSTALL", "-l", SCRATCH, ROOT / "bindings/r")
    process = float(np.median([timed_run(scenario, SCRATCH / "small.h5", []) for _ in range(9)]))
    print(f"A new process takes {1000 * process:.0f} ms.\n")
    print("| Package | First call, ms | Calls 2 to 100, mean | All the later ones | A new process over calls 2 to 100 |")
    print("|---" * 5 + "|")
    for name, command in {"Python": [sys.executable, "-c", IN_PYTHON], "R": ["Rscript", str(SCRATCH / "loop.R")]}.items():
        times = 1000 * np.array(output(*command, scenario).split(), dtype=float)
        early = times[1:100].mean()
        print(f"| {name} | {times[0]:.0f} | {early:.0f} | {times[100:].mean():.0f} | {1000 * process / early:.0f} |")
