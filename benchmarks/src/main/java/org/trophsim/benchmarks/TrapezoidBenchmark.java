package org.trophsim.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.FrozenTrapezoid;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.simulator.internal.scenario.Scenario;

/** One trapezoid step of 32 replicates, and one update of their covariance sums, on both kernels. */
@SuppressWarnings("NullAway.Init")
public class TrapezoidBenchmark extends Defaults {
    @Param({"chain-8", "web-150", "generalized-150"})
    public String model;

    @Param({"vector", "scalar"})
    public String kernelName;

    private Kernel kernel;
    private FrozenTrapezoid stepper;
    private Lanes sums;

    @Setup
    public void start() {
        Scenario scenario = Models.named(model);
        Equations equations = scenario.community().equations();
        double[] x = Models.equilibrium(scenario);
        kernel = kernelName.equals("vector") ? Kernels.fastest() : Kernel.SCALAR;
        stepper = new FrozenTrapezoid(
                Block.of(scenario.system(), 1, 0, 32, kernel), x, SubstepSchedule.between(equations, x, 0.1, 0.1));
        sums = new Lanes(x.length * (x.length + 1) / 2, 32);
    }

    @Benchmark
    public void step() {
        stepper.advance(0, 1);
    }

    @Benchmark
    public void covariance() {
        kernel.addCrossProducts(stepper.state(), sums);
    }
}
