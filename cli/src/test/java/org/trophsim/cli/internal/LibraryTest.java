package org.trophsim.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.simulator.api.Simulation;
import org.trophsim.simulator.api.Trajectories;
import org.trophsim.simulator.error.InputException;
import org.trophsim.validation.api.Validation;
import org.trophsim.validation.verdict.Verdict;

class LibraryTest {
    @TempDir
    Path folder;

    @Test
    void theExampleInTheManualCompilesAndRuns() throws Exception {
        String example = Files.readString(Cli.ROOT.resolve("docs/library.md"))
                .split("```java\n")[1]
                .split("```")[0];
        Path source = Files.writeString(folder.resolve("Example.java"), example);
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor()).as(output).isZero();
        // The prey's equilibrium is m / (a (e - m h)) = 1.
        assertThat(output).contains("Mean prey: 1.00", "AGREES").doesNotContain("DISAGREES");
    }

    @Test
    void aScenarioIsRunAndValidatedFromJava() {
        Simulation simulation =
                Simulation.load(Cli.CHAIN).with("time.end", 10).with("dispersal.rate", List.of(1, 1, 1, 1));
        Trajectories paths = simulation.run(folder.resolve("a.h5"));
        assertThat(paths.times()).hasSize(11);
        assertThat(paths.biomass(31, 1, 1)[0]).isCloseTo(0.4, within(1e-15));
        assertThatThrownBy(() -> simulation.run(folder.resolve("a.h5"))).isInstanceOf(InputException.class);
        Validation validation = Validation.of(simulation, 0.1);
        assertThat(validation.verdict()).isEqualTo(Verdict.AGREES);
        assertThat(validation.predictedCovariance().orElseThrow()[0][0])
                .isCloseTo(5.051701496786936e-07, within(1e-18));
        validation.write(folder.resolve("b.h5"));
        assertThat(Cli.run("export", folder.resolve("b.h5"), "--out", "-")
                        .expect(0)
                        .out())
                .contains("observed/covariance");
    }
}
