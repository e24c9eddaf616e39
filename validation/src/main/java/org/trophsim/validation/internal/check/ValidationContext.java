package org.trophsim.validation.internal.check;

import java.io.Serializable;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.integrators.system.Dynamics;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.plan.Steps;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Execution;

/**
 * What the simulated side of a validation may know: the nonlinear model, its equilibrium, and rates to choose steps by.
 *
 * @param dynamics the model, with finite differences for its Jacobian if the analytical one is wrong
 * @param flaw empty, or a sentence on the entry of the analytical Jacobian that does not match the drift
 */
public record ValidationContext(
        Scenario scenario,
        Dynamics dynamics,
        double[] equilibrium,
        Matrix jacobian,
        Spectrum spectrum,
        String flaw,
        Standard standard,
        Execution execution) {
    /**
     * How exacting a validation is.
     *
     * @param mostSteps the budget of one simulation, over all its replicates; zero for about a minute of one core
     */
    public record Standard(double tolerance, double mostSteps) implements Serializable {
        public static final Standard DEFAULT = new Standard(0.05, 0);

        public Standard {
            if (!(tolerance > 0 && Double.isFinite(tolerance))) {
                throw new InputException(
                        "The tolerance cannot be " + Numbers.brief(tolerance) + ".",
                        "Give a number above zero, such as 0.05.");
            }
        }
    }

    private static final double DEFAULT_OPERATIONS = 1e12;

    public static ValidationContext of(
            Scenario scenario, double[] equilibrium, Standard standard, Execution execution) {
        Dynamics model = scenario.community().dynamics();
        Dynamics differenced = new Differenced(model);
        Matrix analytical = Matrix.jacobian(model, equilibrium);
        Matrix numerical = Matrix.jacobian(differenced, equilibrium);
        String flaw = flaw(scenario, equilibrium, analytical, numerical);
        Matrix jacobian = flaw.isEmpty() ? analytical : numerical;
        return new ValidationContext(
                scenario,
                flaw.isEmpty() ? model : differenced,
                equilibrium,
                jacobian,
                Lapack.eigenvalues(jacobian),
                flaw,
                standard,
                execution);
    }

    private static String flaw(Scenario scenario, double[] x, Matrix analytical, Matrix numerical) {
        String flaw = "";
        double worst = 1e-5;
        for (int i = 0; i < x.length; i++) {
            double scale = 0;
            for (int j = 0; j < x.length; j++) {
                scale += (Math.abs(numerical.get(i, j)) + Math.abs(analytical.get(i, j))) * x[j];
            }
            for (int j = 0; j < x.length; j++) {
                double gap = Math.abs(analytical.get(i, j) - numerical.get(i, j)) * x[j] / scale;
                if (gap > worst) {
                    worst = gap;
                    flaw = "The model's Jacobian does not match its drift: for the effect of "
                            + scenario.labels().describe(j) + " on "
                            + scenario.labels().describe(i) + " it gives " + Numbers.brief(analytical.get(i, j))
                            + ", and finite differences give " + Numbers.brief(numerical.get(i, j)) + ".";
                }
            }
        }
        return flaw;
    }

    int size() {
        return equilibrium.length;
    }

    String describe(int population) {
        return scenario.labels().describe(population);
    }

    /** Refuses the scenario's step if the method is unstable at it. */
    void requireStableStep(Method method) {
        double limit = spectrum.eulerLimit(0);
        if (method == Method.EULER_MARUYAMA && scenario.step() >= limit) {
            throw Steps.unstable(scenario.setting("time").at("step"), limit);
        }
    }

    /** Multiply-adds in one step of one replicate. */
    double operations(boolean implicit) {
        return Block.operations(
                size(), scenario.community().coefficients() + (implicit ? (double) size() * size() : 0));
    }

    double budget(boolean implicit) {
        return standard.mostSteps > 0
                ? standard.mostSteps
                : // Dense solves run at two or three times the rate of sparse steps.
                (implicit ? 2.5 : 1) * DEFAULT_OPERATIONS / operations(implicit);
    }

    /** The schedule from 2 over the slowest rate, shortened by a factor, down to 2 over the fastest. */
    SubstepSchedule schedule(Spectrum modes, double shortening) {
        double longest = 2 / modes.slowest() / shortening;
        Limits.requireDense(size(), 2.0 * SubstepSchedule.length(longest * modes.fastest()) + 8, "Validation");
        return SubstepSchedule.between(jacobian, longest, 2 / modes.fastest());
    }

    /** A model with central differences for its Jacobian. */
    private record Differenced(Dynamics model) implements Dynamics {
        @Override
        public int dimension() {
            return model.dimension();
        }

        @Override
        public void drift(double[] x, double[] rate) {
            model.drift(x, rate);
        }

        @Override
        public void jacobian(double[] x, JacobianEntries entries) {
            double[] moved = x.clone();
            double[] above = new double[x.length];
            double[] below = new double[x.length];
            for (int j = 0; j < x.length; j++) {
                double h = 1e-5 * x[j];
                moved[j] = x[j] + h;
                model.drift(moved, above);
                moved[j] = x[j] - h;
                model.drift(moved, below);
                moved[j] = x[j];
                for (int i = 0; i < x.length && h != 0; i++) {
                    entries.add(i, j, (above[i] - below[i]) / (2 * h));
                }
            }
        }
    }
}
