package org.trophsim.validation.internal.bifurcation;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.store.Table;

/** What the analysis found at one point of a sweep, as the point's rows in the sweep's table. */
record PointOutcome(double value, List<Table.Row> rows) {
    /** The points that did not fail, in rising order of the key and with each value once. */
    static List<PointOutcome> of(Table table, String key) {
        Map<Double, PointOutcome> byValue = new TreeMap<>();
        table.rows()
                .filter(row -> row.text("status").equals("done"))
                .collect(Collectors.groupingBy(row -> row.number("point"), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(rows -> {
                    double value = rows.get(0).number(key) + 0.0;
                    byValue.putIfAbsent(value, new PointOutcome(value, rows));
                });
        return List.copyOf(byValue.values());
    }

    double number() {
        return rows.get(0).number("point");
    }

    double[] column(String name) {
        return rows.stream().mapToDouble(row -> row.number(name)).toArray();
    }

    boolean hasSamePopulations(PointOutcome other) {
        return rows.size() == other.rows.size()
                && IntStream.range(0, rows.size())
                        .allMatch(i -> Stream.of("species", "patch")
                                .allMatch(name -> rows.get(i)
                                        .cell(name)
                                        .equals(other.rows.get(i).cell(name))));
    }

    boolean atAttractor() {
        return !rows.get(0).text("attractor").isEmpty();
    }

    /** The kind of the attractor, or the state of the interior equilibrium. */
    String kind() {
        return rows.get(0).text(atAttractor() ? "attractor" : "state");
    }

    boolean isDecided() {
        return !Set.of("undecided", "neutral", "forced").contains(kind());
    }

    boolean hasEquilibrium() {
        return Double.isFinite(rows.get(0).number("equilibrium")) && !kind().equals("infeasible");
    }

    double period() {
        return rows.get(0).number("period");
    }

    /** The species that are absent from every patch at the attractor, which are those with an invasion rate. */
    List<String> absent() {
        return rows.stream()
                .filter(row -> !Double.isNaN(row.number("invasion_rate")))
                .map(row -> row.text("species"))
                .distinct()
                .toList();
    }
}
