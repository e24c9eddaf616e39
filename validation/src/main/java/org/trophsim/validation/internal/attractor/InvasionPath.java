package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * A path with infinitely rare invaders. Each group is carried as shares that add up to one, beside the logarithm of its total, so that
 * no growth or decline is too fast or too long to follow.
 */
final class InvasionPath {
    private static final double TOLERANCE = 1e-9;

    private final LastingSystem system;
    private final Coordinates coordinates;
    private final Invaders invaders;
    private final double[] start;

    /** For each population in a group of finite rate, its place in the whole state and its group; otherwise -1. */
    private final int[] place;

    private final int[] groupOf;

    /** The rate of each group whose slope at zero is infinite, and otherwise zero. */
    private final double[] infinite;

    private final int firstTotal;
    private double[] carried;
    private Trail trail;
    private long earlierSteps;

    private final class Rare extends CarriedEquations {
        private final double[] sums = new double[infinite.length];

        Rare(Equations model) {
            super(system, model, InvasionPath.this.coordinates);
        }

        @Override
        public int dimension() {
            return firstTotal + infinite.length;
        }

        @Override
        int carriedPlaceOf(int component) {
            return place[component];
        }

        private void withinGroups(double time, JacobianEntries entries) {
            invaders.slopes(model, time, x, (i, j, slope) -> {
                if (place[i] >= 0 && groupOf[i] == groupOf[j]) {
                    entries.add(i, j, slope);
                }
            });
        }

        @Override
        public void drift(double time, double[] z, double[] change) {
            locate(time, z);
            Arrays.fill(change, 0);
            Arrays.fill(sums, 0);
            for (int k = 0; k < coordinates.size(); k++) {
                change[k] = velocity(k);
            }
            withinGroups(time, (i, j, slope) -> change[place[i]] += slope * z[place[j]]);
            for (int i = 0; i < place.length; i++) {
                if (place[i] >= 0) {
                    change[firstTotal + groupOf[i]] += change[place[i]];
                    sums[groupOf[i]] += z[place[i]];
                }
            }
            for (int g = 0; g < sums.length; g++) {
                change[firstTotal + g] /= infinite[g] == 0 ? sums[g] : 1;
            }
            for (int i = 0; i < place.length; i++) {
                if (place[i] >= 0) {
                    change[place[i]] -= change[firstTotal + groupOf[i]] * z[place[i]];
                }
            }
        }

        @Override
        public void jacobian(double time, double[] z, JacobianEntries entries) {
            double[] change = new double[z.length];
            drift(time, z, change);
            slopes(time, entries);
            withinGroups(time, (i, j, slope) -> entries.add(place[i], place[j], slope));
            IntStream.range(0, place.length)
                    .filter(i -> place[i] >= 0)
                    .forEach(i -> entries.add(place[i], place[i], -change[firstTotal + groupOf[i]]));
        }
    }

    /** The path begins at the first sample. */
    InvasionPath(LastingSystem system, Coordinates coordinates, int species, List<Invaders.Sample> samples) {
        this.system = system;
        this.coordinates = coordinates;
        invaders = new Invaders(system, species, samples);
        start = samples.get(0).state();
        SparseMatrix slopes = invaders.slopesAt(samples.get(0));
        List<int[]> groups = invaders.groups();
        infinite = groups.stream()
                .mapToDouble(group -> slopes.get(group[0], group[0]))
                .map(own -> Math.abs(own) > Invaders.INFINITE_SLOPE ? own * Double.POSITIVE_INFINITY : 0)
                .toArray();
        place = Coordinates.placesOf(new int[0], start.length);
        groupOf = place.clone();
        DoubleStream.Builder shares = DoubleStream.builder();
        int next = coordinates.size();
        for (int g = 0; g < groups.size(); g++) {
            for (int i : infinite[g] == 0 ? groups.get(g) : new int[0]) {
                place[i] = next++;
                groupOf[i] = g;
                shares.add(1.0 / groups.get(g).length);
            }
        }
        firstTotal = next;
        carried = Arrays.copyOf(shares.build().toArray(), next - coordinates.size() + groups.size());
        trail = fromTheStart();
    }

    private Trail fromTheStart() {
        return new Trail(system, model -> new Rare(model).solver(start, carried, TOLERANCE));
    }

    List<int[]> groups() {
        return invaders.groups();
    }

    long steps() {
        return earlierSteps + trail.steps();
    }

    /** Each group's mean rate from now until a time. */
    double[] ratesUntil(double end) {
        if (infinite.length == 0) {
            return infinite;
        }
        double from = trail.time();
        Arrays.fill(trail.state(), firstTotal, firstTotal + infinite.length, 0);
        trail.restart();
        trail.advanceTo(end);
        return IntStream.range(0, infinite.length)
                .mapToDouble(g -> infinite[g] + trail.state()[firstTotal + g] / (trail.time() - from))
                .toArray();
    }

    /** The same over one turn of a cycle from the start, with the invaders' shares as they are now. */
    double[] anotherTurn(double period) {
        carried = Arrays.copyOfRange(trail.state(), coordinates.size(), trail.state().length);
        earlierSteps += trail.steps();
        trail = fromTheStart();
        return ratesUntil(period);
    }
}
