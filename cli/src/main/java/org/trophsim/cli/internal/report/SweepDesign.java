package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.measure.Average;
import org.trophsim.simulator.internal.store.Table;

/**
 * The parts that a sweep's keys play in its figures.
 *
 * @param factors the keys that tell treatments apart, with the best axis first; there is at least one
 * @param seeds the swept seeds, whose values are repeats of a treatment, with that of the model first
 */
record SweepDesign(List<SweptAxis> factors, List<SweptAxis> seeds) {
    /** The script cuts the entries of a legend at this length. */
    static final int LONGEST_LEGEND = 28;

    /** The script cuts the title of a panel near this length, when three stand in a row. */
    static final int LONGEST_TITLE = 40;

    static SweepDesign of(Rows rows, List<String> keys) {
        List<String> names = keys.stream()
                .map(key -> key.replaceFirst("^(model|parameters)\\.(?!seed$)", ""))
                .toList();
        boolean distinct = Set.copyOf(names).size() == names.size();
        List<SweptAxis> axes = IntStream.range(0, keys.size())
                .mapToObj(k -> new SweptAxis(keys.get(k), (distinct ? names : keys).get(k), rows))
                .toList();
        List<SweptAxis> varied = axes.stream().filter(axis -> axis.size() > 1).toList();
        List<SweptAxis> seeds = varied.stream()
                .filter(SweptAxis::isSeed)
                .sorted(Comparator.comparing(SweptAxis::key))
                .toList();
        List<SweptAxis> factors = varied.stream()
                .filter(axis -> !axis.isSeed())
                .sorted(Comparator.comparing((SweptAxis axis) -> !axis.isQuantity())
                        .thenComparingInt(axis -> -axis.size()))
                .toList();
        // Where only seeds vary, the figures show each of them, since their average would be a single dot.
        return factors.isEmpty()
                ? new SweepDesign(seeds.isEmpty() ? axes.subList(0, 1) : seeds, List.of())
                : new SweepDesign(factors, seeds);
    }

    /** The key that curves run along. */
    SweptAxis along() {
        return factors.get(0);
    }

    List<SweptAxis> all() {
        return Stream.concat(factors.stream(), seeds.stream()).toList();
    }

    /** Names the treatment of a row, as in "ea = 1, ma = 10". */
    String treatment(Table.Row row) {
        return naming(factors, row);
    }

    private static String naming(List<SweptAxis> axes, Table.Row row) {
        return axes.stream().map(axis -> axis.name() + " = " + axis.label(row)).collect(Collectors.joining(", "));
    }

    /**
     * The rows of each combination of the factors after the first few, which the figure has as its axes. Names that would be cut
     * off lose their keys, which {@link #order} gives, and then get a number, so that no two look alike.
     */
    Map<String, Rows> combinations(Rows rows, int axes, int longest) {
        List<SweptAxis> rest = factors.subList(axes, factors.size());
        Map<String, Rows> named = rows.by(row -> naming(rest, row));
        if (fit(named, longest)) {
            return named;
        }
        Map<String, Rows> bare =
                rows.by(row -> rest.stream().map(axis -> axis.label(row)).collect(Collectors.joining("; ")));
        if (fit(bare, longest)) {
            return bare;
        }
        Map<String, Rows> numbered = new LinkedHashMap<>();
        bare.forEach((name, group) -> numbered.put("(" + (numbered.size() + 1) + ") " + name, group));
        return numbered;
    }

    private static boolean fit(Map<String, Rows> groups, int longest) {
        return groups.keySet().stream().allMatch(name -> name.length() <= longest);
    }

    /** Says which keys tell the curves or panels apart, if any do. */
    String order(String what, int axes) {
        return factors.size() <= axes
                ? ""
                : factors.stream()
                        .skip(axes)
                        .map(SweptAxis::key)
                        .collect(Collectors.joining(" and ", " The " + what + " differ in ", "."));
    }

    /** The mean over the seeds of one treatment. Runs of one drawn model count once, as in the community table. */
    Average average(Rows treatment, ToDoubleFunction<Table.Row> value) {
        return Average.of(treatment
                .by(row -> seeds.isEmpty() ? "" : row.text(seeds.get(0).key()))
                .values()
                .stream()
                .mapToDouble(repeat -> Average.of(
                                repeat.list().stream().mapToDouble(value).toArray())
                        .mean())
                .toArray());
    }

    /** Says that values are means over seeds, if they are. */
    String averaging() {
        return seeds.isEmpty()
                ? ""
                : " Values are means over those of the " + seeds.get(0).size() + " values of "
                        + seeds.get(0).key() + " at which they are defined.";
    }

    /** A column along the first factor. A value that is missing stays as a gap, which breaks the line. */
    Curve curve(String name, Rows rows, String column, String errorColumn) {
        double[] y = new double[along().size()];
        Arrays.fill(y, Double.NaN);
        double[] error = y.clone();
        for (Rows treatment : rows.by(row -> row.text(along().key())).values()) {
            Table.Row first = treatment.list().get(0);
            Average average = average(treatment, row -> row.number(column));
            y[along().place(first)] = average.mean();
            error[along().place(first)] = seeds.isEmpty() ? first.number(errorColumn) : average.error();
        }
        return new Curve(name, y, error);
    }

    /** The keys of a row as the figures label them. */
    void label(Table table, Table.Row row, List<String> keys) {
        all().stream()
                .filter(axis -> keys.contains(axis.key()) && !axis.isQuantity())
                .forEach(axis -> table.with(axis.key(), axis.label(row)));
    }
}
