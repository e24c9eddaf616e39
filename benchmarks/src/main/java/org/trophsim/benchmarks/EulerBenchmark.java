package org.trophsim.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.EulerMaruyama;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.simulator.internal.scenario.Scenario;

/** One Euler-Maruyama step of a block; divide by populations times lanes for a population-step. */
@SuppressWarnings("NullAway.Init")
public class EulerBenchmark extends Defaults {
    @Param({"chain-8", "chain-1000", "chain-10000", "web-150", "web-10005", "generalized-150"})
    public String model;

    @Param({"1", "32"})
    public int lanes;

    private Stepper stepper;

    @Setup
    public void start() {
        Scenario scenario = Models.named(model);
        stepper = new EulerMaruyama(
                Block.of(scenario.system(), 1, 0, lanes, Kernels.fastest()), Models.equilibrium(scenario), 1e-3);
    }

    @Benchmark
    @OperationsPerInvocation(64)
    public void step() {
        stepper.advance(0, 64);
    }
}
