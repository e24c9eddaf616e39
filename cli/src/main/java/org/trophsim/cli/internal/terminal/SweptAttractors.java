package org.trophsim.cli.internal.terminal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Words;

/** How the terminal and the report both treat a sweep in which some points are cycles or chaos. */
public final class SweptAttractors {
    private static final List<String> ORDER = List.of(
            "attractor",
            "state",
            "period",
            "lyapunov_exponent",
            "lyapunov_exponent_se",
            "resilience",
            "patch",
            "species",
            "equilibrium",
            "minimum",
            "mean",
            "maximum");

    private SweptAttractors() {}

    /** Whether a row is of a cycle or of chaos. Those are results, and need no reason. */
    public static boolean moves(Table.Row row) {
        return Set.of("cycle", "chaos").contains(row.text("attractor"));
    }

    /** Of the columns that would be shown for equilibria, those that say something, with the ranges and in an order for reading. */
    static List<String> columns(Table table, List<String> keys, List<String> usual) {
        if (table.rows().noneMatch(SweptAttractors::moves)) {
            return usual;
        }
        Set<String> columns = new LinkedHashSet<>(List.of("point"));
        Stream.of(keys, List.of("status"), ORDER, usual).forEach(columns::addAll);
        columns.remove("invasion_rate_se");
        columns.removeIf(name -> table.rows().allMatch(row -> switch (name) {
            case "status" -> row.text(name).equals("done");
            case "state" ->
                Set.copyOf(List.of("stable", "", row.text("attractor"))).contains(row.text(name));
            case "patch" -> row.text(name).equals(new Table.Row(table, 0).text(name));
            default -> row.text(name).isEmpty();
        }));
        return List.copyOf(columns);
    }

    /** Counts the points by their attractor, in a sentence. It is empty unless some are cycles or chaos. */
    public static Optional<String> census(Table table) {
        if (table.rows().noneMatch(SweptAttractors::moves)) {
            return Optional.empty();
        }
        Map<String, Set<String>> points = table.rows()
                .collect(Collectors.groupingBy(
                        row -> row.text("attractor"),
                        Collectors.mapping(row -> row.text("point"), Collectors.toSet())));
        return Optional.of(Stream.of("point", "cycle", "chaos", "undecided")
                .filter(points::containsKey)
                .map(kind -> (kind.equals("point") ? "an equilibrium" : kind.equals("cycle") ? "a cycle" : kind)
                        + " at "
                        + Words.count(points.getOrDefault(kind, Set.of()).size(), "point"))
                .collect(Collectors.joining("; ", "The attractor is ", ".")));
    }
}
