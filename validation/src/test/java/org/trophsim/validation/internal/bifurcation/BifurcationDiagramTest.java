package org.trophsim.validation.internal.bifurcation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.job.Merge;
import org.trophsim.validation.internal.job.Request;

class BifurcationDiagramTest {
    /** The prey rests at 1, so the predator invades at K = 1. The Hopf point is at K = 3, where the frequency squared is 1/6. */
    private static final String ENRICHMENT = """
            parameters: {K: 1}
            model:
              type: equations
              equations: |
                prey' = prey * (1 - prey / K) - prey * predator / (1 + prey)
                predator' = prey * predator / (1 + prey) - predator / 2
            start: 0.5
            """;

    private static final String HARVEST = """
            model: {type: lotka-volterra, growth: 1, interactions: [[-0.1]]}
            events: [{type: press, add: -1.5}]
            start: 10
            """;

    @TempDir
    Path folder;

    private Path analyse(String scenario, String name, @Nullable Shard shard, int threads) {
        Path path = folder.resolve(name + ".h5");
        new Request(ScenarioSource.parse("test", scenario + "\nseed: 1\n", folder, null), new AnalyzeJob())
                .perform(shard, path, new Execution(threads, Progress.SILENT, true, false));
        return path;
    }

    private static List<Table.Row> changesIn(Path path) {
        try (ResultFile file = ResultFile.open(path)) {
            return BifurcationDiagram.changesIn(file).rows().toList();
        }
    }

    private static String notesIn(Path path) {
        try (ResultFile file = ResultFile.open(path)) {
            return String.join(" ", BifurcationDiagram.notesIn(file));
        }
    }

    private List<Table.Row> changes(String scenario, String... kinds) {
        List<Table.Row> changes = changesIn(analyse(scenario, "out", null, 1));
        assertThat(changes).map(row -> row.text("kind")).containsExactly(kinds);
        return changes;
    }

    private static void assertAt(Table.Row change, double expected) {
        assertThat(change.number("value")).isCloseTo(expected, within(1e-8 * Math.abs(expected)));
    }

    private static String typed(String equation, String rest) {
        return "parameters: {a: 1}\nmodel: {type: equations, equations: \"" + equation + "\"}\n" + rest;
    }

    @Test
    void anInvasionAndAHopfPointAreFoundBetweenTwoPointsAndAtAPoint() {
        for (String sweep : List.of(
                "sweep: {parameters.K: [4, 0.7]}",
                "theory: {at: interior}\nsweep: {parameters.K: [0.5, 1, 2, 3, 4]}")) {
            List<Table.Row> changes = changesIn(analyse(ENRICHMENT + sweep, "out", null, 1)).stream()
                    .filter(row -> row.text("refined").equals("yes"))
                    .toList();
            assertThat(changes).map(row -> row.text("kind")).containsExactly("transcritical", "Hopf");
            assertAt(changes.get(0), 1);
            assertThat(changes.get(0).text("species")).isEqualTo("predator");
            assertAt(changes.get(1), 3);
            assertThat(changes.get(1).number("period")).isCloseTo(2 * Math.PI * Math.sqrt(6), within(1e-6));
        }
    }

    @Test
    void aHarvestEndsInAFoldWhetherOrNotAPointLiesOnIt() {
        assertAt(
                changes(HARVEST + "sweep: {events.1.add: [-3, -2.5, -1]}", "fold")
                        .get(0),
                -2.5);
        assertAt(
                changes(HARVEST + "theory: {at: attractor}\nsweep: {events.1.add: [-2.9, -1]}", "fold")
                        .get(0),
                -2.5);
        try (ResultFile file = ResultFile.open(folder.resolve("out.h5"))) {
            double[] biomass = file.numbers(BifurcationDiagram.BIOMASS);
            assertThat(Table.load(file, BifurcationDiagram.BRANCHES)
                            .rows()
                            .filter(row -> row.number("value") == -1
                                    && row.text("stability").equals("unstable")))
                    .singleElement()
                    .satisfies(row -> assertThat(biomass[row.index()]).isCloseTo(5 - Math.sqrt(15), within(1e-12)));
        }
    }

    /** The second species is absent, and is the exact twin of the first once that has lost its mutualist. */
    @Test
    void aLossIsNamedWhereWhatIsLeftIsNeutral() {
        String twins = """
                parameters: {a: 1}
                model: {type: lotka-volterra, growth: [1, 1, -a], interactions: [[-1, -1, 1], [-1, -1, 0], [1, 0, -2]]}
                theory: {at: attractor}
                start: [1, 0, 0.5]
                sweep: {parameters.a: [0.5, 1.7]}""";
        Table.Row loss = changes(twins, "transcritical").get(0);
        assertAt(loss, 1);
        assertThat(loss.text("species")).isEqualTo("species 3");
    }

    @Test
    void aPitchforkIsNoFold() {
        String pitchfork =
                typed("x' = (a - 1) * (x - 2) - (x - 2)^3", "start: 2.5\nsweep: {parameters.a: [0.5, 1.3, 2]}");
        assertAt(changes(pitchfork, "real crossing").get(0), 1);
    }

    @Test
    void aThresholdThatPassesTheStartIsAJump() {
        String allee = typed("x' = x * (x - a) * (1 - x)", "start: 0.5\nsweep: {parameters.a: [0.3, 0.7]}");
        assertThat(changes(allee, "jump").get(0).text("refined")).isEqualTo("no");
    }

    @Test
    void aKinkGetsNoName() {
        String kink = typed(
                "x' = (x - 2) * (a - 1) / abs(a - 1)",
                "theory: {at: interior}\nstart: 2\nsweep: {parameters.a: [0.3, 1.9]}");
        assertAt(changes(kink, "unnamed").get(0), 1);
    }

    @Test
    void aWholeNumberIsNotRefinedAndWordsLeaveNoOldTable() throws IOException {
        assertThat(notesIn(analyse(HARVEST + "sweep: {replicates: [1, 2]}", "out", null, 1)))
                .contains("takes no values between");
        changes(HARVEST + "sweep: {events.1.add: [-3, -1]}", "fold");
        changes(HARVEST + "sweep: {theory.at: [interior, attractor]}");
        assertThat(Files.readAllLines(folder.resolve("out.bifurcations.csv"))).hasSize(1);
    }

    @Test
    void mergedShardsGiveTheSameBitsOrSayThatTheirDataAreMissing() throws IOException {
        Files.writeString(folder.resolve("web.csv"), "predator,prey\nfox,hare\n");
        String scenario = """
                model: {type: bioenergetic, web: {file: web.csv}, response: classic, mass: 1, attack: 1, handling: 1, hill: 1}
                sweep: {model.capacity: [4, 7]}""";
        assertAt(changesIn(analyse(scenario, "whole", null, 2)).get(0), 1 + 2 * 0.314 / (0.45 - 0.314));
        List<Path> shards =
                List.of(analyse(scenario, "a", new Shard(1, 2), 1), analyse(scenario, "b", new Shard(2, 2), 1));
        Execution execution = new Execution(1, Progress.SILENT, true, false);
        Path merged = folder.resolve("merged.h5");
        Merge.run(shards, folder, merged, execution);
        assertThat(BifurcationDiagram.beside(merged)).hasSameBinaryContentAs(folder.resolve("whole.bifurcations.csv"));

        Files.writeString(folder.resolve("web.csv"), "predator,prey\nhare,fox\n");
        for (Path from : List.of(folder, folder.resolve("elsewhere"))) {
            Merge.run(shards, from, merged, execution);
            assertThat(notesIn(merged)).contains("could not read the scenario again");
            assertThat(changesIn(merged)).map(row -> row.text("refined")).containsExactly("no");
        }
    }
}
