"""The speed of Euler-Maruyama per step, of threads, of recording and of starting."""

from collections.abc import Callable

import numpy as np

from process import HERE, ROOT, SCRATCH, euler_peers, output, timed, timed_run

MODELS = {"chain": ("two-patch-chain.yaml", 8), "web": ("food-web.yaml", 150), "generalized": ("generalized.yaml", 120)}
# Seed 2 draws a web of typical density: 3,550 coefficients.
SEED = 2
STEP = 1e-3
SECONDS = 22


def run(model: str, replicates: int, work: float, threads: int = 1, every_step: bool = False) -> tuple[float, float]:
    """Seconds for about so many population-steps, and their exact number."""
    scenario, populations = MODELS[model]
    end = max(1, round(work / populations / replicates * STEP))
    settings = [f"time={{end: {end}, step: {STEP}, record-every: {STEP if every_step else end}}}", f"seed={SEED}",
                f"replicates={replicates}", "integrator=euler-maruyama", "noise.type=demographic"]
    seconds = timed_run(ROOT / "runs" / scenario, SCRATCH / f"{model}.h5", settings, threads)
    return seconds, end / STEP * populations * replicates


def long_run(model: str, replicates: int) -> tuple[float, float]:
    """Seconds and population-steps of a run on one thread that is sized to last about SECONDS."""
    short, little = run(model, replicates, 2e8)
    longer, more = run(model, replicates, 1e9 if replicates == 1 else 2e9)
    return run(model, replicates, SECONDS * (more - little) / (longer - short))


def peers() -> None:
    print("| Work | ns | Process, s | `scalar` | `gsl` | numba | deSolve | Share of `simd` |\n" + "|---" * 8 + "|")
    for model in ("chain", "web"):
        ours = {replicates: long_run(model, replicates) for replicates in (64, 1)}
        theirs = euler_peers(SCRATCH / f"{model}.h5")
        theirs["desolve"] = float(output("Rscript", HERE / "peers/desolve.R", SCRATCH / f"{model}.h5").split()[1])
        for replicates, (seconds, work) in ours.items():
            ns = seconds * 1e9 / work
            ratios = " | ".join(f"{float(f'{theirs[peer] / ns:.3g}'):g}×" for peer in ("scalar", "gsl", "numba", "desolve"))
            print(f"| {model}, {replicates} | {ns:.2f} | {seconds:.0f} | {ratios} | {theirs['simd'] / ns:.0%} |")
    seconds, work = long_run("generalized", 64)
    print(f"\ngeneralized, 64 replicates: {seconds * 1e9 / work:.2f} ns per population-step")


def threads() -> None:
    for model in ("chain", "web"):
        for replicates in (16, 64):
            one, work = long_run(model, replicates)
            two = run(model, replicates, work, 2)[0]
            print(f"{model}, {replicates} replicates: two threads give {one / two:.2f}× one ({one:.1f} s and {two:.1f} s)")


def recording() -> None:
    def pair(count: int) -> tuple[float, float]:
        seconds, work = run("chain", 64, 8e8, count, every_step=True)
        (SCRATCH / "chain.h5").unlink()
        plain = timed("dd", "if=/dev/zero", f"of={SCRATCH / 'plain'}", "bs=1M", f"count={int(8 * work) >> 20}", "conv=fsync")
        (SCRATCH / "plain").unlink()
        return 8e-6 * work / seconds, plain / seconds

    for count in (1, 2):
        speed, ratio = np.median([pair(count) for _ in range(3)], axis=0)
        print(f"recording every step on {count} thread(s): {speed:.0f} MB/s, {ratio:.2f}× a plain write")


def start() -> None:
    def median(measure: Callable[[], float]) -> float:
        return float(np.median([measure() for _ in range(7)]))

    print(f"--help: {median(lambda: timed(ROOT / 'trophsim', '--help')):.2f} s")
    print(f"run --help: {median(lambda: timed(ROOT / 'trophsim', 'run', '--help')):.2f} s")
    for model in ("chain", "web"):
        short = median(lambda: run(model, 1, 1e6)[0])
        # Extrapolated to no work at all, a vector run exceeds a short one by its warm-up.
        (a, x), (b, y) = (np.median([run(model, 64, work) for _ in range(3)], axis=0) for work in (2e8, 1e9))
        print(f"{model}: 1e6 population-steps in {short:.2f} s; warm-up {a - x * (b - a) / (y - x) - short:.2f} s")
