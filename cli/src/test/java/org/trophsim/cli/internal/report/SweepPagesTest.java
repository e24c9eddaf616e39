package org.trophsim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.cli.internal.Cli;
import org.trophsim.simulator.internal.store.Table;

class SweepPagesTest {
    @TempDir
    Path folder;

    /** Logistic growth rests at K, and returns to it at the rate r. The two species are alike. */
    private String page(String sweep) throws IOException {
        Path scenario = Files.writeString(folder.resolve("a.yaml"), """
                parameters: {r: 1, K: 1}
                model: {type: lotka-volterra, species: [a, <b>], growth: [r, r], interactions: [[-r / K, 0], [0, -r / K]]}
                landscape: {patches: 2}
                noise: [{type: environmental, sigma: 0.01, patches: 1}]
                seed: 1
                sweep:\s""" + sweep);
        Cli.run("analyze", scenario, "--out", folder.resolve("a.h5")).expect(0);
        Cli.run("report", folder.resolve("a.h5"), "--out", folder.resolve("a.html"))
                .expect(0);
        return Files.readString(folder.resolve("a.html"));
    }

    @Test
    void theOpeningGivesTheClosedForm() throws IOException {
        assertThat(page("{parameters.r: [1, 2, 3]}"))
                .contains("Resilience rises at each step, from 1 (at r = 1) to 3 (at r = 3).")
                .doesNotContain(">a, <b>");
    }

    @Test
    void panelsShareAnAxisAndEqualCurvesAreDrawnOnce() throws IOException {
        assertThat(page("{parameters.r: [1, 2, 3], parameters.K: [2, 7]}"))
                .containsPattern("\"K = 2 \\(all 4 curves\\)\"((?!\"kind\").)*\"bounds\":\\[2,7]")
                .containsPattern("\"K = 7 \\(all 4 curves\\)\"((?!\"kind\").)*\"bounds\":\\[2,7]");
    }

    @Test
    void numberedPatchesAreCategories() throws IOException {
        assertThat(page("{noise.patches: [1, 2]}"))
                .contains("\"categories\":[\"1\",\"2\"]")
                .doesNotContain("<h2>Bifurcation diagram");
    }

    @Test
    void blocksAreLabelledByWhatDiffers() {
        assertThat(ShortLabels.of(List.of("{type: food-chain, levels: 3}", "{type: food-chain, levels: 4}")))
                .containsExactly("levels: 3", "levels: 4");
        assertThat(ShortLabels.of(List.of("x".repeat(30), "x".repeat(31)))).containsExactly("A", "B");
    }

    @Test
    void aMapAveragesSeedsAndCountsFailures() {
        Table table = new Table();
        for (int point = 0; point < 8; point++) {
            boolean failed = point > 4;
            table.row()
                    .with("x", (point & 2) == 0 ? 0 : 1)
                    .with("y", point < 4 ? 0 : 1)
                    .with("seed", point % 2);
            table.with("status", failed ? "failed" : "done").with("mean", failed ? Double.NaN : point);
        }
        Rows rows = Rows.of(table);
        HeatMap map =
                new HeatMap(SweepDesign.of(rows, List.of("x", "y", "seed")), rows, rows, row -> row.number("mean"));
        assertThat(Json.of(map.chart("", new SharedScale(0, 4, false)).spec))
                .contains("\"values\":[0.5,2.5,4,null]", "\"failed\":[0,0,0.5,1]");
    }
}
