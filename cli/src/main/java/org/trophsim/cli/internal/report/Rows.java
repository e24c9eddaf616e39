package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;

/** Rows of a tidy table, on their way to becoming curves. */
record Rows(List<Table.Row> list) {
    static Rows of(Table table) {
        return new Rows(table.rows().toList());
    }

    Rows where(Predicate<Table.Row> kept) {
        return new Rows(list.stream().filter(kept).toList());
    }

    /** The groups that a name tells apart, in order of first appearance. */
    Map<String, Rows> by(Function<Table.Row, String> name) {
        return list.stream()
                .collect(Collectors.groupingBy(
                        name, LinkedHashMap::new, Collectors.collectingAndThen(Collectors.toList(), Rows::new)));
    }

    /** Names a row by some of its columns, as in "ea = 1, ma = 10". */
    static Function<Table.Row, String> naming(List<String> columns) {
        return row -> columns.stream()
                .map(column -> column + " = "
                        + (Double.isNaN(row.number(column))
                                ? row.text(column)
                                : Numbers.significant(row.number(column), 6)))
                .collect(Collectors.joining(", "));
    }

    double[] column(String name) {
        return list.stream().mapToDouble(row -> row.number(name)).toArray();
    }

    /** Half the width of a 95% interval, from a column of standard errors. */
    double[] bars(String name) {
        return Arrays.stream(column(name)).map(se -> 2 * se).toArray();
    }

    Rows sortedBy(String column) {
        return new Rows(list.stream()
                .sorted(Comparator.comparingDouble(row -> row.number(column)))
                .toList());
    }

    /** Whether a column is positive and spans enough for a logarithmic axis. */
    boolean spansDecades(String name) {
        DoubleSummaryStatistics range =
                Arrays.stream(column(name)).filter(Double::isFinite).summaryStatistics();
        return range.getMin() > 0 && range.getMax() >= 100 * range.getMin();
    }
}
