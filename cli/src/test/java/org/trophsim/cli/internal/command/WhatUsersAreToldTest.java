package org.trophsim.cli.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.cli.internal.Cli;

class WhatUsersAreToldTest {
    private static final String NOISE = "noise: [{type: demographic, sigma: 1e-3}]";

    @TempDir
    Path folder;

    /** Runs a command on a small chain, with more lines of scenario that are separated by semicolons. */
    private Cli run(String command, String lines, Object... options) throws IOException {
        String model = lines.contains("model:") ? "" : "model: {type: food-chain, levels: 2, ea: 1, ma: 1}\n";
        Path scenario = Files.writeString(folder.resolve("s.yaml"), model + lines.replace("; ", "\n"));
        List<Object> words = new ArrayList<>(List.of(command, scenario, "--force", "--out", folder.resolve("out.h5")));
        words.addAll(List.of(options));
        if (command.equals("validate")) {
            // A wide tolerance keeps the sampling short.
            words.add("--tolerance=0.3");
        }
        return Cli.run(words.toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "analyze | events: [{type: press, add: 0.1, growth: 1}] | uses only the constant `add` of each press",
                "analyze | events: [{type: press, growth: 0.1}]; start: [1, 1] | Warning: analyze ignores events, start:",
                "validate | extinction: {threshold: 0} | Warning: validate ignores extinction:",
                "validate | events: [{type: press, add: 0}]; sweep: {events.1.add: [1, 2]} | events.1.add is swept, but",
                "analyze | events: [{type: press, add: 0}]; sweep: {events.1.from: [1, 2]} | events.1.from is swept, but",
                "validate | sweep: {start: [1, 2]} | Warning: validate ignores start:",
                "validate | sweep: {time.end: [1, 2]} | time.end is swept, but",
                "validate | sweep: {time.step: [0.1, 0.2]} | time.step is swept, but",
                "analyze | sweep: {seed: [1, 2]} | seed is swept, but",
                "analyze | integrator: rk45; replicates: 2 | Not used by analyze here: integrator, replicates.",
                "validate | integrator: rk45; tolerances: {relative: 0.01} | Not used by validate here: tolerances.relative."
            })
    void aKeyThatIsNotUsedIsNamedOnce(String command, String lines, String expected) throws IOException {
        assertThat(run(command, lines).expect(0).err()).containsOnlyOnce(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "analyze | events: []; sweep: {model.ma: [1, 2]}",
                "analyze | events: [{type: press, add: 0}]; sweep: {events.1.add: [1, 2]}",
                "analyze | model: {type: food-web, web: {species: 6, connectance: 0.3}}; sweep: {seed: [1, 2]}",
                "analyze | landscape: {type: random-geometric, patches: 5, radius: 0.6}; sweep: {dispersal.rate: [0, 1], seed: [1, 2]}",
                "validate | integrator: splitting; sweep: {time.step: [0.01, 0.02]}",
                "validate | tolerances: {bias: 0.02}; time: {step: 0.2}; " + NOISE,
                "run | start: [1, 1]; time: {end: 1}"
            })
    void aKeyThatIsUsedIsNot(String command, String lines) throws IOException {
        assertThat(run(command, lines).expect(0).err()).doesNotContain("ignores", "Not used", "is swept");
    }

    @Test
    void onlyASampledCheckClaimsAConfidence() throws IOException {
        assertThat(run("validate", "seed: 1").expect(0).out())
                .contains("Verdict: agrees")
                .doesNotContain("confidence");
        assertThat(run("validate", "seed: 1; " + NOISE).expect(0).out())
                .containsIgnoringWhitespaces("99% confidence for the sampled covariance.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "analyze", "validate"})
    void theSeedOptionGivesTheFileThatTheKeyGives(String command) throws IOException {
        run(command, "seed: 7; time: {end: 1}; " + NOISE).expect(0);
        byte[] byKey = Files.readAllBytes(folder.resolve("out.h5"));
        run(command, "seed: 1; time: {end: 1}; " + NOISE, "--seed", 7).expect(0);
        assertThat(folder.resolve("out.h5")).hasBinaryContent(byKey);
        assertThat(run(command, "", "--seed", 7, "--set", "seed=8").expect(2).err())
                .contains("both give the seed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"init", "study"})
    void aCommandWithoutAnInputSpeaksOfNone(String command) {
        assertThat(Cli.run(command, "--help").expect(0).out()).contains("--out").doesNotContain("input");
    }

    @Test
    void aCommandOrOptionIsSuggestedOnlyIfItIsClose() {
        assertThat(Cli.run("valdate").expect(2).err()).contains("Did you mean 'validate'?");
        assertThat(Cli.run("calibrate").expect(2).err()).contains("init, run").doesNotContain("Did you mean");
        assertThat(Cli.run("run", "a.yaml", "--treads=2").expect(2).err()).contains("Did you mean '--threads'?");
        assertThat(Cli.run("run", "a.yaml", "--record").expect(2).err()).doesNotContain("Did you mean", "--resume");
    }

    @Test
    void thePageOfAStudyOpensOnItsPaperAndMarksAMissingValue() throws IOException {
        Path page = folder.resolve("study.html");
        Cli.run("report", "src/test/resources/format-1/study.h5", "--out", page).expect(0);
        assertThat(Files.readString(page))
                .containsSubsequence("doi:10.1002/ecy.2820", "<h2>Figure 2", "<table>")
                .containsPattern("(?s)dispersal: between minus to plus((?!</tr>).)*no value to compare");
    }
}
