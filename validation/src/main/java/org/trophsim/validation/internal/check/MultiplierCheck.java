package org.trophsim.validation.internal.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.attractor.Coordinates;
import org.trophsim.validation.internal.attractor.LastingSystem;
import org.trophsim.validation.internal.attractor.Multipliers;
import org.trophsim.validation.internal.attractor.Trail;

/** Floquet multipliers, measured by pushing the nonlinear model a little off its cycle, both ways, and following it once round. */
public final class MultiplierCheck implements AttractorCheck {
    public static final Dataset.Numeric MULTIPLIERS =
            Dataset.reals("observed/floquet_multipliers", Axis.UNNAMED, Axis.UNNAMED);

    private static final String NAME = "multipliers";
    private static final String METHOD = "small pushes, once round";

    /** The relative sizes of the pushes. The difference between the two bounds the error of either. */
    private static final double PUSH = 3e-5;

    private static final double LARGER_PUSH = 1e-4;

    /** The pushes show a multiplier of a large system to about this. */
    private static final double KNOWN = 1e-3;

    /** Smaller multipliers than this are not compared, but for the leading one. */
    private static final double LEAST_COMPARED = 0.01;

    private static final double LEAST_UNIT = 0.01;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dataset> datasets() {
        return List.of(MULTIPLIERS);
    }

    /** Errors are in units of a multiplier's distance from the unit circle, which is the share of a disturbance that a turn removes. */
    @Override
    public Optional<Check.Finding> run(
            Attractor.Reached attractor, Labels labels, ValidationContext.Standard standard) {
        if (!(attractor instanceof Attractor.Cycle cycle)
                || cycle.multipliers().others().isEmpty()) {
            return Optional.empty();
        }
        Multipliers observed = measured(cycle, PUSH);
        List<Complex> predicted = cycle.multipliers().others();
        List<Complex> near = new ArrayList<>(observed.others());
        List<Complex> far = new ArrayList<>(measured(cycle, LARGER_PUSH).others());
        Comparison comparison = new Comparison(standard.tolerance());
        for (int k = 0; k < predicted.size() && !near.isEmpty() && !far.isEmpty(); k++) {
            Complex expected = predicted.get(k);
            if (k > 0 && expected.abs() < LEAST_COMPARED && near.get(0).abs() < LEAST_COMPARED) {
                break;
            }
            // The leading ones must match each other, and not merely some lesser one.
            double shortfall = Math.abs(near.get(0).abs() - expected.abs());
            Complex match = takeNearest(near, expected);
            double unit = Math.max(LEAST_UNIT, 1 - expected.abs());
            comparison.add(
                    k,
                    0,
                    Math.max(shortfall, match.subtract(expected).abs()) / unit,
                    (2 * takeNearest(far, match).subtract(match).abs() + Trail.TOLERANCE / PUSH) / unit);
        }
        return Optional.of(new Check.Finding(
                comparison.check(
                        NAME,
                        METHOD,
                        (k, unused) -> "the multiplier of modulus "
                                + Numbers.brief(predicted.get(k).abs())),
                new ResultLayout().put(MULTIPLIERS, observed.asRows())));
    }

    private static Complex takeNearest(List<Complex> values, Complex target) {
        Complex nearest = Collections.min(
                values,
                Comparator.comparingDouble(value -> value.subtract(target).abs()));
        values.remove(nearest);
        return nearest;
    }

    private static Multipliers measured(Attractor.Cycle cycle, double push) {
        LastingSystem system = cycle.system();
        Coordinates coordinates = cycle.coordinates();
        Function<double[], double[]> onceRound = start -> {
            Trail trail = Trail.of(system, start);
            trail.advanceTo(cycle.period());
            return coordinates.of(trail.state());
        };
        return Multipliers.of(
                direction -> {
                    double[] ahead = onceRound.apply(coordinates.moved(cycle.state(), push, direction));
                    double[] behind = onceRound.apply(coordinates.moved(cycle.state(), -push, direction));
                    return IntStream.range(0, ahead.length)
                            .mapToDouble(k -> (ahead[k] - behind[k]) / (2 * push))
                            .toArray();
                },
                coordinates.size(),
                Optional.of(coordinates.velocity(cycle.state(), system.rates(0, cycle.state())))
                        .filter(velocity -> system.period().isEmpty()),
                KNOWN);
    }
}
