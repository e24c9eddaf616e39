package org.trophsim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.cli.internal.Cli;

class RunPageTest {
    @TempDir
    Path folder;

    private String page(String command, String scenario) throws IOException {
        Path file = folder.resolve("a.h5");
        Cli.run(command, Files.writeString(folder.resolve("a.yaml"), scenario), "--out", file)
                .expect(0);
        Cli.run("report", file, "--out", folder.resolve("a.html")).expect(0);
        return Files.readString(folder.resolve("a.html"));
    }

    /** NumPy gives 1.75 for the lower quartile of these four. */
    @Test
    void quantilesAreInterpolatedBetweenReplicates() {
        EnsembleTotals totals = new EnsembleTotals(new int[] {0}, new double[] {0}, new double[][][] {{{1, 2, 4, 8}}});
        assertThat(totals.quantile(0, 0.25)).containsExactly(1.75);
    }

    @Test
    void survivorsAreCensoredAtTheEnd() {
        SurvivalCurve curve = new SurvivalCurve(10);
        for (double time : new double[] {5, Double.NaN, 2, 5}) {
            curve.add(time);
        }
        assertThat(curve.times()).containsExactly(0, 2, 2, 5, 5, 10);
        assertThat(curve.shares()).containsExactly(1, 1, 0.75, 0.75, 0.25, 0.25);
    }

    @Test
    void aSpeciesThatReturnsIsNotLostForGood() throws IOException {
        assertThat(page("run", """
                model: {type: lotka-volterra, species: [a, b], growth: [1, 1], interactions: [[-1, 0], [0, -1]]}
                extinction: {threshold: 1e-6}
                events: [{type: pulse, at: 2, set: 0}, {type: pulse, at: 4, species: [a], add: 1}]
                time: {end: 10}
                """))
                .contains(
                        "the whole landscape had lost b.",
                        "Of the 2 that went extinct, 1 were",
                        "[pulse: a + 1] at time 4");
    }

    @Test
    void aPressIsMarkedWhateverTheCaseOfItsType() throws IOException {
        assertThat(page("run", """
                model: {type: lotka-volterra, species: [a], growth: [1], interactions: [[-1]]}
                events: [{type: Press, from: 2, until: 4, add: 1}]
                time: {end: 10}
                """)).contains("[press: a + 1");
    }

    /** The logistic equation returns at its growth rate, and ln 2 / 0.1 is 6.93. */
    @Test
    void theoryOpensWithTheHalfLifeOfADisturbance() throws IOException {
        assertThat(page("analyze", "model: {type: lotka-volterra, species: [a], growth: [0.1], interactions: [[-1]]}"))
                .contains("halves every 6.93 units of time.");
    }
}
