package org.trophsim.validation.internal.check;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.CentralDifferences;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.LaneFunction;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.method.GillespieMethod;
import org.trophsim.simulator.internal.method.IndividualRule;
import org.trophsim.simulator.internal.method.IntegrationMethod;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.RecordedTimes;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.plan.Failures;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.theory.BlindSpots;

/**
 * What the simulated side of a validation may know: the nonlinear model, its equilibrium, and rates to choose steps by.
 *
 * @param equations the model, with finite differences for its Jacobian if the analytical one is wrong
 * @param flaw empty, or a sentence on the entry of the analytical Jacobian that does not match the drift, or on a kink that no Jacobian can match
 */
public record ValidationContext(
        Scenario scenario,
        Equations equations,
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

    /** The multiply-adds in about a minute of one core. */
    private static final double DEFAULT_OPERATIONS = 1e12;

    /** A population below this share of its equilibrium has died out. Environmental noise never takes it to zero itself. */
    private static final double GONE = 1e-12;

    /** Dense solves get through this many times as many multiply-adds as sparse steps do. */
    private static final double DENSE_SPEED = 2.5;

    public static ValidationContext of(
            Scenario scenario, double[] equilibrium, Standard standard, Execution execution) {
        Equations model = scenario.community().equations();
        Equations differenced = new Differenced(model);
        Matrix analytical = model.denseJacobian(0, equilibrium);
        Matrix numerical = differenced.denseJacobian(0, equilibrium);
        String flaw = flaw(scenario, model.units(equilibrium), analytical, numerical);
        Matrix jacobian = flaw.isEmpty() ? analytical : numerical;
        // Across a kink, finite differences differ from a Jacobian that is right, so the kink is named in its place.
        OptionalInt kink = new BlindSpots(scenario, equilibrium).nearKink();
        return new ValidationContext(
                scenario,
                flaw.isEmpty() ? model : differenced,
                equilibrium,
                jacobian,
                Lapack.eigenvalues(jacobian),
                kink.isPresent() ? kinkIn(scenario.labels().describe(kink.getAsInt())) : flaw,
                standard,
                execution);
    }

    private static String kinkIn(String population) {
        return "The equation for " + population
                + " has a kink or a jump at or very near the equilibrium, as min, max, abs and if can make. Linear theory takes one slope for both sides, so this is the likely cause of any disagreement.";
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

    /** The size against which a change of each population counts as small. It is infinite for an absent one, which so never counts. */
    double[] units() {
        return Arrays.stream(equations.units(equilibrium))
                .map(unit -> unit > 0 ? unit : Double.POSITIVE_INFINITY)
                .toArray();
    }

    int size() {
        return equilibrium.length;
    }

    String describe(int population) {
        return scenario.labels().describe(population);
    }

    /** The same with other noise. */
    ValidationContext under(Diffusion noise) {
        return new ValidationContext(
                scenario.restingIn(scenario.community(), noise),
                equations,
                equilibrium,
                jacobian,
                spectrum,
                flaw,
                standard,
                execution);
    }

    /**
     * Whether individuals are to be followed exactly, by a simulation of so many multiply-adds. Auto does so if that fits the usual
     * budget, and in any case if the counts are small.
     */
    boolean followsIndividuals(DoubleSupplier operations) {
        return GillespieMethod.takes(scenario.noise())
                && scenario.integrator()
                        .map(GillespieMethod.class::isInstance)
                        .orElseGet(() -> new IndividualRule(stationary(1), scenario.bias())
                                        .doubtForAuto()
                                        .isPresent()
                                || operations.getAsDouble() <= DEFAULT_OPERATIONS);
    }

    /** Which populations have died out in a state. Among individuals, an empty one counts only if nothing can fill it again. */
    boolean[] diedOut(double[] state) {
        boolean[] gone = new boolean[state.length];
        for (int i = 0; i < gone.length; i++) {
            gone[i] = equilibrium[i] > 0 && state[i] < GONE * equilibrium[i];
        }
        double[] filled = state.clone();
        double[] rate = new double[state.length];
        for (boolean more = scenario.countsIndividuals(); more; ) {
            more = false;
            equations.drift(0, filled, rate);
            for (int i = 0; i < gone.length; i++) {
                if (gone[i] && rate[i] > 0) {
                    gone[i] = false;
                    filled[i] = Math.max(1, equilibrium[i]);
                    more = true;
                }
            }
        }
        IntStream.range(0, gone.length)
                .forEach(i -> gone[i] &= !scenario.labels().isAbiotic(i));
        return gone;
    }

    /** Says why a simulation stopped. */
    String explain(IntegrationFailure failure) {
        return scenario.countsIndividuals()
                ? "The simulation stopped. "
                        + String.valueOf(Failures.explain(failure, scenario, "").getMessage())
                                .replace('\n', ' ')
                : "The simulation blew up.";
    }

    /** The sampling of the stationary state, with the scenario's noise multiplied by a factor. */
    Problem stationary(double strength) {
        return problem(
                new StochasticSystem(equations, scenario.noise()).withNoiseScaled(strength), Double.POSITIVE_INFINITY);
    }

    /** The return to the equilibrium after a small disturbance, without noise, up to a time. */
    Problem noiseless(double end) {
        return problem(StochasticSystem.of(equations, List.of()), end);
    }

    private Problem problem(StochasticSystem system, double end) {
        return Problem.nearEquilibrium(
                system, equilibrium, spectrum, RecordedTimes.until(scenario.setting("time"), end));
    }

    /** The steps that one simulation may take, if each costs so many multiply-adds. */
    double budget(IntegrationMethod method, double operationsPerStep) {
        return standard.mostSteps > 0
                ? standard.mostSteps
                : (method.implicit() ? DENSE_SPEED : 1) * DEFAULT_OPERATIONS / operationsPerStep;
    }

    double budget(StationarySampling sampling) {
        return budget(sampling.method(), sampling.operationsPerStep());
    }

    /** A model with central differences for its Jacobian. */
    private record Differenced(Equations model) implements Equations {
        @Override
        public int dimension() {
            return model.dimension();
        }

        @Override
        public void drift(double time, double[] x, double[] rate) {
            model.drift(time, x, rate);
        }

        @Override
        public boolean signed(int component) {
            return model.signed(component);
        }

        @Override
        public LaneFunction acrossLanes(Kernel kernel, Lanes namedNoise) {
            return model.acrossLanes(kernel, namedNoise);
        }

        /** A wrong Jacobian may have a wrong pattern too. */
        @Override
        public SparsityPattern pattern() {
            return SparsityPattern.full(dimension());
        }

        @Override
        public Dispersal dispersal() {
            return model.dispersal();
        }

        @Override
        public void jacobian(double time, double[] x, JacobianEntries entries) {
            CentralDifferences.jacobian(model, time, x, entries);
        }
    }
}
