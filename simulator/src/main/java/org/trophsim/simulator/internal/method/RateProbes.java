package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.integrators.internal.process.Processes;

/** Tries a model's processes where noise is likely to lead, to find what the noiseless path does not show. */
final class RateProbes {
    /** Counts and coloured sources are moved by so many standard deviations. */
    private static final double COUNT_DEVIATIONS = 3;

    private static final double COLOUR_DEVIATIONS = 5;

    /** So many variables are also moved one at a time. */
    private static final int MOST_ALONE = 30;

    private static final List<IntPredicate> PATTERNS =
            List.of(i -> true, i -> false, i -> Integer.bitCount(i) % 2 == 0, i -> Integer.bitCount(i) % 2 == 1);

    private final Problem problem;
    private final Processes processes;

    RateProbes(Problem problem) {
        this.problem = problem;
        processes = problem.individuals().orElseThrow().processes();
    }

    /**
     * A process that stops or starts within some individuals of the path, or within reach of the noise. It then depends on a small
     * number, such as the vacancies below a ceiling, however large the counts are.
     */
    Optional<Jump> stoppingNearby(double individuals) {
        List<NoiseEffects.Place> places = problem.noiseEffects().places();
        return Stream.concat(
                        Stream.of(stoppingNear(0, problem.start(), new double[problem.size()], individuals)),
                        places.stream()
                                .map(place -> stoppingNear(
                                        place.visit().time(), place.visit().state(), place.spread(), individuals)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private Optional<Jump> stoppingNear(double time, double[] x, double[] spread, double individuals) {
        double[] changes = processes.largestChanges();
        Stream<IntUnaryOperator> together = PATTERNS.stream().map(raised -> i -> raised.test(i) ? 1 : -1);
        Stream<IntUnaryOperator> alone = IntStream.range(0, 2 * Math.min(MOST_ALONE, changes.length))
                .mapToObj(k -> i -> i % changes.length != k / 2 ? 0 : 1 - 2 * (k % 2));
        Stream<double[]> atOtherCounts = Stream.concat(together, alone)
                .map(direction -> processes.rates(
                        time,
                        // Small counts are judged by themselves, so none is more than halved here. What is absent stays
                        // so.
                        IntStream.range(0, x.length)
                                .mapToDouble(i -> x[i]
                                        + direction.applyAsInt(i)
                                                * Math.min(
                                                        x[i] / 2,
                                                        Math.max(
                                                                individuals * changes[i % changes.length],
                                                                COUNT_DEVIATIONS * spread[i])))
                                .toArray()));
        double[] here = processes.rates(time, x);
        return Stream.concat(
                        atOtherCounts, PATTERNS.stream().map(raised -> processes.rates(time, x, farColours(raised))))
                .flatMap(there -> IntStream.range(0, here.length)
                        .filter(row -> (here[row] > 0) != (there[row] > 0))
                        .limit(1)
                        .boxed())
                .findFirst()
                .map(row -> processes.all().get(row % processes.count()));
    }

    private Stream<NoiseSource> colours() {
        return problem.system().diffusion().named().stream()
                .flatMap(noise -> noise.sources().stream())
                .filter(NoiseSource::coloured);
    }

    private double[] farColours(IntPredicate raised) {
        double[] values = processes.newNoise();
        colours().forEach(source -> {
            double deviations =
                    raised.test(source.components()[0] % processes.sources()) ? COLOUR_DEVIATIONS : -COLOUR_DEVIATIONS;
            IntStream.range(0, source.components().length)
                    .forEach(k -> values[source.components()[k]] = deviations * source.standardDeviation(k));
        });
        return values;
    }

    /**
     * The counts to which one bad spell of a coloured source could bring the given ones. A spell lasts for the source's timescale,
     * unless the population's own regulation is strong enough to halt its fall before that.
     */
    double[] afterABadSpell(double[] counts) {
        PilotRun.Visit centre = problem.regime().centre();
        double regulation = problem.regime().slowestDecay();
        double[] lowest = counts.clone();
        problem.system()
                .diffusion()
                .named()
                .ifPresent(noise -> colours().forEach(source -> {
                    for (double deviations : new double[] {-COLOUR_DEVIATIONS, COLOUR_DEVIATIONS}) {
                        double[] effect = noise.effect(source, deviations, centre.time(), centre.state());
                        for (int i = 0; i < lowest.length; i++) {
                            double decline =
                                    centre.state()[i] > 0 && effect[i] < 0 ? -effect[i] / centre.state()[i] : 0;
                            double spell = Math.min(
                                    source.timescale(), 2 * decline < regulation ? 2 / regulation : problem.end());
                            lowest[i] = Math.min(lowest[i], counts[i] * Math.exp(-decline * spell));
                        }
                    }
                }));
        return lowest;
    }
}
