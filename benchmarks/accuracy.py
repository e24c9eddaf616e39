"""Time to a given accuracy under noise: trophsim at the step that auto picks, against Euler-Maruyama in C++."""

from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_continuous_lyapunov, solve_discrete_lyapunov
from scipy.optimize import brentq

from process import HERE, ROOT, SCRATCH, euler_peers, timed_run

Matrix = NDArray[np.float64]

CHAIN = ROOT / "runs/two-patch-chain.yaml"
# A predator and its prey, whose cycle loses 2% of its amplitude per radian.
CYCLE = ["model={type: lotka-volterra, growth: [1.04, -1], interactions: [[-0.04, -1], [1, 0]]}", "landscape=null",
         "dispersal=null"]
CASES: list[tuple[str, list[str], int]] = [("chain", [], 64), ("chain", [], 1), ("weakly damped cycle", CYCLE, 64)]
FILE = SCRATCH / "accuracy.h5"
AIM = 0.01
SECONDS = 20


def linearised(file: Path) -> tuple[Matrix, Matrix]:
    """The Jacobian at the start of a run, and the covariance of unit demographic noise there."""
    with h5py.File(file) as run:
        growth, x = run["model/growth"][:], run["biomass"][0, 0].ravel()
        parts = {name: np.zeros((len(x), len(x))) for name in ("interactions", "dispersal")}
        for name, matrix in parts.items():
            if name in run["model"]:
                entries = run["model"][name]
                matrix[entries["row"][:], entries["column"][:]] = entries["value"][:]
    a = parts["interactions"]
    return np.diag(growth + a @ x) + x[:, None] * a + parts["dispersal"], np.diag(x)


def covariance_bias(jacobian: Matrix, noise: Matrix, method: str, step: float) -> float:
    """The largest error of a method's stationary covariance, in units of sqrt(C_ii C_jj), by the discrete Lyapunov equation."""
    def drift(h: float) -> Matrix:
        euler: Matrix = np.eye(len(jacobian)) + h * jacobian
        return euler if method == "euler-maruyama" else (np.eye(len(jacobian)) + euler @ euler) / 2

    if method not in ("euler-maruyama", "splitting"):
        raise ValueError(f"The bias of {method} is not known here")
    if np.abs(np.linalg.eigvals(drift(step))).max() >= 1:
        return 1e9
    to_sample = drift(step / 2 if method == "splitting" else 0)
    stepped = to_sample @ solve_discrete_lyapunov(drift(step), step * noise) @ to_sample.T
    exact = solve_continuous_lyapunov(jacobian, -noise)
    return float(np.max(np.abs(stepped - exact) / np.sqrt(np.outer(np.diag(exact), np.diag(exact)))))


def longest_euler_step(jacobian: Matrix, noise: Matrix, bias: float) -> float:
    return float(brentq(lambda step: covariance_bias(jacobian, noise, "euler-maruyama", step) - bias, 1e-8, 1))


def seconds_per_unit_time(settings: list[str], seconds: float) -> float:
    """The cost of one unit of model time in a whole process that is sized to last about so long. Only its ends are recorded."""
    def run(end: int) -> float:
        return timed_run(CHAIN, FILE, [*settings, f"time.end={end}", f"time.record-every={end}"])

    end = 10_000
    first = taken = run(end)
    while taken < min(first + 2, seconds / 2):
        end *= 4
        taken = run(end)
    end = max(1000, round(end * seconds / taken / 1000) * 1000)
    return run(end) / end


def chosen() -> tuple[str, float]:
    with h5py.File(FILE) as run:
        return run["provenance/method"].asstr()[()], float(run["provenance/step"][()])


def time_to_accuracy() -> None:
    print("| Model, replicates | `auto` takes | Its bias | Euler's step for 1% | Times `scalar` | Times `simd` |")
    print("|---" * 6 + "|")
    for name, settings, replicates in CASES:
        ours = seconds_per_unit_time([*settings, f"replicates={replicates}"], SECONDS)
        jacobian, noise = linearised(FILE)
        method, step = chosen()
        euler = longest_euler_step(jacobian, noise, AIM)
        peers = euler_peers(FILE, "scalar", "simd")
        ratio = {peer: 1e-9 * ns * len(jacobian) * replicates / euler / ours for peer, ns in peers.items()}
        # One path cannot fill the vector peer's lanes.
        simd = f"{ratio['simd']:.1f}" if replicates > 1 else ""
        bias = covariance_bias(jacobian, noise, method, step)
        print(f"| {name}, {replicates} | {method}, {step:g} | {bias:.2%} | {euler:.2g} | {ratio['scalar']:.1f} | {simd} |")


def work_against_bias() -> None:
    """Plots the time for a fixed stretch of the model against the bias of its covariance."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(1, 2, figsize=(9, 3.8), layout="constrained", sharey=True)
    for axis, (name, settings, replicates) in zip(axes, (CASES[0], CASES[2])):
        points = []
        for aim in (0.01, 1e-3, 1e-4):
            # Under noise this weak, auto would take the trapezoid for the tightest aims, which has next to no bias at all.
            chosen_settings = [*settings, f"replicates={replicates}", "integrator=splitting", f"tolerances.bias={aim}"]
            seconds = seconds_per_unit_time(chosen_settings, SECONDS / 3)
            if covariance_bias(*linearised(FILE), *chosen()) > aim:
                raise ArithmeticError(f"The step for {name} misses the aim of {aim}")
            points.append((aim, 1e6 * seconds))
        axis.loglog(*zip(*points), marker="o", color="#0072B2", label="trophsim, splitting")
        jacobian, noise = linearised(FILE)
        biases = [0.01, 1e-3, 1e-4]
        steps = 1e6 / np.array([longest_euler_step(jacobian, noise, bias) for bias in biases])
        for (peer, ns), colour in zip(euler_peers(FILE, "simd", "scalar").items(), ("#D55E00", "#777777")):
            times = 1e-9 * ns * len(jacobian) * replicates * steps
            axis.loglog(biases, times, marker="s", markersize=4, color=colour, label=f"Euler-Maruyama, {peer} C++")
        axis.set(title=f"{name.capitalize()}, {replicates} replicates", xlabel="Bound on the bias of every covariance")
        axis.grid(color="#e5e5e5")
    axes[0].set(ylabel="Seconds for a million units of time")
    axes[0].legend(frameon=False)
    (HERE / "target").mkdir(exist_ok=True)
    figure.savefig(HERE / "target/work-bias.png", dpi=110)
    print("The plot is benchmarks/target/work-bias.png")
