package org.trophsim.validation.internal.bifurcation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** An equilibrium followed along the key, with the same populations absent throughout. */
final class Branch {
    /** One step may change a component by at most this share. */
    private static final double LONGEST_STEP = 0.4;

    /** A population on its way to zero is measured against this share of what it was at the last point. */
    private static final double SMALL = 0.2;

    private final SweptModel model;
    private final NavigableMap<Double, SteadyState> states = new TreeMap<>();
    private final List<End> ends = new ArrayList<>();

    /** The last equilibrium before the branch stops, and a value just beyond at which there was none. */
    record End(SteadyState last, double beyond) {}

    /** Follows an equilibrium both ways, through every one of the stops that it reaches. */
    Branch(SweptModel model, SteadyState seed, NavigableSet<Double> stops) {
        this.model = model;
        add(seed);
        follow(seed, stops.tailSet(seed.value(), false));
        follow(seed, stops.headSet(seed.value(), false).descendingSet());
    }

    private void follow(SteadyState seed, Set<Double> stops) {
        SteadyState here = seed;
        for (double stop : stops) {
            here = walk(here, stop);
            if (here.value() != stop) {
                return;
            }
        }
    }

    /** A step counts only if it is short and leads back to where it began, since Newton's method may land on another branch. */
    private SteadyState walk(SteadyState from, double stop) {
        double[] least =
                Arrays.stream(from.biomass()).map(x -> SMALL * Math.abs(x)).toArray();
        SteadyState here = from;
        double step = stop - from.value();
        boolean failed = false;
        while (here.value() != stop && !model.isSpent()) {
            SteadyState last = here;
            double next = Math.abs(step) * 1.01 >= Math.abs(stop - last.value()) ? stop : last.value() + step;
            Optional<SteadyState> found = model.solve(
                    next,
                    last.biomass(),
                    x -> model.distance(x, last.biomass(), least) <= LONGEST_STEP
                            && model.root(last.value(), x)
                                    .filter(back -> model.distance(back, last.biomass()) <= SweptModel.SAME)
                                    .isPresent());
            if (found.isPresent()) {
                here = found.get();
                add(here);
                step *= failed ? 1 : 2;
            } else if (Math.abs(next - last.value()) <= SweptModel.PRECISION * model.scale(last.value())) {
                ends.add(new End(last, next));
                break;
            } else {
                step = (next - last.value()) / 2;
            }
            failed = found.isEmpty();
        }
        return here;
    }

    void add(SteadyState state) {
        states.put(state.value(), state);
    }

    /** In rising order of the key. */
    List<SteadyState> states() {
        return List.copyOf(states.values());
    }

    List<End> ends() {
        return ends;
    }

    boolean covers(double value) {
        return states.firstKey() <= value && value <= states.lastKey();
    }

    boolean stopsAt(double value) {
        return states.containsKey(value);
    }

    /** A state that shows which populations are present. */
    double[] residents() {
        return states.firstEntry().getValue().biomass();
    }

    /** Whether an equilibrium lies on this branch. */
    boolean holds(double value, double[] x) {
        if (!covers(value) || !model.sameResidents(x, residents())) {
            return false;
        }
        SteadyState below = Objects.requireNonNull(states.floorEntry(value)).getValue();
        SteadyState above = Objects.requireNonNull(states.ceilingEntry(value)).getValue();
        return (below.value() == value ? Optional.of(below.biomass()) : model.root(value, below.towards(above, value)))
                .filter(own -> model.distance(own, x) <= 10 * SweptModel.SAME)
                .isPresent();
    }

    /** Whether it reaches from one value to another, and is stable wherever it was examined there. */
    boolean isStableOver(double lower, double upper) {
        return covers(lower)
                && covers(upper)
                && states.subMap(states.floorKey(lower), true, states.ceilingKey(upper), true).values().stream()
                        .allMatch(SteadyState::stable);
    }

    /** Whether it is neutral over more than the surroundings of one crossing. */
    boolean hasNeutralStretch() {
        List<SteadyState> all = states();
        return IntStream.range(1, all.size())
                .anyMatch(k -> all.subList(k - 1, k + 1).stream().noneMatch(state -> state.stable() || state.unstable())
                        && all.get(k).value() - all.get(k - 1).value()
                                > 1e-4 * model.scale(all.get(k).value()));
    }

    /** The largest magnitude of each component. */
    double[] sizes() {
        double[] sizes = new double[residents().length];
        states.values().forEach(state -> Arrays.setAll(sizes, i -> Math.max(sizes[i], Math.abs(state.biomass()[i]))));
        return sizes;
    }
}
