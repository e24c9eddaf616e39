"""Large stiff landscapes: a whole run beside SUNDIALS' CVODE with KLU, from 1,000 to 100,000 populations."""

from typing import NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

from peers import cvode_peer
from process import HERE, ROOT, SCRATCH, timed

SCENARIO = HERE / "peers/stiff_grid.yaml"
RESULT = SCRATCH / "grid.h5"
SPECIES = 4
# The side of the grid, and how often it is run.
SIZES = ((16, 5), (28, 5), (50, 5), (87, 1), (158, 1))
# Up to this side, both are also held against a far finer run of the peer. Beyond it, that would take ten minutes.
LARGEST_WITH_REFERENCE = 50
REFERENCE_TOLERANCE = 1e-11


class Cost(NamedTuple):
    seconds: float
    peak_bytes: float


def ours(side: int, *before: str) -> Cost:
    """The cost from the launcher's start to its exit. The words given come before the command."""
    RESULT.unlink(missing_ok=True)
    peak = SCRATCH / "peak.txt"
    seconds = timed("/usr/bin/time", "-f", "%M", "-o", peak, *before, ROOT / "trophsim", "run", SCENARIO, "--out", RESULT,
                    "--threads", 1, "--set", f"landscape={{type: grid, rows: {side}, columns: {side}}}")
    return Cost(seconds, 1024 * float(peak.read_text()))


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
        errors = ["", ""]
        if side <= LARGEST_WITH_REFERENCE:
            reference = cvode_peer.solve(str(RESULT), REFERENCE_TOLERANCE).samples
            errors = [f"{error(each, reference):.0e}" for each in (samples, last.samples)]
        print(f"| {SPECIES * side * side:,} | {own:.1f} | {pinned:.1f} | {runs[-1][0].peak_bytes / 1e6:.0f} | {peer:.1f} "
              f"| {last.peak_bytes / 1e6:.0f} | {peer / own:.2f} | {error(samples, last.samples):.0e} "
              f"| {errors[0]} | {errors[1]} |", flush=True)
