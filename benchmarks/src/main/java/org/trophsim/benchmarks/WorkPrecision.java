package org.trophsim.benchmarks;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.EulerMaruyama;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.integrators.internal.splitting.Splitting;
import org.trophsim.simulator.internal.scenario.Scenario;

/**
 * Prints, as CSV, the time and the achieved error of each method on a noiseless transient. The reference is the
 * eighth-order method of commons-math3, and its fifth-order one runs beside ours on the model's own drift.
 */
public final class WorkPrecision {
    /** Short, because once a model has settled every method is right. */
    private static final double END = 4;

    private final String name;
    private final Equations equations;
    private final double[] start;
    private final double[] reference;
    private final FirstOrderDifferentialEquations peerEquations;

    private WorkPrecision(String name) {
        this.name = name;
        Scenario scenario = Models.named(name);
        Equations model = scenario.community().equations();
        equations = model;
        start = Models.disturbed(scenario);
        peerEquations = new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
                return model.dimension();
            }

            @Override
            public void computeDerivatives(double t, double[] x, double[] rate) {
                model.drift(0, x, rate);
            }
        };
        reference = new double[start.length];
        new DormandPrince853Integrator(0, 0.05, 1e-15, 1e-15).integrate(peerEquations, 0, start, END, reference);
    }

    public static void main(String[] args) {
        System.out.println("model,method,error,seconds");
        for (String name : args) {
            new WorkPrecision(name).report();
        }
    }

    private void report() {
        RightHandSide rightHandSide = new RightHandSide(equations, true);
        for (int digits = 4; digits <= 12; digits++) {
            double tolerance = Math.pow(10, -digits);
            for (OdeSolver.Strategy strategy : List.of(OdeSolver.Strategy.EXPLICIT, OdeSolver.Strategy.IMPLICIT)) {
                time(strategy == OdeSolver.Strategy.EXPLICIT ? "rk45" : "rosenbrock", digits == 4, () -> {
                    OdeSolver solver =
                            new OdeSolver(rightHandSide, strategy, new Tolerances(tolerance, tolerance), start, END);
                    solver.advanceTo(END);
                    return solver.state();
                });
            }
            DormandPrince54Integrator peer = new DormandPrince54Integrator(0, END, tolerance, tolerance);
            time("commons-math3", digits == 4, () -> {
                double[] end = new double[start.length];
                peer.integrate(peerEquations, 0, start, END, end);
                return end;
            });
        }
        Block block = Block.of(StochasticSystem.of(equations, List.of()), 1, 0, 1, Kernels.fastest());
        for (long steps = 100; steps <= 200_000; steps *= 4) {
            long count = steps;
            Stepper euler = new EulerMaruyama(block, start, END / steps);
            time("euler-maruyama", steps == 100, () -> fromStart(euler, count));
            Stepper splitting = new Splitting(block, start, END / steps);
            time("splitting", steps == 100, () -> fromStart(splitting, count));
            Stepper trapezoid = new Trapezoid(block, start, END / steps * 10, null);
            time("trapezoid", steps == 100, () -> fromStart(trapezoid, count / 10));
        }
    }

    private double[] fromStart(Stepper stepper, long steps) {
        double[] end = new double[start.length];
        stepper.state().setAll(start);
        stepper.advance(0, steps);
        stepper.state().getLane(0, end);
        return end;
    }

    /** The best of the repeats that fit in a short while, or in a longer one while the code is cold. */
    private void time(String method, boolean cold, Supplier<double[]> solve) {
        long best = Long.MAX_VALUE;
        long deadline = System.nanoTime() + (cold ? 3_000_000_000L : 300_000_000L);
        double[] end;
        do {
            long before = System.nanoTime();
            end = solve.get();
            best = Math.min(best, System.nanoTime() - before);
        } while (System.nanoTime() < deadline);
        double error = 0;
        for (int i = 0; i < end.length; i++) {
            error = Math.max(error, Math.abs(end[i] / reference[i] - 1));
        }
        System.out.println(name + "," + method + "," + error + "," + best / 1e9);
    }
}
