package org.trophsim.validation.internal.attractor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * Measures the largest Lyapunov exponent of a path that has come to neither a point nor a cycle, by following an infinitely small
 * disturbance: Benettin and others (1980), doi:10.1007/BF02128236. Its standard error comes from the scatter between stretches.
 */
final class ChaosTest {
    static final int STRETCHES = 40;

    /** So many more come first, in which the disturbance turns to the direction that grows fastest. */
    private static final int UNCOUNTED = 2;

    private static final double TOLERANCE = 1e-8;

    /** An exponent is above zero, and a mean has drifted, beyond so many standard errors. */
    private static final double SURE = 6;

    /** Without chaos a disturbance still grows in proportion to time, but not by this many e-folds. */
    private static final double LEAST_FOLDS = 50;

    private static final double FADED = 1e-6;
    private static final int LOOKS_PER_STEP = 3;

    private final LastingSystem system;
    private final Labels labels;
    private final Coordinates coordinates;
    private final double stretch;
    private final double[] rates = new double[STRETCHES];
    private final List<double[]> means = new ArrayList<>();
    private final List<Invaders.Sample> samples = new ArrayList<>();
    private final Extent extent;
    private final double[] end;

    /** Follows the path for about the given time, and tells the listener of each share of that. */
    ChaosTest(
            LastingSystem system,
            Labels labels,
            double[] start,
            double[] sizes,
            double duration,
            DoubleConsumer progress) {
        this.system = system;
        this.labels = labels;
        coordinates = new Coordinates(system, start, sizes);
        double wanted = duration / (STRETCHES + UNCOUNTED);
        stretch = system.period().stream()
                .map(period -> period * Math.ceil(wanted / period))
                .findFirst()
                .orElse(wanted);
        extent = new Extent(start.length);
        end = new double[start.length];
        double[] direction =
                new SplittableRandom(1).doubles(coordinates.size(), -1, 1).toArray();
        Vectors.normalise(direction);
        TangentPath path = new TangentPath(system, coordinates, start, direction, TOLERANCE);
        path.advanceTo(UNCOUNTED * stretch, () -> {});
        double[] z = new double[2 * coordinates.size()];
        for (int k = 0; k < STRETCHES; k++) {
            double before = path.logLength();
            Extent own = new Extent(start.length);
            path.advanceTo((UNCOUNTED + k + 1) * stretch, () -> {
                for (int look = 0; look < LOOKS_PER_STEP; look++) {
                    path.trail().stateWithinStep((look + 0.5) / LOOKS_PER_STEP, z);
                    coordinates.toState(z, end);
                    own.see(end, path.trail().lastStep() / LOOKS_PER_STEP);
                }
                if (path.trail().steps() % 97 == 0 && samples.size() < STRETCHES) {
                    samples.add(new Invaders.Sample(path.trail().phase(), end.clone()));
                }
            });
            rates[k] = (path.logLength() - before) / stretch;
            means.add(own.mean());
            extent.include(own);
            progress.accept(1.0 / STRETCHES);
        }
        coordinates.toState(path.trail().state(), end);
        samples.add(0, new Invaders.Sample(0, end));
    }

    /** The state in which the measurement ended. */
    double[] end() {
        return end;
    }

    Extent extent() {
        return extent;
    }

    Attractor.Undecided undecided(String why) {
        return new Attractor.Undecided(Optional.of(Rate.ofBatches(rates)), Optional.of(extent), why);
    }

    Rate exponent() {
        return Rate.ofBatches(rates);
    }

    boolean isPositive() {
        return exponent().value() > SURE * exponent().error() && exponent().value() * STRETCHES * stretch > LEAST_FOLDS;
    }

    /** Whether a component is a signed variable that has come to rest at zero. */
    private boolean hasFaded(int i) {
        int k = coordinates.placeOf(i);
        return k >= 0
                && !coordinates.isLogarithm(k)
                && extent.maximum()[i] - extent.minimum()[i] < FADED * coordinates.unit(k, end);
    }

    /** What differs between the two halves of the measurement, in words; empty if nothing does. */
    String drifting() {
        return IntStream.range(0, end.length)
                .filter(i -> !hasFaded(i)
                        && Rate.drift(means.stream()
                                        .mapToDouble(mean -> mean[i])
                                        .toArray())
                                > SURE)
                .mapToObj(i -> "the mean of " + labels.describe(i))
                .findFirst()
                .orElse(Rate.drift(rates) > SURE ? "the growth of small disturbances" : "");
    }

    /** Chaos, or why it cannot be called that. */
    Attractor verdict() {
        Rate exponent = exponent();
        double time = STRETCHES * stretch;
        if (!drifting().isEmpty()) {
            return undecided("It is still changing: " + drifting()
                    + " drifts. That is a slow transient, or the approach to a heteroclinic cycle.");
        }
        String measured = Numbers.significant(exponent.value(), 3) + " +/- " + Numbers.significant(exponent.error(), 2);
        if (exponent.value() < -SURE * exponent.error() && -exponent.value() * time > LEAST_FOLDS) {
            return undecided(
                    "Its largest Lyapunov exponent is " + measured
                            + ", so nearby paths converge and it is not chaotic. But it did not return to its own state closely enough to be called a cycle.");
        }
        if (!isPositive()) {
            return undecided(
                    "Its largest Lyapunov exponent, " + measured
                            + ", is not clearly above zero. The path may be quasi-periodic, a very long cycle, weakly chaotic, or a slow transient.");
        }
        Invasion invasion = Invasion.inChaos(
                new InvasionPath(system, coordinates, labels.speciesCount(), samples), stretch, STRETCHES);
        return new Attractor.Chaos(
                system,
                end,
                coordinates,
                exponent,
                time,
                extent,
                invasion,
                "The model is chaotic: its largest Lyapunov exponent is " + measured + " (one standard error).");
    }
}
