"""Time against error for each method on a noiseless transient."""

import csv
import os
from pathlib import Path

import numpy as np

from process import HERE, output

MODELS = ("chain-8", "web-150")
COLOURS = {"rk45": "#0072B2", "rosenbrock": "#009E73", "splitting": "#E69F00", "euler-maruyama": "#D55E00",
           "trapezoid": "#CC79A7", "commons-math3": "#777777"}


def noiseless() -> None:
    import matplotlib.pyplot as plt

    output("mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "benchmarks", "-am", "package")
    java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
    rows = list(csv.DictReader(output(
        java, "@cli/src/main/dist/jvm.options", *os.environ.get("JAVA_OPTS", "").split(), "--add-modules=jdk.incubator.vector",
        "-cp", "benchmarks/target/benchmarks.jar", "org.trophsim.benchmarks.WorkPrecision", *MODELS).splitlines()))
    figure, axes = plt.subplots(1, 2, figsize=(9, 3.8), layout="constrained")
    for model, axis in zip(MODELS, axes):
        curves = {}
        for (method, colour), marker in zip(COLOURS.items(), "osv^Dx"):
            own = [row for row in rows if (row["model"], row["method"]) == (model, method)]
            points = sorted((float(row["error"]), float(row["seconds"])) for row in own)
            curves[method] = np.log(points).T
            axis.loglog(*zip(*points), marker=marker, markersize=4, color=colour, label=method)
        axis.set(title=model, xlabel="Largest relative error at t = 4", ylabel="Seconds")
        ratios = [np.exp(np.interp(np.log(e), *curves["commons-math3"]) - np.interp(np.log(e), *curves["rk45"]))
                  for e in (1e-6, 1e-8, 1e-10)]
        print(f"{model}: rk45 against commons-math3 at errors of 1e-6, 1e-8, 1e-10:", *(f"{r:.2f}×" for r in ratios))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(HERE / "target/work-precision.png", dpi=110, bbox_inches="tight")
    print("The plot is benchmarks/target/work-precision.png")
