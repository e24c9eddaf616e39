package org.trophsim.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.simulator.internal.scenario.Scenario;

/** One accepted step of an adaptive method, on a transient that is started again whenever it has run its loop. */
@SuppressWarnings("NullAway.Init")
@Warmup(iterations = 6, time = 1) // The drift moves to its faster form only once a run has proved long.
public class AdaptiveBenchmark extends Defaults {
    private static final int STEPS_PER_TRANSIENT = 50;

    @Param({
        "rk45 chain-8",
        "rk45 chain-10000",
        "rk45 web-150",
        "rk45 generalized-150",
        "rosenbrock chain-8",
        "rosenbrock web-150",
        "rosenbrock generalized-150"
    })
    public String work;

    private double[] start;
    private OdeSolver solver;

    @Setup
    public void start() {
        Scenario scenario = Models.named(work.substring(work.indexOf(' ') + 1));
        start = Models.disturbed(scenario);
        solver = new OdeSolver(
                new RightHandSide(scenario.community().equations(), true),
                work.startsWith("rk45") ? OdeSolver.Strategy.EXPLICIT : OdeSolver.Strategy.IMPLICIT,
                Tolerances.DEFAULT,
                start,
                0);
    }

    @Benchmark
    public void step() {
        if (solver.steps() % STEPS_PER_TRANSIENT == 0) {
            System.arraycopy(start, 0, solver.state(), 0, start.length);
            solver.restart();
        }
        solver.step(Double.MAX_VALUE);
    }
}
