package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.trophsim.simulator.internal.store.Table;

/** One map over the first two factors of a sweep, as report-heat-map.js reads it. Its cells run along the first, row by row. */
final class HeatMap {
    private final SweepDesign design;
    private final double[] values;

    /** The share of each cell's points that failed. */
    private final double[] failed;

    /** It takes the rows that have the value, and one row for each point of the same panel. */
    HeatMap(SweepDesign design, Rows rows, Rows points, ToDoubleFunction<Table.Row> value) {
        this.design = design;
        values = cells(rows, value);
        failed = cells(points, row -> row.text("status").equals("failed") ? 1 : 0);
    }

    private double[] cells(Rows rows, ToDoubleFunction<Table.Row> value) {
        SweptAxis x = design.along();
        SweptAxis y = design.factors().get(1);
        double[] cells = new double[x.size() * y.size()];
        Arrays.fill(cells, Double.NaN);
        for (Rows cell : rows.by(row -> x.place(row) + " " + y.place(row)).values()) {
            Table.Row first = cell.list().get(0);
            cells[y.place(first) * x.size() + x.place(first)] =
                    design.average(cell, value).mean();
        }
        return cells;
    }

    DoubleStream values() {
        return Arrays.stream(values).filter(Double::isFinite);
    }

    /** A map of a quantity. */
    Chart chart(String title, SharedScale scale) {
        return chart(title)
                .set("range", new double[] {scale.low(), scale.high()})
                .set("log", scale.logarithmic());
    }

    /** A map whose values are indices of classes. */
    Chart chart(String title, List<String> classes) {
        return chart(title).set("classes", classes);
    }

    private Chart chart(String title) {
        SweptAxis y = design.factors().get(1);
        return Chart.xy(title, design.along().key(), y.key())
                .set("kind", "heatMap")
                .set("columns", design.along().labels())
                .set("rows", y.labels())
                .set("values", values)
                .set("failed", failed);
    }
}
