package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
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

    /** Adds up the share of the job that is computed, leaving out what is skipped as done before. */
    private static class WorkMeter implements Progress {
        private int tasks;
        private double computed;

        @Override
        public synchronized void begin(String task) {
            tasks++;
        }

        @Override
        public synchronized void advance(double share) {
            // A sweep has a second task, which only joins the finished points.
            if (tasks == 1) {
                computed += share;
            }
        }

        @Override
        public void skip(double share) {}

        synchronized double computed() {
            return computed;
        }
    }

    /**
     * Interrupts a run of two blocks on two threads, at the same point every time. The second thread waits at the start of its
     * block until the test's own thread is halfway through the other. Then it fails, which makes the test's thread save a
     * checkpoint and stop.
     */
    private static final class InterruptionWithinABlock extends WorkMeter {
        private static final double HALF_A_BLOCK = 0.25;

        private final Thread survivor = Thread.currentThread();
        private final CompletableFuture<Thread> failing = new CompletableFuture<>();
        private final CompletableFuture<Boolean> halfway = new CompletableFuture<>();

        @Override
        public void skip(double share) {
            if (!Thread.currentThread().equals(survivor)) {
                failing.complete(Thread.currentThread());
                halfway.orTimeout(1, TimeUnit.MINUTES).join();
                throw new Interrupt();
            }
        }

        @Override
        public void advance(double share) {
            super.advance(share);
            if (computed() >= HALF_A_BLOCK) {
                halfway.complete(true);
                // The run knows of the failure once the failing thread has ended.
                assertThatCode(() -> failing.get(1, TimeUnit.MINUTES).join(TimeUnit.MINUTES.toMillis(1)))
                        .doesNotThrowAnyException();
            }
        }
    }

    /** Runs on one thread, which fails as soon as more than the given share of the job is done. */
    private static Execution interruptedAt(double limit) {
        return resuming(1, new WorkMeter() {
            @Override
            public void advance(double share) {
                super.advance(share);
                if (computed() > limit) {
                    throw new Interrupt();
                }
            }
        });
    }

    private static Execution resuming(int threads, Progress progress) {
        return new Execution(threads, progress, false, true);
    }

    private static void run(ScenarioSource source, Path path, Execution execution) {
        Launch.run(source, new RunJob(0), path, execution);
    }

    /** The chain under a press that begins between two steps, with changes that are separated by semicolons. */
    private ScenarioSource pressedChain(String changes) {
        return Runs.source(
                folder,
                Runs.CHAIN,
                ("replicates=16;events=[{type: press, from: 1.005, until: 1900, add: 1e-3}];" + changes).split(";"));
    }

    private Path interrupt(ScenarioSource source, Execution interruption) {
        Path broken = folder.resolve("broken.h5");
        assertThatThrownBy(() -> run(source, broken, interruption)).isInstanceOf(Interrupt.class);
        assertThat(broken).doesNotExist();
        assertThatThrownBy(() -> run(source, broken, Execution.standard())).hasMessageContaining("--resume");
        assertThatThrownBy(() -> run(source.override("dispersal.rate=1.5"), broken, resuming(1, Progress.SILENT)))
                .hasMessageContaining("the scenario has changed");
        return broken;
    }

    /** Starting again would give the right bits too, so the work is measured as well. */
    private void assertResumes(ScenarioSource source, Path broken, double shareLeft) {
        WorkMeter resumed = new WorkMeter();
        run(source, broken, resuming(1, resumed));
        assertThat(resumed.computed()).as("the share computed on resuming").isCloseTo(shareLeft, within(1e-9));
        run(source, folder.resolve("whole.h5"), Runs.on(3));
        assertThat(broken).hasSameBinaryContentAs(folder.resolve("whole.h5"));
        assertThat(folder.toFile().list()).allMatch(name -> name.matches("(broken|whole)\\.(h5|csv|community\\.csv)"));
    }

    /** Each run is long enough for several batches of steps, since checkpoints fall between batches. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "integrator=euler-maruyama;time.end=2000;noise.timescale=2;extinction.threshold=0.17",
                "integrator=splitting;time.end=1000;noise=[{type: environmental, sigma: 0.1, timescale: 2}, {type: demographic, sigma: 0.1}];extinction.threshold=0.02",
                "integrator=splitting;time.end=1000;noise.sigma=0.2;extinction.threshold=0",
                "integrator=euler-maruyama;time.end=2000;record=summary;events=[{type: pulse, at: 1, set: 0, species: 3}];extinction.threshold=1e-6",
                "integrator=trapezoid;time.end=200;dispersal.rate=1e3;noise.timescale=1",
                "integrator=rk45;time.end=4e5;time.record-every=100;noise=null;replicates=2",
                // This starts with rk45, and is interrupted after it has changed to bdf on sparse factors.
                "time={end: 400, record-every: 100};noise=null;replicates=2;events=null;dispersal.rate=[1e4, 0];"
                        + "landscape={type: ring, patches: 100};start=[0.5, 1];events=[{type: pulse, at: 0, patches: [1], multiply: 3}];"
                        + "model={type: lotka-volterra, growth: [1, -1], interactions: [[0, -1], [1, 0]]}",
                // Rosenbrock would cross a chain at rest in a few steps, so it gets a predator and prey that cycle.
                "integrator=rosenbrock;time.end=1e4;time.record-every=100;noise=null;replicates=2;start=0.5;"
                        + "model={type: lotka-volterra, growth: [1, -1], interactions: [[0, -1], [1, 0]]}"
            })
    void aRunResumesFromItsCheckpointToTheBitsOfAnUnbrokenOne(String changes) {
        ScenarioSource source = pressedChain(changes);
        WorkMeter first = new InterruptionWithinABlock();
        Path broken = interrupt(source, resuming(2, first));
        assertThat(first.computed())
                .as("the run stopped within its first block")
                .isBetween(0.25, 0.49);
        assertResumes(source, broken, 1 - first.computed());
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "landscape=null&time.end=20000",
                "time.end=1500&extinction.threshold=0",
                "time.end=1500&extinction.threshold=4&noise=[{type: individual}, {name: w, sd: 0.3, timescale: 2, correlation: -0.2}]&"
                        + "model.equations=['x -> 2 x; exp(w) * x', 'x -> ; (1 + sin(t) / 2) * x^2 / 100']",
                "landscape=null&time.end=1400&replicates=64",
                "time={end: 4000, step: 0.1}&integrator=splitting&replicates=16"
            })
    void individualsResumeToTheBitsOfAnUnbrokenRun(String changes) {
        ScenarioSource source = Runs.source(folder, """
                model: {type: equations, equations: ['x -> 2 x; x', 'x -> ; x^2 / 100']}
                landscape: {type: ring, patches: 5}
                dispersal: {rate: 0.2}
                noise: [{type: individual}]
                events: [{type: pulse, every: 50, multiply: 0.5}]
                start: 100
                replicates: 2
                seed: 1
                """, changes.split("&"));
        WorkMeter first = new InterruptionWithinABlock();
        Path broken = interrupt(source, resuming(2, first));
        assertThat(first.computed())
                .as("the run stopped within its first block")
                .isBetween(0.25, 0.49);
        assertResumes(source, broken, 1 - first.computed());
    }

    @Test
    void aResumedRunDoesNotRepeatFinishedBlocks() {
        // With an adaptive method each replicate is a block. The third of these four is lost, since it fails before it
        // is stored.
        ScenarioSource source = pressedChain("integrator=rk45;noise=null;replicates=4");
        assertResumes(source, interrupt(source, interruptedAt(0.6)), 2.0 / 4);
    }

    @Test
    void aResumedSweepDoesNotRepeatFinishedPoints() {
        // A point is stored before it is counted, so three of the five are kept.
        ScenarioSource source = pressedChain("sweep.model.ma=[1, 2, 3, 4, 5]");
        assertResumes(source, interrupt(source, interruptedAt(0.5)), 2.0 / 5);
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
