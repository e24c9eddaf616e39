package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.sweep.Launch;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

class ResumeTest {
    @TempDir
    Path folder;

    private static final class Interrupt extends RuntimeException {}

    /** Fails one thread's block part of the way through; the others save a checkpoint and stop. */
    private static Execution interruptedAt(double share) {
        return new Execution(
                2,
                new Progress() {
                    private double done;

                    @Override
                    public synchronized void advance(double more) {
                        done += more;
                        if (done > share && done - more <= share) {
                            throw new Interrupt();
                        }
                    }
                },
                false,
                true);
    }

    private static void run(ScenarioSource source, Path path, Execution execution) {
        Launch.run(source, new RunJob(0), path, execution);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.end=2000;noise.timescale=2;extinction.threshold=0.17",
                "time.end=200;integrator=trapezoid;dispersal.rate=1e3;noise.timescale=1",
                "time.end=4e5;time.record-every=100;noise=null;replicates=2;integrator=rk45",
                "sweep.model.ma=[1, 2, 3, 4, 5]"
            })
    void aResumedRunHasTheBitsOfAnUnbrokenOne(String changes) {
        ScenarioSource source = Runs.source(
                folder,
                Runs.CHAIN,
                ("replicates=16;events=[{type: press, from: 1.005, until: 1900, add: 1e-3}];" + changes).split(";"));
        Path broken = folder.resolve("broken.h5");
        assertThatThrownBy(() -> run(source, broken, interruptedAt(0.5))).isInstanceOf(Interrupt.class);
        assertThat(broken).doesNotExist();
        assertThatThrownBy(() -> run(source, broken, Execution.standard())).hasMessageContaining("--resume");
        assertThatThrownBy(() ->
                        run(source.override("model.ea=1.5"), broken, new Execution(1, Progress.SILENT, false, true)))
                .hasMessageContaining("the scenario has changed");
        run(source, broken, new Execution(1, Progress.SILENT, false, true));
        run(source, folder.resolve("whole.h5"), Runs.on(3));
        assertThat(broken).hasSameBinaryContentAs(folder.resolve("whole.h5"));
        assertThat(folder.toFile().list()).allMatch(name -> name.matches("(broken|whole)\\.(h5|csv)"));
    }

    @Test
    void aChangedDataFileIsAChangedScenario() throws IOException {
        ScenarioSource source = Runs.source(folder, Runs.CHAIN, "landscape={file: links.csv}");
        Files.writeString(folder.resolve("links.csv"), "from,to,weight\na,b,1");
        assertThatThrownBy(() -> run(source, folder.resolve("a.h5"), interruptedAt(0.2)))
                .isInstanceOf(Interrupt.class);
        Files.writeString(folder.resolve("links.csv"), "from,to,weight\na,b,2");
        assertThatThrownBy(() -> run(source, folder.resolve("a.h5"), interruptedAt(2)))
                .hasMessageContaining("a data file has changed");
    }

    @Test
    void tooLittleDiskIsRefusedBeforeAnythingIsWritten() {
        assertThatThrownBy(() -> Runs.run(folder, Runs.CHAIN, "replicates=1e6", "time.end=1e8"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("needs 64 PB", "free");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aSecondWriterAndAFailedWriteLeaveTheOldFileAlone() throws IOException {
        Path path = Files.writeString(folder.resolve("old.h5"), "precious");
        try (Output first = Output.claim(path, true)) {
            assertThatThrownBy(() -> run(Runs.source(folder, Runs.CHAIN), path, Runs.on(1)))
                    .hasMessageContaining("Another trophsim");
            assertThatThrownBy(() -> first.write(partial -> {
                        Files.writeString(partial, "half");
                        throw new IOException("No space left on device");
                    }))
                    .isInstanceOf(SimulationException.class)
                    .hasMessageContaining("No space left");
        }
        assertThat(path).hasContent("precious");
        assertThat(folder.toFile().list()).containsExactly("old.h5");
    }
}
