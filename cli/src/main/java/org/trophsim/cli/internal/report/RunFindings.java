package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.Moments;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The sentences that open a finished run's page. They describe the samples, and claim no cause, cycle or equilibrium. */
final class RunFindings {
    /** An opening that named more species than this would no longer be a few sentences. */
    private static final int MOST_NAMED = 3;

    /** The beginning and the end of a run are each this share of its samples. The sentences call it a tenth. */
    private static final int PARTS = 10;

    /** A tenth with fewer samples than this cannot show that a change is more than a fluctuation. */
    private static final int FEWEST_IN_PART = 5;

    /** A smaller difference than this share is not worth a place in the opening. */
    private static final double NOTABLE_SHARE = 0.1;

    /** A coefficient of variation below this is within the default error of the adaptive methods, summed over their steps. */
    private static final double STILL_CV = 1e-6;

    private RunFindings() {}

    static List<String> of(StoredRun run, Table table, Optional<EnsembleTotals> totals, Optional<Survival> survival) {
        long replicates = run.failed().others().count();
        List<String> sentences = new ArrayList<>();
        sentences.add("These findings rest on " + Words.count(replicates, "replicate")
                + (run.failed().any() ? " that did not fail" : "")
                + ", with " + Words.count(run.recording().samples(), "sample") + (replicates > 1 ? " each" : "")
                + (run.scenario().end().isPresent()
                        ? " up to time " + Numbers.brief(run.scenario().end().getAsDouble())
                        : "")
                + "."
                + (run.countsIndividuals() ? " The variables are counts of individuals." : ""));
        survival.ifPresent(known -> sentences.add(extinctions(run, known)));
        totals.flatMap(known -> changes(run, known)).ifPresent(sentences::add);
        double[] cv = Rows.of(table).column("cv");
        if (Arrays.stream(cv).anyMatch(value -> value > STILL_CV)) {
            range(run.labels(), cv)
                    .ifPresent(range ->
                            sentences.add("Over all samples, with any trend or transient, the coefficient of variation "
                                    + range + "."));
            if (table.columns().contains("synchrony")) {
                range(run.labels(), Rows.of(table).column("synchrony"))
                        .ifPresent(range ->
                                sentences.add("The correlation of a population with its species in the other patches "
                                        + range + "."));
            }
        } else if (Arrays.stream(cv).anyMatch(Double::isFinite)
                && run.recording().samples() > 1) {
            sentences.add("No coefficient of variation over the samples exceeds " + Numbers.brief(STILL_CV) + ".");
        }
        unevenness(run).ifPresent(sentences::add);
        return sentences;
    }

    /** Says from what to what a measure of the living populations ranges, as in "is 0.2" or "ranges from 0.1 (hare) to 0.3 (lynx)". */
    static Optional<String> range(Labels labels, double[] values) {
        List<Integer> order = IntStream.range(0, values.length)
                .filter(i -> Double.isFinite(values[i]) && !labels.isAbiotic(i))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .toList();
        if (order.isEmpty()) {
            return Optional.empty();
        }
        int lowest = order.get(0);
        int highest = order.get(order.size() - 1);
        String low = Numbers.significant(values[lowest], 3);
        String high = Numbers.significant(values[highest], 3);
        return Optional.of(
                low.equals(high)
                        ? "is " + low + (order.size() < values.length ? " wherever it is defined" : "")
                        : "ranges from " + low + " (" + StoredRun.name(labels, lowest) + ") to " + high + " ("
                                + StoredRun.name(labels, highest) + ")");
    }

    private static String extinctions(StoredRun run, Survival survival) {
        long replicates = run.failed().others().count();
        List<String> lost = survival.afflicted().stream()
                .filter(s -> survival.regionalLosses(s) > 0)
                .map(s -> run.labels().species().get(s)
                        + (replicates > 1
                                ? " in " + survival.regionalLosses(s) + " of " + replicates + " replicates"
                                : ""))
                .toList();
        String regional =
                lost.isEmpty() ? "" : "By the end, the whole landscape had lost " + few(lost, "other species") + ". ";
        if (survival.localLosses() == 0) {
            return regional + "No population that was present at the start went extinct.";
        }
        return regional + "Of " + Words.count(survival.populations(), "population") + " present at the start"
                + (replicates > 1 ? ", counting each replicate, " : ", ") + survival.localLosses()
                + " went extinct at least once"
                + (lost.isEmpty() && !survival.regional().isEmpty()
                        ? ", but no species was lost from the whole landscape for good."
                        : ".");
    }

    private static String few(List<String> items, String others) {
        return String.join("; ", items.subList(0, Math.min(items.size(), MOST_NAMED)))
                + (items.size() > MOST_NAMED ? "; and " + (items.size() - MOST_NAMED) + " " + others : "");
    }

    /** A change is told only if the first and last tenth do not overlap, which a cycle shorter than a tenth cannot bring about. */
    private static Optional<String> changes(StoredRun run, EnsembleTotals totals) {
        int count = totals.times().length;
        int part = count / PARTS;
        if (part < FEWEST_IN_PART) {
            return Optional.empty();
        }
        List<String> changes = new ArrayList<>();
        for (int k = 0; k < totals.species().length; k++) {
            double[] median = totals.quantile(k, 0.5);
            DoubleSummaryStatistics early = Arrays.stream(median, 0, part).summaryStatistics();
            DoubleSummaryStatistics late =
                    Arrays.stream(median, count - part, count).summaryStatistics();
            boolean fell = late.getMax() < early.getMin();
            if ((fell || late.getMin() > early.getMax())
                    && !run.labels().isAbiotic(totals.species()[k])
                    && MapSections.contrast(new double[] {early.getAverage(), late.getAverage()}) > NOTABLE_SHARE) {
                changes.add(run.labels().species().get(totals.species()[k]) + (fell ? " fell from " : " rose from ")
                        + Numbers.significant(early.getAverage(), 2) + " to "
                        + Numbers.significant(late.getAverage(), 2));
            }
        }
        String examined = totals.species().length < run.labels().speciesCount()
                ? " Only " + totals.species().length + " of the " + run.labels().speciesCount()
                        + " variables were examined for this."
                : "";
        return changes.isEmpty()
                ? Optional.empty()
                : Optional.of("Between the first and the last tenth of the samples, in "
                        + (totals.replicates() > 1 ? "median " : "") + run.noun() + EnsembleTotals.scope(run) + ", "
                        + few(changes, "more changed") + "." + examined);
    }

    private static Optional<String> unevenness(StoredRun run) {
        Labels labels = run.labels();
        double[] means = run.file().numbers(Moments.MEAN);
        IntToDoubleFunction contrast = s -> MapSections.contrast(MapSections.byPatch(labels, means, s));
        return IntStream.range(0, labels.speciesCount())
                .filter(s -> !labels.isAbiotic(s) && contrast.applyAsDouble(s) > NOTABLE_SHARE)
                .boxed()
                .max(Comparator.comparingDouble(contrast::applyAsDouble))
                .map(s -> {
                    DoubleSummaryStatistics range =
                            Arrays.stream(MapSections.byPatch(labels, means, s)).summaryStatistics();
                    return "Among patches, the mean " + run.noun() + " of "
                            + labels.species().get(s) + " ranges from " + Numbers.significant(range.getMin(), 3)
                            + " to " + Numbers.significant(range.getMax(), 3) + ".";
                });
    }
}
