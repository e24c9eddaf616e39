package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;

/** One swept key as an axis: its values in order, their labels, and whether they are quantities or categories. */
final class SweptAxis {
    /** These keys hold numbers that only name something, so nothing lies between two of them. */
    private static final String NAMING_KEYS =
            "point|(.*\\.)?seed|(events|noise|record)\\.(.*\\.)?(species|patches)(\\.\\d+)?";

    /** Over a smaller ratio than this, unevenly spaced values can still be told apart on a linear axis. */
    private static final double WIDE_RATIO = 100;

    /** Values in constant ratio were meant for a logarithmic axis, once they span a decade. */
    private static final double DECADE = 10;

    /** Steps count as equal within this share, since users round the values that they type. */
    private static final double STEP_TOLERANCE = 0.01;

    private static final int USUAL_DIGITS = 4;

    private final String key;
    private final String name;
    private final List<String> values;
    private final List<String> labels;
    private final Map<String, Integer> places = new HashMap<>();

    /** The values in rising order, or none if they are categories. */
    private final double[] numbers;

    /** The name is the key as titles and legends give it. */
    SweptAxis(String key, String name, Rows rows) {
        this.key = key;
        this.name = name;
        boolean quantity = !isNaming(key) && Arrays.stream(rows.column(key)).allMatch(Double::isFinite);
        values = List.copyOf(
                (quantity ? rows.sortedBy(key) : rows).by(row -> row.text(key)).keySet());
        numbers = quantity ? values.stream().mapToDouble(Double::parseDouble).toArray() : new double[0];
        labels = quantity ? rounded(numbers, values) : ShortLabels.of(values);
        values.forEach(value -> places.put(value, places.size()));
    }

    static boolean isNaming(String key) {
        return key.matches(NAMING_KEYS);
    }

    private static List<String> rounded(double[] numbers, List<String> exact) {
        return IntStream.of(USUAL_DIGITS, 2 * USUAL_DIGITS)
                .mapToObj(digits -> Arrays.stream(numbers)
                        .mapToObj(number -> Numbers.significant(number, digits))
                        .toList())
                .filter(texts -> Set.copyOf(texts).size() == numbers.length)
                .findFirst()
                .orElse(exact);
    }

    String key() {
        return key;
    }

    String name() {
        return name;
    }

    List<String> labels() {
        return labels;
    }

    int size() {
        return values.size();
    }

    boolean isQuantity() {
        return numbers.length > 0;
    }

    boolean isSeed() {
        return key.equals("seed") || key.equals("model.seed");
    }

    int place(Table.Row row) {
        return Objects.requireNonNull(places.get(row.text(key)));
    }

    String label(Table.Row row) {
        return labels.get(place(row));
    }

    /** Where each value lies on the axis of {@link #chart}. */
    double[] positions() {
        return isToScale()
                ? numbers.clone()
                : IntStream.range(0, size()).asDoubleStream().toArray();
    }

    /** Values such as 0, 0.01, 0.1 and 1 pile up on a linear axis and do not fit on a logarithmic one, so they go evenly. */
    private boolean isToScale() {
        return isQuantity() && !(size() > 2 && numbers[0] == 0 && isWideFrom(1));
    }

    private boolean isWideFrom(int first) {
        return numbers[first] > 0 && numbers[size() - 1] >= WIDE_RATIO * numbers[first] && !hasEqualSteps(numbers);
    }

    private boolean isLogarithmic() {
        return isWideFrom(0)
                || (numbers[0] > 0
                        && numbers[size() - 1] >= DECADE * numbers[0]
                        && hasEqualSteps(Arrays.stream(numbers).map(Math::log).toArray()));
    }

    private static boolean hasEqualSteps(double[] x) {
        return x.length > 2
                && IntStream.range(2, x.length)
                        .allMatch(k -> Math.abs((x[k] - x[k - 1]) / (x[1] - x[0]) - 1) < STEP_TOLERANCE);
    }

    Chart chart(String title, String y) {
        Chart chart = Chart.xy(title, key, y);
        return isToScale()
                ? chart.set("logX", isLogarithmic())
                        .set("wholeX", Arrays.stream(numbers).allMatch(number -> number == Math.rint(number)))
                : chart.set("categories", labels);
    }

    /** The sentence that opens the caption of a chart along this axis. */
    String against() {
        return "Against " + key
                + (isQuantity() && !isToScale() ? ", whose values are spaced evenly and not to scale." : ".");
    }

    /** Adds a row for each value that its label does not give in full. */
    void explain(Table table) {
        for (int k = 0; k < size(); k++) {
            if (!isQuantity() && !labels.get(k).equals(values.get(k))) {
                table.row().with("key", key).with("label", labels.get(k)).with("value", values.get(k));
            }
        }
    }
}
