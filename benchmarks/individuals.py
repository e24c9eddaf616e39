"""The exact process: its events per second beside a direct method in C++, and its cost per event as the landscape grows."""

import os
from pathlib import Path

import h5py
import numpy as np

from process import HERE, ROOT, SCRATCH, output, timed_run

MODEL = ROOT / "runs/quasi-cycles.yaml"
ROUNDS = 3
# One patch makes about 220 events per unit time, so these are 650 million events, and 100 million on a landscape.
END = 3_000_000
PATCH_TIME = 400_000
PATCHES = (10, 100, 1_000, 10_000)


def compiled(name: str, *flags: str) -> Path:
    program = SCRATCH / f"direct_{name}"
    own = os.environ.get("PEER_FLAGS", "").split()
    output("g++", "-O3", "-march=native", *own, *flags, HERE / "peers/direct_method.cpp", "-o", program)
    return program


def peer(program: Path) -> list[float]:
    """Nanoseconds per event, and the two means."""
    events, seconds, prey, predator = map(float, output(program, END).split())
    return [1e9 * seconds / events, prey, predator]


def ours(*settings: str) -> list[float]:
    """The same for a whole process on one thread."""
    target = SCRATCH / "individuals.h5"
    seconds = timed_run(MODEL, target, ["integrator=gillespie", *settings])
    with h5py.File(target) as file:
        return [1e9 * seconds / file["summary/events"][0], *file["summary/mean"][:].mean(axis=0)]


def one_patch() -> None:
    programs = {"C++, standard library": compiled("plain"), "C++, tuned": compiled("tuned", "-DTUNED")}
    # They take turns, so that a change in the host's speed falls on all.
    rounds = np.array([[ours(f"time.end={END}"), *map(peer, programs.values())] for _ in range(ROUNDS)])
    print("| One patch | ns per event | Our events per second, as a multiple | Mean prey | Mean predators |")
    print("|---" * 5 + "|")
    for k, name in enumerate(["trophsim, whole process", *programs]):
        nanoseconds, prey, predators = np.median(rounds[:, k], axis=0)
        ratio = np.median(rounds[:, k, 0] / rounds[:, 0, 0])
        print(f"| {name} | {nanoseconds:.1f} | {ratio:.2f} | {prey:.0f} | {predators:.0f} |")


def on_a_grid(patches: int) -> float:
    rows = 2 if patches == 10 else 25 if patches == 1_000 else round(patches**0.5)
    end = PATCH_TIME / patches
    return ours(f"landscape={{type: grid, rows: {rows}, columns: {patches // rows}}}", "dispersal.rate=0.01",
                f"time={{end: {end}, record-every: {end / 10}}}")[0]


def landscapes() -> None:
    rounds = np.array([[on_a_grid(patches) for patches in PATCHES] for _ in range(ROUNDS)])
    print("| Patches on a grid | ns per event, whole process | Against 10 patches |")
    print("|---" * 3 + "|")
    for k, patches in enumerate(PATCHES):
        print(f"| {patches:,} | {np.median(rounds[:, k]):.1f} | {np.median(rounds[:, k] / rounds[:, 0]):.2f} |")


def events() -> None:
    one_patch()
    print()
    landscapes()
