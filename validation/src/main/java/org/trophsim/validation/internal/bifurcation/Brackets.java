package org.trophsim.validation.internal.bifurcation;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The changes between neighbouring points of a sweep that no change along a branch accounts for. Undecided points are passed over. */
final class Brackets {
    /** A period that changes by this factor from one point to the next may have doubled. */
    private static final double LEAP = 1.7;

    private final List<Branch> branches;
    private final List<Change> located;

    Brackets(List<Branch> branches, List<Change> located) {
        this.branches = branches;
        this.located = located;
    }

    List<Change> among(List<PointOutcome> points) {
        List<PointOutcome> decided =
                points.stream().filter(PointOutcome::isDecided).toList();
        return IntStream.range(1, decided.size())
                .mapToObj(k -> decided.get(k).atAttractor()
                        ? ofAttractors(decided.get(k - 1), decided.get(k))
                        : ofEquilibria(decided.get(k - 1), decided.get(k)))
                .flatMap(Optional::stream)
                .toList();
    }

    private boolean isLocated(PointOutcome below, PointOutcome above, Predicate<Change.Kind> kind) {
        double slack = 1e-6 * (above.value() - below.value());
        return located.stream()
                .anyMatch(change -> kind.test(change.kind())
                        && change.upper() >= below.value() - slack
                        && change.lower() <= above.value() + slack);
    }

    private Optional<Change> ofEquilibria(PointOutcome below, PointOutcome above) {
        return below.kind().equals(above.kind()) || isLocated(below, above, kind -> true)
                ? Optional.empty()
                : Optional.of(Change.bracket(
                        Change.Kind.STATE,
                        below.value(),
                        above.value(),
                        "",
                        "The interior equilibrium goes from " + below.kind() + " to " + above.kind() + "."));
    }

    private Optional<Change> ofAttractors(PointOutcome below, PointOutcome above) {
        List<String> lost = above.absent().stream()
                .filter(Predicate.not(Set.copyOf(below.absent())::contains))
                .toList();
        List<String> gained = below.absent().stream()
                .filter(Predicate.not(Set.copyOf(above.absent())::contains))
                .toList();
        String species = Stream.concat(lost.stream(), gained.stream()).collect(Collectors.joining(", "));
        boolean sameKind = below.kind().equals(above.kind());
        String description = (sameKind && below.hasEquilibrium()
                        ? "The model goes from one equilibrium to another."
                        : "The attractor goes from " + inWords(below) + " to " + inWords(above) + ".")
                + (lost.isEmpty() ? "" : " It loses " + Words.list(lost) + ".")
                + (gained.isEmpty() ? "" : " It gains " + Words.list(gained) + ".");
        if ((below.hasEquilibrium() && above.hasEquilibrium())
                ? (outlasts(below, above) && outlasts(above, below))
                : (outlasts(below, above) || outlasts(above, below))) {
            return Optional.of(
                    Change.bracket(
                            Change.Kind.JUMP,
                            below.value(),
                            above.value(),
                            species,
                            description
                                    + " An equilibrium stays stable throughout, so this is a jump between coexisting attractors."));
        }
        boolean leaps = Math.max(below.period() / above.period(), above.period() / below.period()) >= LEAP;
        Set<String> kinds = Set.copyOf(List.of(below.kind(), above.kind()));
        boolean accounted = kinds.equals(Set.of("point"))
                ? isLocated(below, above, kind -> kind != Change.Kind.HOPF)
                : kinds.equals(Set.of("point", "cycle"))
                        && species.isEmpty()
                        && isLocated(below, above, kind -> kind == Change.Kind.HOPF);
        return accounted || (sameKind && species.isEmpty() && !leaps)
                ? Optional.empty()
                : Optional.of(
                        Change.bracket(Change.Kind.ATTRACTOR, below.value(), above.value(), species, description));
    }

    /** Whether the equilibrium that one point reached is still stable at another point, which reached something else. */
    private boolean outlasts(PointOutcome one, PointOutcome other) {
        return one.hasEquilibrium()
                && branches.stream()
                        .anyMatch(branch -> branch.stopsAt(one.value())
                                && branch.stopsAt(other.value())
                                && branch.holds(one.value(), one.column("equilibrium"))
                                && branch.isStableOver(
                                        Math.min(one.value(), other.value()), Math.max(one.value(), other.value()))
                                && !(other.hasEquilibrium()
                                        && branch.holds(other.value(), other.column("equilibrium"))));
    }

    private static String inWords(PointOutcome point) {
        return switch (point.kind()) {
            case "point" -> "an equilibrium";
            case "cycle" -> "a cycle of period " + Numbers.significant(point.period(), 4);
            default -> point.kind();
        };
    }
}
