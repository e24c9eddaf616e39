package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.trophsim.integrators.internal.linalg.Matrix;

/** The description of one plot, as report.js reads it. */
final class Chart {
    /** Beyond this, cells would be smaller than pixels. */
    static final int LARGEST_MATRIX = 300;

    /** Up to this size, report.js labels a matrix's rows and can show its values. */
    static final int LABELLED = 24;

    final Map<String, Object> spec = new LinkedHashMap<>();
    private final List<Map<String, Object>> series = new ArrayList<>();

    private Chart(String kind, String title) {
        set("kind", kind).set("title", title).set("series", series);
    }

    static Chart xy(String title, String x, String y) {
        return new Chart("xy", title).set("x", x).set("y", y);
    }

    /** A panel of a bifurcation diagram. {@link BifurcationSections} sets what is in it. */
    static Chart bifurcation(String title, String x, String y) {
        return new Chart("bifurcation", title).set("x", x).set("y", y);
    }

    /** A square matrix with colours from -limit to limit. */
    static Chart matrix(String title, Matrix values, List<String> labels, String rows, String columns, double limit) {
        double[] shares = Arrays.stream(values.data())
                .map(v -> values.rows() <= LABELLED ? v / limit : Math.rint(1000 * v / limit) / 1000)
                .toArray();
        return new Chart("matrix", title)
                .set("shares", shares)
                .set("labels", labels.subList(0, values.rows()))
                .set("y", rows)
                .set("x", columns)
                .set("limit", limit);
    }

    /** Nodes at the given places, with links as pairs of indices. */
    static Chart network(String title, List<String> names, double[] x, double[] y, double[] from, double[] to) {
        return new Chart("network", title)
                .set("labels", names)
                .set("nodeX", x)
                .set("nodeY", y)
                .set("from", from)
                .set("to", to);
    }

    /** Patches at their places, coloured by a value each. */
    static Chart patchMap(String title, PatchLayout layout, double[] values) {
        return new Chart("patchMap", title)
                .set("nodeX", layout.x())
                .set("nodeY", layout.y())
                .set("cells", layout.cells())
                .set("values", values);
    }

    /** Gives this panel one y axis with the others of its block that ask for it and have the same name on that axis. */
    Chart sharingY() {
        return set("sharedY", true);
    }

    /** The same for both axes. */
    Chart sharingAxes() {
        return sharingY().set("sharedX", true);
    }

    /** Draws lines that would hide each other as one, and names them together. Each line must go by rising x. */
    Chart mergingEqualLines() {
        return set("mergeEqual", true);
    }

    /** Ends the x axis where the data do. */
    Chart tightX() {
        return set("tightX", true);
    }

    /** Shades the space between two curves. */
    Chart band(String name, double[] x, double[] low, double[] high, double opacity) {
        return add(name, "band", x, low, new double[0])
                .setOnSeries("high", high)
                .setOnSeries("opacity", opacity);
    }

    Chart set(String key, Object value) {
        spec.put(key, value);
        return this;
    }

    /** Error bars end at these bounds, and with both given, so does the axis. */
    Chart bounded(double... bounds) {
        return set("bounds", bounds);
    }

    Chart line(String name, double[] x, double[] y) {
        return add(name, "line", x, y, new double[0]);
    }

    /** Dots with error bars of the given half-widths, if there are any. Series of one name share a colour. */
    Chart dots(String name, double[] x, double[] y, double[] error) {
        return add(name, "dots", x, y, error);
    }

    Chart dots(String name, double[] x, double[] y) {
        return dots(name, x, y, new double[0]);
    }

    private Chart add(String name, String style, double[] x, double[] y, double[] error) {
        series.add(new LinkedHashMap<>(
                new TreeMap<>(Map.of("name", name, "style", style, "x", x, "y", y, "error", error))));
        return this;
    }

    /** Sets a key of the series added last. */
    Chart setOnSeries(String key, Object value) {
        series.get(series.size() - 1).put(key, value);
        return this;
    }
}
