package org.trophsim.cli.internal.terminal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** What the terminal and the report both say of a theory that is past the dense limit. */
public final class TheoryLimits {
    /** The meaning of the column that stands in for the mean correlation. */
    public static final String WITH_REST =
            "Synchrony with rest is a population's correlation with the total of its species in all other patches, as `run` measures it.";

    private static final int MOST_SENTENCES = 8;

    private TheoryLimits() {}

    /** Whether some row has that column in place of the mean correlation, which needs the dense theory. */
    public static boolean showsWithRest(Table table) {
        return table.rows()
                .anyMatch(row -> Double.isNaN(row.number("synchrony"))
                        && !row.text(AnalyzeJob.METHOD).isEmpty()
                        && Double.isFinite(row.number(AnalyzeJob.WITH_REST)));
    }

    /** What the large points of a sweep leave out, with the points that each sentence holds for. */
    public static List<String> ofSweep(ResultFile file, Table table) {
        Map<String, List<Integer>> pointsOf = new LinkedHashMap<>();
        table.rows()
                .filter(row -> !row.text(AnalyzeJob.METHOD).isEmpty())
                .map(row -> (int) row.number("point"))
                .distinct()
                .forEach(point -> TheoryDatasets.leftOutOf(file.group(PartitionedJob.group(point - 1)))
                        .forEach(sentence -> pointsOf.computeIfAbsent(sentence, key -> new ArrayList<>())
                                .add(point)));
        Stream<String> sentences = pointsOf.entrySet().stream()
                .limit(MOST_SENTENCES)
                .map(entry -> (entry.getValue().size() == 1 ? "Point " : "Points ") + Words.list(entry.getValue())
                        + ": " + entry.getKey());
        return Stream.concat(
                        sentences,
                        Stream.of("More is left out; each point's /theory/left_out says what.")
                                .filter(more -> pointsOf.size() > MOST_SENTENCES))
                .toList();
    }
}
