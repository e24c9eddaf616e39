package org.trophsim.validation.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.internal.yaml.YamlReader;
import org.trophsim.validation.internal.study.SynchronyPanels.Panel;

/** Runs a few panels of the synchrony study, of each kind, and compares them with chains solved in 60-digit arithmetic. */
class SynchronyStudyTest {
    private static final int LEVELS = 4;

    /** The accuracy that the Lyapunov equation is held to on the same chains in {@code TheoryTest}. */
    private static final double THEORY_TOLERANCE = 1e-6;

    /** The accuracy that the study promises of its simulations. */
    private static final double SIMULATION_TOLERANCE = 0.05;

    // These are line numbers in two-patch-chain.jsonl.
    private static final int NOISE_EVERYWHERE = 1;
    private static final int WEATHER_IN_ONE_PATCH = 2;
    private static final int TOP_PREDATOR_DISPERSES = 4;
    private static final int SLOW_DISPERSAL = 5;

    private static final Tables TABLES = new Tables();

    @BeforeAll
    static void runSomePanels() {
        Study study = new SynchronyStudy(true, 1);
        for (int unit : List.of(
                unit("figure3", "B", 0.1, 10),
                unit("figure4-matrices", "A", 0.1, 10),
                unit("figure4-matrices", "B", 0.1, 10),
                unit("figureS2-2", "D", 1, 1),
                unit("figureS2-4", "E", 1, 1))) {
            study.perform(unit, TABLES, Execution.standard());
        }
        study.conclude(TABLES);
    }

    private static int unit(String table, String letter, double ea, double ma) {
        List<Panel> panels = SynchronyPanels.all();
        return panels.indexOf(panels.stream()
                .filter(panel -> panel.table().equals(table) && panel.name().startsWith(letter))
                .filter(panel -> panel.ea() == ea && panel.ma() == ma)
                .findFirst()
                .orElseThrow());
    }

    private static Matrix referenceCorrelations(int line) throws IOException {
        String json = Files.readAllLines(Path.of("src/test/resources/two-patch-chain.jsonl"))
                .get(line - 1);
        Matrix covariance =
                Matrix.of(Setting.root(YamlReader.readInline("reference", json)).at("covariance").items().stream()
                        .map(row -> row.each(2 * LEVELS, "", Setting::number))
                        .toArray(double[][]::new));
        return Matrix.from(
                2 * LEVELS,
                2 * LEVELS,
                (i, j) -> covariance.get(i, j) / Math.sqrt(covariance.get(i, i) * covariance.get(j, j)));
    }

    private static List<Table.Row> rowsAt(String table, double dispersalRate) {
        return TABLES.get(table)
                .rows()
                .filter(row -> Math.abs(row.number("d") / dispersalRate - 1) < 1e-9)
                .toList();
    }

    private static int population(double patch, double level) {
        return (int) ((patch - 1) * LEVELS + level - 1);
    }

    private static void assertMatrix(List<Table.Row> rows, Matrix expected) {
        assertThat(rows).hasSize(expected.rows() * expected.columns());
        for (Table.Row row : rows) {
            double correlation = expected.get(
                    population(row.number("patch"), row.number("level")),
                    population(row.number("other_patch"), row.number("other_level")));
            assertThat(row.number("correlation")).isCloseTo(correlation, within(THEORY_TOLERANCE));
            assertThat(row.number("simulated")).isCloseTo(correlation, within(SIMULATION_TOLERANCE));
        }
    }

    /** Checks that a column holds the correlation of each level with itself in the other patch. */
    private static void assertBetweenPatches(List<Table.Row> rows, String column, Matrix expected, double tolerance) {
        assertThat(rows).hasSize(LEVELS);
        for (Table.Row row : rows) {
            double level = row.number("level");
            assertThat(row.number(column))
                    .as("%s at level %s", column, row.text("level"))
                    .isCloseTo(expected.get(population(1, level), population(2, level)), within(tolerance));
        }
    }

    @Test
    void theMatricesOfFiguresThreeAndFourMatchTheReference() throws IOException {
        assertMatrix(rowsAt("figure3", 1), referenceCorrelations(TOP_PREDATOR_DISPERSES));
        assertMatrix(rowsAt("figure4-matrices", 1e-4), referenceCorrelations(SLOW_DISPERSAL));
    }

    @Test
    void theSimulatedCorrelationsHaveTheSignsThatThePaperStates() {
        // Figures 3, 4A and 4B in turn, each from the producer up.
        assertThat(TABLES.get(Tables.COMPARISON).rows().map(row -> (int) Math.signum(row.number("trophsim"))))
                .containsExactly(-1, 1, -1, 1, -1, 1, -1, 1, 1, -1, 1, 1);
        assertThat(TABLES.get(Tables.COMPARISON).rows().map(row -> row.text("remark")))
                .containsOnly("as in the paper");
        assertThat(TABLES.get("checks").rows().map(row -> row.text("verdict"))).containsOnly("agrees");
    }

    @Test
    void aCurveUnderEnvironmentalNoisePassesThroughTheReference() throws IOException {
        assertBetweenPatches(
                rowsAt("figureS2-2", 0.1),
                "correlation",
                referenceCorrelations(WEATHER_IN_ONE_PATCH),
                THEORY_TOLERANCE);
    }

    @Test
    void thePartitionBySourceAddsUpToTheReference() throws IOException {
        Matrix expected = referenceCorrelations(NOISE_EVERYWHERE);
        List<Table.Row> rows = rowsAt("figureS2-4", 1);
        assertBetweenPatches(rows, "correlation", expected, THEORY_TOLERANCE);
        assertBetweenPatches(rows, "rebuilt", expected, THEORY_TOLERANCE);
        assertBetweenPatches(rows, "simulated", expected, SIMULATION_TOLERANCE);
        // M1 is the share of dispersal in a population's flows. The producer's biomass is 0.6, so it gains and loses
        // 0.6 by
        // dispersal, grows by 0.6, and loses 0.36 to self-regulation and 0.24 to herbivores.
        assertThat(rows.get(0).number("m1")).isCloseTo(1.2 / 2.4, within(1e-12));
    }
}
