package org.trophsim.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.trophsim.integrators.internal.linalg.Lyapunov;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.scenario.Scenario;

/** A Schur form and a refined Lyapunov solve. */
@SuppressWarnings("NullAway.Init")
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class LyapunovBenchmark extends Defaults {
    @Param({"chain-8", "web-150", "web-1005"})
    public String model;

    private Matrix jacobian;

    @Setup
    public void start() {
        Scenario scenario = Models.named(model);
        jacobian = scenario.community().equations().denseJacobian(0, Models.equilibrium(scenario));
    }

    @Benchmark
    public Matrix solve() {
        return new Lyapunov(jacobian).solve(Matrix.from(jacobian.rows(), jacobian.rows(), (i, j) -> i == j ? 1 : 0));
    }
}
