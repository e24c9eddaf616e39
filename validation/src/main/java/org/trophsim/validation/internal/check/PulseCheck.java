package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.EulerMaruyama;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.plan.Steps;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.theory.PulseResponse;

/**
 * Responses of the nonlinear model to small pulses, up and down, set against exp(J t).
 *
 * @param observed for each time, a column for each pulse; empty if the pulses could not be simulated
 */
record PulseCheck(CheckResult check, List<Matrix> observed) {
    private static final String NAME = "pulses";

    /** The largest relative shift aimed at. */
    private static final double SHIFT = 1e-3;

    /** The state at each time after a start. */
    private interface Propagator {
        double[][] follow(double[] start, double[] times);
    }

    /** Errors are in relative biomass, as shares of the pulse's peak response. */
    static PulseCheck run(ValidationContext context, PulseResponse predicted) {
        Scenario scenario = context.scenario();
        double[] times = predicted.times();
        double horizon = times[times.length - 1];
        double accuracy =
                Math.max(1e-13, Math.min(3e-8, 6e-7 * context.standard().tolerance()));
        Method method = scenario.integrator();
        boolean stepped = !Double.isNaN(PulseResponse.fixedStep(scenario));
        if (!stepped && !method.adaptive()) {
            method = horizon * context.spectrum().fastest() > 1000 + 0.1 * context.size() * context.size()
                    ? Method.ROSENBROCK
                    : Method.RK45;
        }
        String description = method.key() + (stepped ? ", step " + Numbers.significant(scenario.step(), 3) : "");
        if (stepped) {
            context.requireStableStep(method);
        }
        double steps = 2.0 * predicted.pulsed().length * horizon / scenario.step();
        if (stepped && steps > context.budget(method == Method.TRAPEZOID)) {
            return new PulseCheck(
                    CheckResult.undecided(
                            NAME,
                            description,
                            "At this step it would take " + Numbers.significant(steps, 2)
                                    + " steps: raise --max-steps, or leave the step out."),
                    List.of());
        }
        Propagator propagator = stepped ? fixedStep(context, method) : adaptive(context, method, accuracy);
        return compare(context, predicted, propagator, description, 100 * accuracy / SHIFT + 10 * SHIFT * SHIFT);
    }

    private static PulseCheck compare(
            ValidationContext context, PulseResponse predicted, Propagator propagator, String method, double margin) {
        double[] x = context.equilibrium();
        int[] pulsed = predicted.pulsed();
        double[] peak = IntStream.range(0, pulsed.length)
                .mapToDouble(k -> predicted.response().stream()
                        .flatMapToDouble(at ->
                                IntStream.range(0, x.length).mapToDouble(i -> Math.abs(at.get(i, k)) / x[i]))
                        .max()
                        .orElseThrow())
                .toArray();
        context.execution().progress().begin("Following pulses");
        List<double[][]> paths = context.execution().map(2 * pulsed.length, run -> {
            double[] start = x.clone();
            start[pulsed[run / 2]] += (run % 2 == 0 ? SHIFT : -SHIFT) / peak[run / 2];
            try {
                return propagator.follow(start, predicted.times());
            } catch (IntegrationFailure e) {
                throw Steps.explain(e, context.scenario().labels(), "");
            } finally {
                context.execution().progress().advance(0.5 / pulsed.length);
            }
        });
        List<Matrix> observed = IntStream.range(0, predicted.times().length)
                .mapToObj(t -> Matrix.from(
                        x.length,
                        pulsed.length,
                        (i, k) -> (paths.get(2 * k)[t][i] - paths.get(2 * k + 1)[t][i]) * peak[k] / (2 * SHIFT)))
                .toList();
        Comparison comparison = new Comparison(context.standard().tolerance());
        for (int t = 0; t < observed.size(); t++) {
            for (int i = 0; i < x.length; i++) {
                for (int k = 0; k < pulsed.length; k++) {
                    comparison.add(
                            i,
                            pulsed[k],
                            (observed.get(t).get(i, k)
                                            - predicted.response().get(t).get(i, k))
                                    / x[i]
                                    / peak[k],
                            margin);
                }
            }
        }
        return new PulseCheck(
                comparison.check(
                        NAME,
                        method,
                        (i, j) -> "the response of " + context.describe(i) + " to " + context.describe(j)),
                observed);
    }

    private static Propagator adaptive(ValidationContext context, Method method, double accuracy) {
        Tolerances tolerances = new Tolerances(
                accuracy,
                1e-3 * accuracy * Arrays.stream(context.equilibrium()).min().orElseThrow());
        return (start, times) -> {
            double end = times[times.length - 1];
            OdeSolver solver = new OdeSolver(
                    new RightHandSide(context.dynamics(), true),
                    method == Method.RK45 ? OdeSolver.Strategy.EXPLICIT : OdeSolver.Strategy.IMPLICIT,
                    tolerances,
                    start,
                    end);
            double[][] path = new double[times.length][start.length];
            for (int t = 0; t < times.length; t++) {
                while (solver.time() < times[t]) {
                    solver.step(end);
                }
                solver.stateAt(times[t], path[t]);
            }
            return path;
        };
    }

    private static Propagator fixedStep(ValidationContext context, Method method) {
        double step = context.scenario().step();
        Block block = Block.of(context.dynamics(), List.of(), 0, 0, 1, Kernel.SCALAR);
        Trapezoid.Anchor anchor = method == Method.TRAPEZOID
                ? Trapezoid.Anchor.at(context.dynamics(), List.of(), context.equilibrium(), step)
                : null;
        return (start, times) -> {
            Stepper stepper = anchor == null
                    ? new EulerMaruyama(block, start, step)
                    : new Trapezoid(block, start, step, Trapezoid.mayFreeze(context.spectrum()) ? anchor : null);
            double[][] path = new double[times.length][start.length];
            for (int t = 0; t < times.length; t++) {
                stepper.advance(t == 0 ? 0 : Math.round((times[t] - times[t - 1]) / step));
                stepper.state().getLane(0, path[t]);
            }
            return path;
        };
    }
}
