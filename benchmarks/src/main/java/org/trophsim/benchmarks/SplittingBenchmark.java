package org.trophsim.benchmarks;

import java.util.Arrays;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.splitting.Splitting;
import org.trophsim.simulator.internal.scenario.Scenario;

/** One splitting step of a block; divide by populations times lanes for a population-step. */
@SuppressWarnings("NullAway.Init")
public class SplittingBenchmark extends Defaults {
    private static final int STEPS = 64;

    private static final Map<String, String> NOISE = Map.of(
            "demographic", "{type: demographic, sigma: 1e-3}",
            "environmental", "{type: environmental, sigma: 1e-3}",
            "correlated", "{type: environmental, sigma: 1e-3, correlation: 0.5}",
            "coloured", "{type: environmental, sigma: 1e-3, timescale: 1}",
            "near-zero", "{type: demographic, sigma: 0.5}");

    @Param({
        "chain-8 demographic",
        "chain-8 environmental",
        "chain-8 correlated",
        "chain-8 coloured",
        "chain-1000 near-zero",
        "chain-10000 demographic",
        "web-150 demographic",
        "generalized-150 demographic"
    })
    public String work;

    @Param({"1", "32"})
    public int lanes;

    private Stepper stepper;

    @Setup
    public void start() {
        String[] words = work.split(" ", -1);
        Scenario scenario = Models.named(words[0])
                .source()
                .override("noise=" + NOISE.get(words[1]))
                .read();
        double[] start = Models.equilibrium(scenario);
        stepper = new Splitting(Block.of(scenario.system(), 1, 0, lanes, Kernels.fastest()), start, 0.05);
        // A little inflow keeps the populations that strong noise would wipe out close to zero instead.
        stepper.setInflow(Arrays.stream(start)
                .map(x -> words[1].equals("near-zero") ? 0.05 * x : 0)
                .toArray());
    }

    @Benchmark
    @OperationsPerInvocation(STEPS)
    public void step() {
        stepper.advance(0, STEPS);
    }
}
