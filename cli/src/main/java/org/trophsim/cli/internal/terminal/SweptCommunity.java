package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.measure.Average;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.run.VanishingPopulations;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.CommunityTable;
import org.trophsim.simulator.internal.sweep.SeedAverages;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/**
 * The community measures of a sweep, as the terminal and the report both show them: averaged over the seeds, if any is swept.
 *
 * @param points the stored table, with a row for each point
 * @param rows that table, or its averages
 * @param keys the swept keys that tell the rows apart
 * @param varying the measures that differ between rows
 * @param caption says what the numbers are, and gives those that are the same in every row
 */
public record SweptCommunity(
        Table points, Table rows, boolean averaged, List<String> keys, List<CommunityMeasure> varying, String caption) {
    private static final int MOST_POINTS = 40;
    private static final int MOST_AVERAGES = 200;

    /** Nothing if no measure says anything, or the sweep has none. */
    public static Optional<SweptCommunity> of(ResultFile file) {
        Table points = Table.load(file, CommunityTable.TABLE);
        List<CommunityMeasure> measures = CommunityTable.informative(points);
        if (measures.isEmpty()) {
            return Optional.empty();
        }
        List<String> swept = file.texts(Sweep.KEYS);
        Optional<SeedAverages> averages = SeedAverages.of(points, swept);
        Table rows = averages.map(SeedAverages::table).orElse(points);
        List<CommunityMeasure> constant =
                measures.stream().filter(measure -> isConstant(points, measure)).toList();
        List<CommunityMeasure> varying =
                measures.stream().filter(measure -> !constant.contains(measure)).toList();
        boolean run = file.text(Provenance.COMMAND).equals("run");
        String caption = averages.map(SweptCommunity::describe)
                        .orElse(
                                !run
                                        ? "The community at each point's equilibrium, by theory."
                                        : hasErrors(points, measures)
                                                ? "The community at each point, as means over its replicates with their standard errors."
                                                : "The community at each point, without standard errors, since those need several replicates.")
                + gaps(points, measures, run)
                + (constant.isEmpty()
                        ? ""
                        : constant.stream()
                                .map(measure -> measure.key() + " "
                                        + Numbers.significant(
                                                defined(points, measure)
                                                        .findFirst()
                                                        .orElseThrow()
                                                        .mean(),
                                                4))
                                .collect(Collectors.joining(", ", " The same throughout: ", ".")));
        return Optional.of(new SweptCommunity(
                points,
                rows,
                averages.isPresent(),
                averages.map(SeedAverages::keys).orElse(swept),
                varying,
                caption));
    }

    private static String describe(SeedAverages averages) {
        return "Points that differ only in a seed are repeats. The community measures are means over the "
                + averages.repeats() + " values of "
                + averages.over() + ", with the standard error across them."
                + (averages.within() ? " Each of those is first averaged over seed." : "");
    }

    private static Stream<Average> defined(Table table, CommunityMeasure measure) {
        return table.rows().map(row -> CommunityTable.get(row, measure)).filter(average -> average.count() > 0);
    }

    /** Secondary extinctions are what a removal is for, so they are shown even where there are none. */
    private static boolean isConstant(Table points, CommunityMeasure measure) {
        List<Average> values = defined(points, measure).toList();
        double first = values.get(0).mean();
        return measure != CommunityMeasure.SECONDARY_EXTINCTIONS
                && values.size() > 1
                && values.stream()
                        .noneMatch(
                                value -> value.error() > 0 || Math.abs(value.mean() - first) > 1e-9 * Math.abs(first));
    }

    /** A mean that leaves out the cases in which a community failed or died is no mean over all, and must say so. */
    private static String gaps(Table points, List<CommunityMeasure> measures, boolean run) {
        List<Table.Row> measured = points.rows()
                .filter(row ->
                        CommunityTable.get(row, CommunityMeasure.TOTAL_BIOMASS).count() > 0)
                .toList();
        List<String> partial = measures.stream()
                .filter(measure -> measured.stream()
                        .anyMatch(row -> CommunityTable.get(row, measure).count()
                                < CommunityTable.get(row, CommunityMeasure.TOTAL_BIOMASS)
                                        .count()))
                .map(CommunityMeasure::key)
                .toList();
        return (measured.size() == points.size()
                        ? ""
                        : " Left out: " + (points.size() - measured.size()) + " of the " + points.size()
                                + " points, which " + (run ? "failed." : "failed or had no stable equilibrium."))
                + (partial.isEmpty()
                        ? ""
                        : " Undefined in some cases, which are left out: " + Words.list(partial) + ".");
    }

    private static boolean hasErrors(Table table, List<CommunityMeasure> measures) {
        return measures.stream().flatMap(measure -> defined(table, measure)).anyMatch(average -> average.count() > 1);
    }

    public boolean hasErrors() {
        return hasErrors(rows, varying);
    }

    /** The warning that richness counts populations which are all but gone, if it does at any point. */
    public Optional<String> warning() {
        long count = points.rows()
                .filter(row -> row.number(CommunityTable.VANISHING) > 0)
                .count();
        return count == 0
                ? Optional.empty()
                : Optional.of("At " + count + " of " + Words.count(points.size(), "point") + ": "
                        + VanishingPopulations.WARNING);
    }

    /** The keys and some measures, each as one text. A mean over fewer cases than others in the table says over how many. */
    public Table readable(List<CommunityMeasure> measures, String plusMinus) {
        int most = varying.stream()
                .flatMap(measure -> defined(rows, measure))
                .mapToInt(Average::count)
                .max()
                .orElse(0);
        Table table = new Table();
        rows.rows().forEach(row -> {
            table.row().with(row, averaged ? List.of() : List.of("point")).with(row, keys);
            for (CommunityMeasure measure : measures) {
                Average average = CommunityTable.get(row, measure);
                table.with(
                        measure.key(),
                        average.count() == 0
                                ? "-"
                                : Numbers.significant(average.mean(), 4)
                                        + (average.count() > 1
                                                ? " " + plusMinus + " " + Numbers.significant(average.error(), 2)
                                                : "")
                                        + (average.count() < most ? " (n=" + average.count() + ")" : ""));
            }
        });
        return table;
    }

    private Table withNumbers(Table table) {
        Table kept = new Table();
        table.rows()
                .filter(row -> varying.stream()
                        .anyMatch(measure -> !row.text(measure.key()).matches("-?")))
                .forEach(row -> kept.row().with(row));
        return kept;
    }

    /** Prints a few measures at a time, so that the lines stay short. */
    void print(PrintWriter out, boolean withEmptyRows) {
        TextTable.paragraph(out, caption);
        int atOnce = hasErrors() ? 3 : 6;
        for (int first = 0; first < varying.size(); first += atOnce) {
            Table table = readable(varying.subList(first, Math.min(varying.size(), first + atOnce)), "+/-");
            if (!withEmptyRows) {
                table = withNumbers(table);
            }
            if (averaged) {
                TextTable.of(table, table.columns(), MOST_AVERAGES).print(out);
            } else {
                SweepExcerpt excerpt = SweepExcerpt.of(table, MOST_POINTS);
                TextTable.of(excerpt.rows(), table.columns(), MOST_POINTS).print(out);
                if (first + atOnce >= varying.size()) {
                    excerpt.caption().ifPresent(text -> TextTable.paragraph(out, text));
                }
            }
        }
        warning().ifPresent(text -> TextTable.paragraph(out, text));
    }
}
