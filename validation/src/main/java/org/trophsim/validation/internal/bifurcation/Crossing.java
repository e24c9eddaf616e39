package org.trophsim.validation.internal.bifurcation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The two sides of a change of stability along a branch, as close together as bisection could bring them. */
record Crossing(SteadyState stable, SteadyState unstable, Change change) {
    /** A bracket of at most this share of the key's scale counts as refined. */
    private static final double REFINED = 1e-6;

    /** Between equilibria this close, a straight line is exact to about the square of it. */
    private static final double CLOSE = 1e-5;

    /** A rate that passes smoothly through zero may be so many times steeper there than over the whole step. */
    private static final double STEEPER = 1e3;

    /** A frequency must be so many times the rates on either side, since rounding can split a repeated real eigenvalue. */
    private static final double OSCILLATING = 100;

    /** Narrows the step between two equilibria of the branch with the given number. */
    static Crossing between(SweptModel model, int branch, SteadyState stable, SteadyState unstable) {
        List<SteadyState> edge = narrow(model, stable, unstable, SteadyState::stable);
        SteadyState in = edge.get(0);
        SteadyState out = edge.get(1).unstable()
                ? edge.get(1)
                : narrow(model, unstable, edge.get(1), SteadyState::unstable).get(0);
        double width = Math.abs(out.value() - in.value());
        boolean refined = width <= REFINED * model.scale(in.value());
        double shrinkage = Math.min(0.1, STEEPER * width / Math.abs(unstable.value() - stable.value()));
        double gap = out.growth() - in.growth();
        boolean smooth = Double.isFinite(gap)
                && gap <= shrinkage * (unstable.growth() - stable.growth()) + 10 * out.resolution();
        String side = out.value() > in.value() ? "above" : "below";
        boolean byResidents = out.residentGrowth() > out.resolution();
        Change.Kind kind = Change.Kind.UNNAMED;
        String species = "";
        double period = Double.NaN;
        String description = "The equilibrium is unstable " + side + " this, ";
        if (!smooth || byResidents == (out.invaders().length > 0)) {
            description += !refined
                    ? "but the place could not be narrowed enough to tell how."
                    : "but no single rate passes smoothly through zero. The model may have a jump or a kink here.";
        } else if (!byResidents) {
            kind = Change.Kind.TRANSCRITICAL;
            species = Arrays.stream(out.invaders())
                    .mapToObj(model.labels()::speciesOf)
                    .distinct()
                    .collect(Collectors.joining(", "));
            description = "Invasion by " + species + where(model.labels(), out.invaders()) + " succeeds " + side
                    + " this, and fails on the other side.";
        } else if (Math.abs(out.residents().imaginary()[0]) > OSCILLATING * gap) {
            kind = Change.Kind.HOPF;
            period = 2 * Math.PI / Math.abs(out.residents().imaginary()[0]);
            description += "where oscillations grow. Their period at birth is " + Numbers.significant(period, 6) + ".";
        } else if (refined || out.residents().imaginary()[0] == 0) {
            kind = Change.Kind.REAL;
            description +=
                    "where a real eigenvalue is positive. The branch goes on, as where two equilibria exchange stability, at a pitchfork or at a Turing instability.";
        } else {
            description += "but the place could not be narrowed enough to tell how.";
        }
        return new Crossing(
                in,
                out,
                new Change(
                        kind,
                        Math.min(in.value(), out.value()),
                        Math.max(in.value(), out.value()),
                        refined,
                        branch,
                        species,
                        period,
                        description));
    }

    /** Names the patches, if a species invades only some. */
    static String where(Labels labels, int[] populations) {
        List<String> patches =
                Arrays.stream(populations).mapToObj(labels::patchOf).distinct().toList();
        return patches.size() == labels.patchCount() ? "" : " in " + Words.list(patches);
    }

    /** The last equilibrium that passes a test and the first that fails it, from one of each. */
    private static List<SteadyState> narrow(
            SweptModel model, SteadyState passing, SteadyState failing, Predicate<SteadyState> test) {
        SteadyState in = passing;
        SteadyState out = failing;
        while (Math.abs(out.value() - in.value()) > SweptModel.PRECISION * model.scale(in.value())
                && !model.isSpent()) {
            double middle = (in.value() + out.value()) / 2;
            double[] guess = in.towards(out, middle);
            double apart = model.distance(in.biomass(), out.biomass());
            // Next to a real crossing the Jacobian is nearly singular, and Newton's method may fail or slip onto the
            // other branch.
            Optional<SteadyState> found = model.solve(
                            middle, guess, x -> model.distance(x, guess) <= Math.max(apart, SweptModel.SAME))
                    .or(() -> apart <= CLOSE ? model.examine(middle, guess) : Optional.empty());
            if (found.isEmpty()) {
                break;
            }
            if (test.test(found.get())) {
                in = found.get();
            } else {
                out = found.get();
            }
        }
        return List.of(in, out);
    }
}
