package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.trophsim.cli.internal.terminal.BifurcationSummary;
import org.trophsim.cli.internal.terminal.SweptAttractors;
import org.trophsim.cli.internal.terminal.SweptCommunity;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Words;

/** The sentences that open the page of a sweep. They speak only of the points that were computed. */
final class SweepFindings {
    /** A summary of more measures, or of more changes, would no longer be read at a glance. */
    private static final int MOST_MEASURES = 3;

    private static final int MOST_CHANGES = 6;

    private static final Map<String, String> PHRASES = Map.of(
            "agrees", "linear theory describes the simulation at %s",
            "disagrees", "theory and simulation disagree at %s",
            "inconclusive", "the check cannot tell at %s",
            "done", "%s finished",
            "failed", "%s failed");

    /** The measures that a sweep is most likely to be about, in that order. */
    private static final List<CommunityMeasure> LEADING = List.of(
            CommunityMeasure.SECONDARY_EXTINCTIONS,
            CommunityMeasure.PERSISTENCE,
            CommunityMeasure.LOCAL_RICHNESS,
            CommunityMeasure.BETA,
            CommunityMeasure.GAMMA_CV,
            CommunityMeasure.TOTAL_BIOMASS);

    /** These count species, so they mislead where populations that are all but gone count as present. */
    private static final Set<CommunityMeasure> COUNTS = Set.of(
            CommunityMeasure.SECONDARY_EXTINCTIONS, CommunityMeasure.PERSISTENCE, CommunityMeasure.LOCAL_RICHNESS);

    private SweepFindings() {}

    static void add(Page page, ResultFile file, Table table, SweepDesign design) {
        Rows points = Rows.of(table).by(row -> row.text("point")).values().stream()
                .map(point -> point.list().get(0))
                .collect(Collectors.collectingAndThen(Collectors.toList(), Rows::new));
        Map<String, Rows> outcomes =
                points.by(row -> row.text(row.text("verdict").isEmpty() ? "status" : "verdict"));
        String tone = outcomes.containsKey("disagrees")
                ? "disagrees"
                : outcomes.keySet().equals(Set.of("agrees"))
                        ? "agrees"
                        : outcomes.keySet().equals(Set.of("done")) ? "" : "inconclusive";
        String counts = outcomes.entrySet().stream()
                .map(outcome -> PHRASES.getOrDefault(outcome.getKey(), "")
                        .formatted(outcome.getValue().list().size()))
                .collect(Collectors.joining(
                        "; ", "Of " + Words.count(points.list().size(), "point") + ", ", "."));
        boolean allFinished = outcomes.keySet().equals(Set.of("done"));
        String overall = Stream.of(
                        Optional.of(counts).filter(sentence -> !allFinished),
                        SweptAttractors.census(table).or(() -> states(points)),
                        BifurcationSummary.of(file)
                                .filter(summary -> design.along().isQuantity())
                                .flatMap(SweepFindings::changes))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" "));
        List<String> trends = new ArrayList<>();
        SweptCommunity.of(file).ifPresent(community -> trends.addAll(measures(community, design)));
        new SweptTrend(design, points, "resilience").sentence("Resilience").ifPresent(trends::add);
        // The box has the first finding, which is a trend if the points did not differ in their outcome.
        List<String> findings = Stream.concat(
                        Stream.of(overall).filter(sentence -> !sentence.isEmpty()), trends.stream())
                .toList();
        page.text(describe(design) + (allFinished ? " Every point finished." : ""));
        if (!findings.isEmpty()) {
            page.verdict(tone, findings.get(0)).findings(findings.subList(1, findings.size()));
        }
        if (!trends.isEmpty()) {
            boolean errors = trends.stream().anyMatch(trend -> trend.contains("\u00b1"));
            page.text("This describes the swept values, and nothing between or beyond them." + design.averaging()
                    + (errors
                            ? " The number after \u00b1 is a standard error."
                            : file.text(Provenance.COMMAND).equals("run")
                                    ? " No standard errors are given, so if the model has noise, differences may be chance."
                                    : ""));
        }
    }

    private static String describe(SweepDesign design) {
        return design.all().stream()
                .map(axis -> axis.key() + " (" + Words.count(axis.size(), "value")
                        + (axis.isQuantity() && axis.size() > 1
                                ? " from " + axis.labels().get(0) + " to "
                                        + axis.labels().get(axis.size() - 1)
                                : "")
                        + ")")
                .collect(Collectors.joining(" by ", "The sweep is over ", "."));
    }

    private static Optional<String> states(Rows points) {
        Map<String, Rows> states =
                points.where(row -> !row.text("state").isEmpty()).by(row -> row.text("state"));
        return states.isEmpty()
                ? Optional.empty()
                : Optional.of(states.entrySet().stream()
                        .map(state -> state.getKey() + " at "
                                + Words.count(state.getValue().list().size(), "point"))
                        .collect(Collectors.joining("; ", "Theory finds the model ", ".")));
    }

    private static Optional<String> changes(BifurcationSummary summary) {
        int count = summary.changes().size();
        return count == 0
                ? Optional.empty()
                : Optional.of(summary.changes()
                        .rows()
                        .limit(MOST_CHANGES)
                        .map(change -> (change.text("kind").equals("attractor")
                                        ? "a change of attractor"
                                        : change.text("kind"))
                                + (Double.isNaN(change.number("value")) ? " within " : " at ")
                                + BifurcationSummary.place(change))
                        .collect(Collectors.joining(
                                "; ",
                                Words.count(count, "change was", "changes were") + " found: ",
                                count > MOST_CHANGES ? "; and " + (count - MOST_CHANGES) + " more." : ".")));
    }

    private static List<String> measures(SweptCommunity community, SweepDesign design) {
        Rows points = Rows.of(community.points());
        boolean doubtful = community.warning().isPresent();
        return LEADING.stream()
                .filter(community.varying()::contains)
                .filter(measure -> !(doubtful && COUNTS.contains(measure)))
                .flatMap(measure -> new SweptTrend(design, points, measure.key())
                                .sentence(
                                        measure == CommunityMeasure.SECONDARY_EXTINCTIONS
                                                ? "The number of secondary extinctions"
                                                : measure.title())
                                .stream())
                .limit(MOST_MEASURES)
                .toList();
    }
}
