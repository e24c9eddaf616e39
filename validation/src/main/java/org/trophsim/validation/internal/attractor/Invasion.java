package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Words;

/**
 * How fast each group of {@link Invaders} grows while it is rare.
 *
 * @param groups the populations of each group
 */
public record Invasion(List<int[]> groups, List<Rate> rates) {
    /** On a cycle, the rates are followed until they change by less than this share of the largest, or for so many turns. */
    private static final double SETTLED = 1e-7;

    private static final int MOST_TURNS = 4096;

    /** At a point, a group's rate is the leading eigenvalue of its part of the Jacobian. */
    public static Invasion atPoint(LastingSystem system, int species, double[] x) {
        Invaders.Sample point = new Invaders.Sample(0, x);
        Invaders invaders = new Invaders(system, species, List.of(point));
        SparseMatrix slopes = invaders.slopesAt(point);
        int[] place = new int[x.length];
        invaders.groups().forEach(group -> IntStream.range(0, group.length).forEach(k -> place[group[k]] = k));
        return new Invasion(
                invaders.groups(),
                invaders.groups().stream()
                        .map(group -> LeadingRate.among(slopes, group, place))
                        .map(leading -> Math.abs(leading.value()) > Invaders.INFINITE_SLOPE
                                ? new Rate(leading.value() * Double.POSITIVE_INFINITY, 0)
                                : new Rate(leading.value(), leading.resolution()))
                        .toList());
    }

    /** On a cycle it is the growth per turn, once the group has settled into its own distribution over the patches. */
    static Invasion onCycle(InvasionPath path, double period, long mostSteps) {
        double[] before = path.ratesUntil(period);
        for (int turns = 2; ; turns *= 2) {
            // Each stretch starts from the same point of the cycle, so that errors of phase do not add up.
            for (int turn = turns / 2; turn < turns - 1; turn++) {
                path.anotherTurn(period);
            }
            double[] rates = path.anotherTurn(period);
            double[] earlier = before;
            double[] change = IntStream.range(0, rates.length)
                    .mapToDouble(g -> Math.abs(rates[g] - earlier[g]))
                    .toArray();
            boolean settled = IntStream.range(0, rates.length)
                    .noneMatch(g -> change[g] > SETTLED * Math.max(Math.abs(rates[g]), 1 / period));
            if (settled || turns >= MOST_TURNS || path.steps() > mostSteps) {
                return new Invasion(
                        path.groups(),
                        IntStream.range(0, rates.length)
                                .mapToObj(g -> new Rate(
                                        rates[g], Double.isFinite(rates[g]) ? change[g] + SETTLED / period : 0))
                                .toList());
            }
            before = rates;
        }
    }

    /** In chaos it is a mean over time, with a standard error from so many stretches. One more comes first, and is not counted. */
    static Invasion inChaos(InvasionPath path, double stretch, int stretches) {
        path.ratesUntil(stretch);
        List<double[]> batches = IntStream.range(0, stretches)
                .mapToObj(k -> path.ratesUntil((k + 2) * stretch))
                .toList();
        return new Invasion(
                path.groups(),
                IntStream.range(0, path.groups().size())
                        .mapToObj(g -> Double.isInfinite(batches.get(0)[g])
                                ? new Rate(batches.get(0)[g], 0)
                                : Rate.ofBatches(batches.stream()
                                        .mapToDouble(rates -> rates[g])
                                        .toArray()))
                        .toList());
    }

    /** Names the absent populations that would spread if they arrived, since they were never there or were cut off by the threshold. */
    public List<String> warnings(LastingSystem system, Labels labels, double[] state) {
        List<Rate> ofSpecies = bySpecies(system, labels, state);
        List<String> able = IntStream.range(0, groups.size())
                .filter(g -> rates.get(g).value() > rates.get(g).error())
                .flatMap(g -> Arrays.stream(groups.get(g)))
                .filter(i -> !labels.isAbiotic(i))
                .mapToObj(i -> Double.isNaN(ofSpecies.get(i % ofSpecies.size()).value())
                        ? labels.describe(i)
                        : Words.printable(labels.speciesOf(i)))
                .distinct()
                .toList();
        return able.isEmpty()
                ? List.of()
                : List.of("This state lasts only while none of the following arrives, since each could invade: "
                        + Words.list(able) + ".");
    }

    /**
     * For each species that is absent everywhere, the rate of its fastest group. That is minus infinity if a harvest takes whatever
     * arrives. It is NaN for any other species, and for an abiotic variable.
     */
    public List<Rate> bySpecies(LastingSystem system, Labels labels, double[] state) {
        Rate[] fastest = new Rate[labels.speciesCount()];
        Arrays.fill(fastest, new Rate(Double.NEGATIVE_INFINITY, 0));
        for (int g = 0; g < groups.size(); g++) {
            for (int i : groups.get(g)) {
                if (Double.compare(rates.get(g).value(), fastest[i % fastest.length].value()) > 0) {
                    fastest[i % fastest.length] = rates.get(g);
                }
            }
        }
        IntStream.range(0, state.length)
                .filter(i -> !system.isAbsent(state, i) || labels.isAbiotic(i))
                .forEach(i -> fastest[i % fastest.length] = new Rate(Double.NaN, Double.NaN));
        return List.of(fastest);
    }
}
