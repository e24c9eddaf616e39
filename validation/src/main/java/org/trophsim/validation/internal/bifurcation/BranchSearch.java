package org.trophsim.validation.internal.bifurcation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Follows every equilibrium that the sweep's points lead to, and those that meet them where stability changes. It works on one thread
 * and in a fixed order, so its result depends only on the points and the scenario.
 */
final class BranchSearch {
    private static final int MOST_BRANCHES = 40;
    private static final int MOST_STOPS = 300;
    private static final int INTERIOR_SEARCHES = 7;

    /** A coarse sweep gets up to so many stops, so that its branches are smooth and fewer changes hide between its points. */
    private static final int LEAST_STOPS = 48;

    /** A branch is compared with itself this share of the key's scale before its end, and a new one is sought that far from a crossing. */
    private static final double NEARBY = 1e-4;

    /** Newton's method gives out within this share of the key's scale from where two branches meet. */
    private static final double MEETING = 1e-5;

    /** What has fallen to this share of itself over that last stretch is on its way to zero. */
    private static final double VANISHING = 0.3;

    private static final double RARE = 1e-4;

    private final SweptModel model;
    private final NavigableSet<Double> stops = new TreeSet<>();
    private final List<Branch> branches = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();
    private final List<LooseEnd> looseEnds = new ArrayList<>();
    private final Deque<SteadyState> waiting = new ArrayDeque<>();
    private final List<String> notes = new ArrayList<>();

    /** The end of a stable branch that is no fold, and what may yet explain it. */
    private record LooseEnd(Change change, Supplier<Optional<Change>> explanation) {}

    BranchSearch(SweptModel model, List<PointOutcome> points) {
        this.model = model;
        List<PointOutcome> chosen = spread(points, Math.min(MOST_STOPS, model.left() / 10));
        chosen.forEach(point -> stops.add(point.value()));
        int parts = Math.min(LEAST_STOPS, model.left() / 40) / (chosen.size() - 1);
        IntStream.range(1, chosen.size())
                .forEach(k -> subdivide(chosen.get(k - 1).value(), chosen.get(k).value(), parts));
        chosen.stream()
                .filter(PointOutcome::hasEquilibrium)
                .forEach(point -> startFrom(point.value(), point.column("equilibrium")));
        for (PointOutcome point : chosen) {
            double[] mean = point.column("mean");
            if (!isCovered(point.value(), x -> model.sameResidents(x, mean)) && Double.isFinite(mean[0])) {
                startFrom(point.value(), mean);
            }
        }
        for (PointOutcome point : spread(chosen, INTERIOR_SEARCHES)) {
            if (point.atAttractor() && !isFull() && !isCovered(point.value(), model::isInterior)) {
                model.interior(point.value()).ifPresent(x -> startFrom(point.value(), x));
            }
        }
        // Where a branch ends on another, the change has been found on that one, and more exactly.
        for (LooseEnd end : looseEnds) {
            if (!isListed(end.change().middle())) {
                changes.add(end.explanation().get().orElse(end.change()));
            }
        }
        if (branches.stream().anyMatch(Branch::hasNeutralStretch)) {
            notes.add(
                    "Some equilibria are neutral over a range: a disturbance or an invader neither grows nor decays. Where that begins or ends is not listed.");
        }
        if (chosen.size() < points.size()) {
            notes.add("To bound the effort, the equilibria were followed through " + chosen.size() + " of the "
                    + points.size() + " points, evenly spread.");
        }
        if (isFull()) {
            notes.add(
                    "The search for equilibria reached its limit of effort, so branches and changes may be missing. Sweep a narrower range.");
        } else if (branches.isEmpty()) {
            notes.add("No equilibrium was found that could be followed.");
        }
    }

    /** Evenly, or by equal factors over a step of several times the value. */
    private void subdivide(double from, double to, int parts) {
        for (int k = 1; k < parts; k++) {
            double share = (double) k / parts;
            stops.add(from > 0 && to > 3 * from ? from * StrictMath.pow(to / from, share) : from + share * (to - from));
        }
    }

    private static List<PointOutcome> spread(List<PointOutcome> points, int most) {
        int count = Math.min(most, points.size());
        return IntStream.range(0, count)
                .mapToObj(k -> points.get(k * (points.size() - 1) / (count - 1)))
                .toList();
    }

    List<Branch> branches() {
        return branches;
    }

    List<Change> changes() {
        return changes;
    }

    /** What was left out. */
    List<String> notes() {
        return notes;
    }

    private boolean isFull() {
        return model.isSpent() || branches.size() >= MOST_BRANCHES;
    }

    private boolean isCovered(double value, Predicate<double[]> residents) {
        return branches.stream().anyMatch(branch -> branch.covers(value) && residents.test(branch.residents()));
    }

    private boolean isKnown(double value, double[] x) {
        return branches.stream().anyMatch(branch -> branch.holds(value, x));
    }

    private boolean areClose(double value, double other) {
        return Math.abs(value - other) <= MEETING * model.scale(value);
    }

    private boolean isListed(double value) {
        return changes.stream()
                .anyMatch(change -> areClose(value, Math.max(change.lower(), Math.min(change.upper(), value))));
    }

    /** A point of the sweep may lie exactly at the end of a branch, which the branch itself stops just short of. */
    private boolean isAnEnd(double value, double[] x) {
        return branches.stream()
                .anyMatch(branch -> branch.ends().stream()
                        .anyMatch(end -> areClose(value, end.beyond())
                                && model.sameResidents(x, branch.residents())
                                && model.distance(x, end.last().biomass(), branch.sizes()) < 1e-2));
    }

    private void startFrom(double value, double[] guess) {
        if (isFull() || isKnown(value, guess)) {
            return;
        }
        model.solve(value, guess, x -> !isAnEnd(value, x))
                .flatMap(this::awayFromAnEnd)
                .ifPresent(waiting::add);
        while (!waiting.isEmpty() && !isFull()) {
            SteadyState seed = waiting.remove();
            if (!isKnown(seed.value(), seed.biomass())) {
                Branch branch = new Branch(model, seed, stops);
                if (branch.states().size() > 1) {
                    branches.add(branch);
                    branch.ends().forEach(end -> explain(branch, end));
                    findCrossings(branch);
                }
            }
        }
    }

    /** Exactly at a fold, rounding decides the stability and which half is followed. So a branch never begins where it ends. */
    private Optional<SteadyState> awayFromAnEnd(SteadyState seed) {
        double step = NEARBY * model.scale(seed.value());
        double[] sides = DoubleStream.of(-step, step)
                .filter(side -> model.root(seed.value() + side / 1000, seed.biomass())
                        .filter(x -> model.distance(x, seed.biomass()) < 1e-2)
                        .isPresent())
                .map(side -> seed.value() + side)
                .toArray();
        return sides.length == 2
                ? Optional.of(seed)
                : Arrays.stream(sides)
                        .filter(value -> stops.first() <= value && value <= stops.last())
                        .boxed()
                        .findFirst()
                        .flatMap(value -> model.solve(value, seed.biomass(), x -> true));
    }

    private void seek(double value, double[] guess) {
        if (stops.first() <= value && value <= stops.last()) {
            model.solve(value, guess, x -> true).ifPresent(waiting::add);
        }
    }

    /** The states whose stability is beyond doubt. At an end of the branch an eigenvalue vanishes, and its sign may be rounding. */
    private List<SteadyState> decided(Branch branch) {
        return branch.states().stream()
                .filter(state -> state.stable() || state.unstable())
                .filter(state -> branch.ends().stream().noneMatch(end -> areClose(state.value(), end.beyond())))
                .toList();
    }

    private void findCrossings(Branch branch) {
        List<SteadyState> decided = decided(branch);
        for (int k = 1; k < decided.size(); k++) {
            SteadyState below = decided.get(k - 1);
            SteadyState above = decided.get(k);
            if (below.stable() != above.stable()) {
                Crossing crossing = Crossing.between(
                        model, branches.size(), below.stable() ? below : above, below.stable() ? above : below);
                branch.add(crossing.stable());
                branch.add(crossing.unstable());
                changes.add(crossing.change());
                if (crossing.change().kind() == Change.Kind.TRANSCRITICAL) {
                    seekInvaded(crossing.unstable());
                }
            }
        }
    }

    /** The branch with the invaders may leave to either side. */
    private void seekInvaded(SteadyState state) {
        double[] guess = state.biomass().clone();
        double typical = Arrays.stream(guess).filter(x -> x > 0).min().orElse(1);
        Arrays.stream(state.invaders()).forEach(i -> guess[i] = RARE * typical);
        for (int side : new int[] {1, -1}) {
            seek(state.value() + side * 10 * NEARBY * model.scale(state.value()), guess);
        }
    }

    /** Tells a fold from other ends, and seeks the branch that this one meets. */
    private void explain(Branch branch, Branch.End end) {
        SteadyState last = end.last();
        double reach = NEARBY * model.scale(last.value());
        Optional<SteadyState> earlier = branch.states().stream()
                .filter(state -> Math.abs(state.value() - last.value()) >= reach)
                .min(Comparator.comparingDouble(state -> Math.abs(state.value() - last.value())));
        if (earlier.isEmpty()) {
            return;
        }
        SteadyState before = earlier.get();
        double[] x = last.biomass();
        double[] without = IntStream.range(0, x.length)
                .mapToDouble(i -> !model.isSigned(i) && x[i] < VANISHING * before.biomass()[i] ? 0 : x[i])
                .toArray();
        boolean fold = false;
        if (model.sameResidents(x, without)) {
            double past = last.value() + Math.copySign(reach / 100, last.value() - before.value());
            boolean goesOn = model.root(past, x)
                    .filter(next -> model.distance(next, x) < 1e-3)
                    .isPresent();
            if (goesOn) {
                seek(past, x);
            } else {
                fold = turnsBack(last, before, reach);
            }
        } else {
            seek(last.value() + Math.copySign(reach, before.value() - last.value()), without);
        }
        if (decided(branch).stream()
                .min(Comparator.comparingDouble(state -> Math.abs(state.value() - last.value())))
                .filter(SteadyState::stable)
                .isPresent()) {
            String side = before.value() < last.value() ? "above" : "below";
            int number = branches.size();
            list(
                    end,
                    fold,
                    side,
                    () -> model.sameResidents(x, without)
                            ? Optional.empty()
                            : new Loss(model, last, without).locate(number, reach, side));
        }
    }

    /** At a fold an eigenvalue vanishes, and a second equilibrium whose determinant has the other sign lies opposite the first. */
    private boolean turnsBack(SteadyState last, SteadyState before, double reach) {
        double value = last.value() + Math.copySign(reach, before.value() - last.value());
        // Near a fold, the state moves as the square root of the distance from it.
        double share = Math.sqrt(reach / Math.abs(before.value() - last.value()));
        double[] opposite = IntStream.range(0, last.biomass().length)
                .mapToDouble(i -> last.biomass()[i] - share * (before.biomass()[i] - last.biomass()[i]))
                .toArray();
        double apart = model.distance(opposite, last.biomass());
        Optional<SteadyState> twin = model.solve(value, opposite, x -> model.distance(x, opposite) < apart)
                .filter(other -> (other.growingModes() + before.growingModes()) % 2 == 1);
        twin.filter(other -> stops.first() <= value && value <= stops.last()).ifPresent(waiting::add);
        return twin.filter(other -> last.logDeterminant() - other.logDeterminant() < StrictMath.log(VANISHING))
                .isPresent();
    }

    private void list(Branch.End end, boolean fold, String side, Supplier<Optional<Change>> explanation) {
        double last = end.last().value();
        Change change = new Change(
                fold ? Change.Kind.FOLD : Change.Kind.END,
                Math.min(last, end.beyond()),
                Math.max(last, end.beyond()),
                true,
                branches.size(),
                "",
                Double.NaN,
                fold
                        ? "The stable equilibrium meets an unstable one, and neither exists " + side + " this."
                        : "The stable equilibrium could not be followed " + side
                                + " this, and no fold was found. It may grow without bound, or the model may have a jump or a kink here.");
        if (fold) {
            changes.add(change);
        } else if (!areClose(last, stops.first()) && !areClose(last, stops.last())) {
            looseEnds.add(new LooseEnd(change, explanation));
        }
    }
}
