"""Large stiff landscapes: a whole run beside SUNDIALS' CVODE with KLU, from 1,000 to 100,000 populations."""

import os
import subprocess
import time
from typing import NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

from peers import cvode_peer
from process import HERE, ROOT, SCRATCH

SCENARIO = HERE / "peers/stiff_grid.yaml"
RESULT = SCRATCH / "grid.h5"
SPECIES = 4
# The side of the grid, and how often it is run.
SIZES = ((16, 5), (28, 5), (50, 5), (87, 3), (158, 1))
REFERENCE_TOLERANCE = 1e-11


class Cost(NamedTuple):
    seconds: float
    peak_bytes: float


def ours(side: int, *before: str) -> Cost:
    """The cost from the launcher's start to its exit. The words given come before the command."""
    RESULT.unlink(missing_ok=True)
    command = [*before, ROOT / "trophsim", "run", SCENARIO, "--out", RESULT, "--threads", "1",
               "--set", f"landscape={{type: grid, rows: {side}, columns: {side}}}"]
    begun = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"The run on a grid of side {side} failed.")
    return Cost(time.perf_counter() - begun, 1024.0 * usage.ru_maxrss)


def error(samples: NDArray[np.float64], reference: NDArray[np.float64]) -> float:
    """The largest relative error of any population in any sample."""
    return float(np.abs(samples / reference - 1).max())


def stiff_grids() -> None:
    print("| Populations | trophsim, s | Held to one core, s | MB | CVODE, s | MB | Its time over ours | Largest difference "
          "| Our error | CVODE's |")
    print("|---" * 10 + "|")
    for side, rounds in SIZES:
        # They take turns, so that a change in the host's speed falls on all.
        runs = [(ours(side), ours(side, "taskset", "-c", "0"), cvode_peer.solve(str(RESULT))) for _ in range(rounds)]
        own, pinned, peer = (float(np.median([run[k].seconds for run in runs])) for k in range(3))
        last = runs[-1][2]
        with h5py.File(RESULT) as file:
            samples = file["biomass"][0, 1:].reshape(last.samples.shape)
        reference = cvode_peer.solve(str(RESULT), REFERENCE_TOLERANCE).samples
        print(f"| {SPECIES * side * side:,} | {own:.1f} | {pinned:.1f} | {runs[-1][0].peak_bytes / 1e6:.0f} | {peer:.1f} "
              f"| {last.peak_bytes / 1e6:.0f} | {peer / own:.2f} | {error(samples, last.samples):.0e} "
              f"| {error(samples, reference):.0e} | {error(last.samples, reference):.0e} |", flush=True)
