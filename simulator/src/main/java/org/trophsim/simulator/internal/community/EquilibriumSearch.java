package org.trophsim.simulator.internal.community;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.ConfinedEquations;
import org.trophsim.integrators.internal.equations.DenseLinearisation;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.ode.ImplicitCost;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;

/** Looks for the equilibrium with every population present: by Newton's method from a guess, and then from where the dynamics lead. */
final class EquilibriumSearch {
    /** Past this many multiply-adds for one factorisation, which is about a minute, the search only follows the dynamics. */
    private static final double MOST_EFFORT = 1e11;

    /** The dynamics are followed for so many steps, and in a large model for about so many multiply-adds if that is fewer. */
    private static final int MOST_STEPS = 5000;

    private static final double MOST_OPERATIONS = 5e10;
    private static final int LEAST_STEPS = 300;

    /** The accuracy of that path if Newton's method will finish the work, and if it will not. */
    private static final double ROUGH = 1e-6;

    private static final double FINE = 1e-13;

    /** A population that ends below this share of its start has faded. */
    private static final double FADED = 1e-6;

    /** Up to this size the path whose bits must last may turn implicit. */
    private static final int LARGEST_LASTING_IMPLICIT = 200;

    private final Metacommunity community;
    private final Equations equations;
    private final double[] guess;
    private final boolean positive;

    /** The guess made positive. */
    private final double[] start;

    EquilibriumSearch(Metacommunity community) {
        this.community = community;
        double[] given = community.guess().get();
        guess = given;
        equations = ConfinedEquations.frozen(community.equations());
        positive = Arrays.stream(given).allMatch(v -> v > 0);
        double scale = Arrays.stream(given).map(Math::abs).max().orElse(0);
        start = Arrays.stream(given)
                .map(v -> v != 0 ? Math.abs(v) : scale > 0 ? scale : 1)
                .toArray();
    }

    /** Whether a few dense factorisations of this size take seconds and fit in memory. */
    static boolean denseIsAffordable(int populations) {
        return populations <= 1500
                && 64.0 * populations * populations < Runtime.getRuntime().maxMemory();
    }

    private boolean isSmall() {
        return guess.length <= Linearisation.LARGEST_DENSE;
    }

    Equilibrium find() {
        if (community.exact() || (positive && !isSmall() && balanced(equations, guess))) {
            return new Equilibrium(guess, "");
        }
        ImplicitCost cost = ImplicitCost.of(equations);
        if (cost.factors().effort() > MOST_EFFORT
                || !Limits.fits(2 * cost.factors().bytes())) {
            return withoutFactors()
                    .map(x -> new Equilibrium(x, ""))
                    .orElseGet(() -> unknown(
                            "The dynamics did not settle, and the model is too large for a full search for its equilibrium: one factorisation would take "
                                    + Numbers.significant(cost.factors().operations(), 2) + " operations and "
                                    + Numbers.bytes(cost.factors().bytes()) + " of memory. It may still have one.",
                            false));
        }
        // In a large model, following the dynamics costs far more than an attempt that may fail.
        Optional<double[]> found = positive || !isSmall() ? Newton.solve(equations, start) : Optional.empty();
        if (found.isPresent()) {
            return new Equilibrium(found.get(), "");
        }
        // Dispersal can keep a population where it could not live alone, so follow the dynamics and search from there.
        double[] relaxed = relax(
                OdeSolver.Strategy.SWITCHING,
                ROUGH,
                Math.max(LEAST_STEPS, Math.min(MOST_STEPS, MOST_OPERATIONS / cost.rosenbrockStep())));
        return Optional.of(relaxed)
                .filter(this::allPresent)
                .flatMap(x -> Newton.solve(equations, x))
                .map(x -> new Equilibrium(x, ""))
                .orElseGet(() -> infeasible(equations.units(relaxed)));
    }

    /** This takes dense factors or none, and follows the dynamics explicitly. Only if that fails is the usual search made. */
    Equilibrium findWithLastingBits() {
        if (isSmall() || community.exact()) {
            return find();
        }
        if (!denseIsAffordable(guess.length)) {
            return Optional.of(guess)
                    .filter(x -> positive && balanced(equations, x))
                    .or(this::withoutFactors)
                    .map(x -> new Equilibrium(x, ""))
                    .orElseGet(this::find);
        }
        Function<double[], Optional<double[]>> newton =
                x -> Newton.solve(equations, new DenseLinearisation(equations, false), new double[x.length], x);
        OdeSolver.Strategy strategy =
                guess.length <= LARGEST_LASTING_IMPLICIT ? OdeSolver.Strategy.SWITCHING : OdeSolver.Strategy.EXPLICIT;
        return Optional.of(guess)
                .filter(x -> positive)
                .flatMap(newton)
                .or(() -> Optional.of(relax(strategy, ROUGH, MOST_STEPS))
                        .filter(this::allPresent)
                        .flatMap(newton))
                .map(x -> new Equilibrium(x, ""))
                .orElseGet(this::find);
    }

    private Optional<double[]> withoutFactors() {
        return Optional.of(relax(OdeSolver.Strategy.EXPLICIT, FINE, MOST_STEPS))
                .filter(x -> allPresent(x) && balanced(equations, x));
    }

    private boolean allPresent(double[] x) {
        return Arrays.stream(equations.units(x)).allMatch(v -> v > 0);
    }

    private Equilibrium unknown(String obstacle, boolean searchedFully) {
        return new Equilibrium(Arrays.stream(guess).map(v -> Double.NaN).toArray(), obstacle, searchedFully);
    }

    private Equilibrium infeasible(double[] relaxed) {
        int lowest = lowest(i -> guess[i]);
        if (guess[lowest] <= 0 && balanced(community.equations(), guess)) {
            return new Equilibrium(
                    guess,
                    "The equilibrium is infeasible: " + community.labels().describe(lowest) + " would have biomass "
                            + Numbers.brief(guess[lowest] + 0.0) + ".");
        }
        IntPredicate faded = i -> relaxed[i] < FADED * start[i];
        // A population that migrants keep reaching cannot die out, however rare it is.
        Set<Integer> fed = Graphs.distances(
                        equations.dispersal().rates().transposed(),
                        guess.length,
                        IntStream.range(0, guess.length).filter(faded.negate()).toArray())
                .keySet();
        int fading = lowest(i -> fed.contains(i) ? Double.POSITIVE_INFINITY : relaxed[i] / start[i]);
        if (!fed.contains(fading)) {
            return unknown(
                    "The equilibrium is infeasible: " + community.labels().describe(fading) + " dies out.", true);
        }
        int rarest = lowest(i -> relaxed[i] / start[i]);
        return faded.test(rarest)
                ? unknown(
                        "No equilibrium with every population present was found, but there may be one: migrants reach "
                                + community.labels().describe(rarest)
                                + ", and may keep it at a biomass too small for the search.",
                        false)
                : unknown(
                        "No single equilibrium with every population present was found: the model may have none, or a continuum of them.",
                        true);
    }

    private int lowest(IntToDoubleFunction value) {
        return IntStream.range(0, guess.length)
                .boxed()
                .min(Comparator.comparingDouble(value::applyAsDouble))
                .orElseThrow();
    }

    /** Whether each population's rate of change is negligible beside the terms that make it up. */
    private static boolean balanced(Equations equations, double[] x) {
        double[] rate = new double[x.length];
        double[] terms = new double[x.length];
        equations.drift(0, x, rate);
        double[] units = equations.units(x);
        equations.jacobian(0, x, (i, j, value) -> terms[i] += Math.abs(value * units[j]));
        return IntStream.range(0, x.length).allMatch(i -> Math.abs(rate[i]) <= 1e-12 * terms[i]);
    }

    /** Where the dynamics lead within so many steps. */
    private double[] relax(OdeSolver.Strategy strategy, double accuracy, double steps) {
        double[] rate = new double[start.length];
        equations.drift(0, start, rate);
        double speed = IntStream.range(0, start.length)
                .mapToDouble(i -> Math.abs(rate[i]) / start[i])
                .max()
                .orElse(0);
        if (!(speed > 0)) {
            return start;
        }
        double horizon = 1e14 / speed;
        OdeSolver solver = new OdeSolver(
                RightHandSide.ofPopulations(equations),
                strategy,
                new Tolerances(
                        accuracy, 1e-3 * accuracy * Arrays.stream(start).min().orElse(1)),
                start,
                strategy == OdeSolver.Strategy.EXPLICIT ? 0 : horizon);
        try {
            while (solver.time() < horizon
                    && solver.steps() < steps
                    && (solver.steps() % 50 != 49 || !balanced(equations, solver.state()))) {
                solver.step(horizon);
            }
            return solver.state();
        } catch (IntegrationFailure e) {
            return start;
        }
    }
}
