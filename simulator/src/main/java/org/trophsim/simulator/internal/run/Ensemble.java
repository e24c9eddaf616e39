package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.jump.JumpSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.plan.Failures;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.Draft;
import org.trophsim.simulator.internal.store.Hdf5Writer;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** Consecutive replicates of one scenario, ready to run. */
public final class Ensemble {
    /** A kill loses all of a run that is in memory, so it may take only as long as a run goes between checkpoints. */
    private static final long LONGEST_IN_MEMORY_NANOS = 2_000_000_000L;

    private final Scenario scenario;
    private final Plan plan;
    private final int first;
    private final int count;
    private final Kernel kernel;
    private final @Nullable BiFunction<Block, double[], Stepper> steppers;
    private final @Nullable JumpSystem jumpSystem;

    /** The first replicate is counted from 0. */
    public Ensemble(Scenario scenario, int first, int count) {
        this.scenario = scenario;
        this.first = first;
        this.count = count;
        Failures.requireDispersalAtStart(scenario);
        plan = Plan.of(scenario);
        if (plan.choice() instanceof Choice.FixedStep fixed) {
            kernel = Kernels.forWork(
                    fixed.method().cost(plan.problem(), fixed.step()) * count * plan.end() / fixed.step());
            steppers = fixed.method().steppers(plan.problem(), fixed.step());
        } else {
            kernel = Kernel.SCALAR;
            steppers = null;
        }
        // A colonist is established at twice the threshold, so no larger count needs watching.
        jumpSystem = plan.choice() instanceof Choice.Exact
                ? new JumpSystem(
                        scenario.pressedNoise(),
                        scenario.extinctionThreshold().stream()
                                .map(level -> Math.max(1, Math.ceil(2 * level)))
                                .sum())
                : null;
    }

    Scenario scenario() {
        return scenario;
    }

    Plan plan() {
        return plan;
    }

    int first() {
        return first;
    }

    Kernel kernel() {
        return kernel;
    }

    /** Starts a block. The plan must have a fixed step. */
    Stepper stepper(Block block) {
        return Objects.requireNonNull(steppers).apply(block, plan.start());
    }

    /** The plan must be for the exact process. */
    JumpSystem jumpSystem() {
        return Objects.requireNonNull(jumpSystem);
    }

    RunShape shape() {
        return new RunShape(
                count,
                plan.samples().count(),
                scenario.labels().patchCount(),
                scenario.labels().speciesCount());
    }

    /** The content of the file, before any sample. */
    public ResultLayout layout() {
        if (8.0 * count * plan.samples().count() * scenario.recorded().size() > 1e18) {
            throw scenario.setting("time")
                    .error(
                            "would record more than any disk holds",
                            "Raise time.record-every, use fewer replicates, or set `record: summary`.");
        }
        return RunLayout.of(scenario, plan, first, shape());
    }

    /** Whether a partial file holds a run that was interrupted. */
    public static boolean resumable(Path partial) {
        try (DataFile file = DataFile.forWriting(partial, Map.of())) {
            return Checkpoints.find(file).isPresent();
        } catch (IOException e) {
            return false;
        }
    }

    /** Runs the replicates into a file with the given layout. If some fail, the file says so, and this returns as usual. */
    public void run(ResultLayout layout, Path path, Execution execution) {
        if (execution.resume() && !execution.force() && Provenance.finished(path, layout)) {
            try (ResultFile old = ResultFile.open(path)) {
                if (holdsTheseReplicates(old)) {
                    execution.progress().note(path + " is already complete.");
                    return;
                }
            }
        }
        try (Output output = Output.claim(path, execution.force())) {
            boolean interrupted = resumable(output.partial());
            if (interrupted && !execution.resume() && !execution.force()) {
                throw new InputException(
                        output.partial() + " holds an unfinished run.",
                        "Add --resume to finish it, or --force to start again.");
            }
            try {
                boolean resuming = interrupted && execution.resume();
                if (execution.resume()) {
                    execution
                            .progress()
                            .note(
                                    resuming
                                            ? "Resuming " + output.partial() + "."
                                            : "There is no unfinished run at " + output.partial()
                                                    + ", so this one starts from the beginning.");
                }
                try (DataFile file = DataFile.forWriting(
                        output.partial(), resuming ? reopen(output, layout) : begin(output, layout))) {
                    fill(file, output, execution);
                }
                if (!Provenance.isShard(layout)) {
                    requireAnyFinished(output.partial());
                }
                output.complete();
                try (ResultFile result = ResultFile.open(path)) {
                    warnOfResult(result, execution.progress());
                }
            } catch (IOException | UncheckedIOException e) {
                throw output.failure(e);
            }
        }
    }

    /**
     * Runs the replicates into a draft of the file at the path. It gives nothing if the result is large, or takes long enough to
     * need checkpoints, or has a failure to report. The run must then be repeated into its file.
     */
    public Optional<Draft> runInMemory(ResultLayout layout, Path path, Execution execution) {
        if (layout.bytes() > Draft.MOST_BYTES) {
            return Optional.empty();
        }
        long begun = System.nanoTime();
        try {
            Draft draft = Draft.of(layout);
            DataFile file = draft.forWriting();
            Checkpoints checkpoints = checkpointsOf(file, execution);
            runBlocks(file, checkpoints, execution, () -> System.nanoTime() - begun > LONGEST_IN_MEMORY_NANOS);
            for (int block = 0; block < checkpoints.blocks(); block++) {
                if (!checkpoints.finished(block)) {
                    return Optional.empty();
                }
            }
            pool(file);
            ResultFile result = draft.forReading(path);
            if (new FailedReplicates(result).all()) {
                return Optional.empty();
            }
            warnOfResult(result, execution.progress());
            return Optional.of(draft);
        } catch (SimulationException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A run in which every replicate failed has no result, and replaces nothing. A shard is complete even so, since others may have one. */
    private static void requireAnyFinished(Path partial) {
        try (ResultFile result = ResultFile.open(partial)) {
            FailedReplicates failed = new FailedReplicates(result);
            if (failed.all()) {
                failed.requireNone();
            }
        }
    }

    private void warnOfResult(ResultFile result, Progress progress) {
        if (plan.choice() instanceof Choice.FixedStep fixed && !new FailedReplicates(result).all()) {
            RunWarnings.ofResult(plan, fixed, scenario.bias(), result).forEach(progress::warn);
        }
        if (VanishingPopulations.replicatesIn(result) > 0) {
            progress.warn(VanishingPopulations.WARNING);
        }
    }

    private boolean holdsTheseReplicates(ResultFile old) {
        return old.has(Axis.REPLICATE.coordinates())
                && old.shape(Axis.REPLICATE.coordinates())[0] == count
                && old.numbers(Axis.REPLICATE.coordinates(), 0, 1)[0] == first + 1;
    }

    private static Map<String, Long> begin(Output output, ResultLayout layout) throws IOException {
        output.requireSpace(layout.bytes());
        return Hdf5Writer.write(layout, output.partial());
    }

    private Map<String, Long> reopen(Output output, ResultLayout layout) {
        try (ResultFile old = ResultFile.open(output.partial())) {
            Provenance.requireSameJob(old, layout);
            if (!holdsTheseReplicates(old)) {
                throw new InputException(
                        output.partial() + " holds other replicates.",
                        "Resume with the same --replicate or --shard as before.");
            }
            output.requireSpace(layout.bytes()
                    - 8.0
                            * scenario.recorded().size()
                            * Arrays.stream(old.numbers(Trajectory.SAMPLES_WRITTEN))
                                    .sum());
            return old.addresses();
        }
    }

    /** Those that the file has, or new ones. */
    private Checkpoints checkpointsOf(DataFile file, Execution execution) throws IOException {
        int size = plan.start().length;
        Checkpoints checkpoints = Checkpoints.find(file).orElse(null);
        if (checkpoints == null) {
            int width = plan.blockWidth(count, execution);
            int stateBytes = IntStream.of(1, Math.min(width, count))
                    .distinct()
                    .map(lanes -> BlockTask.stateBytes(new BlockRun(this, file, 0, lanes, DataFile.buffer(8 * size))))
                    .max()
                    .orElseThrow();
            checkpoints = Checkpoints.create(file, width, (count + width - 1) / width, stateBytes);
        }
        return checkpoints;
    }

    private void fill(DataFile file, Output output, Execution execution) throws IOException {
        Checkpoints checkpoints = checkpointsOf(file, execution);
        try {
            runBlocks(file, checkpoints, execution, () -> false);
        } catch (SimulationException e) {
            // A model written in Java has given up. The same seed would fail the same way, so there is nothing to
            // resume; the samples stay for diagnosis.
            checkpoints.remove();
            throw new SimulationException(
                    String.valueOf(e.getMessage()),
                    scenario.recorded().size() == 0
                            ? "To see the samples up to then, run it again with `record: all`."
                            : "The samples up to then are in " + output.partial() + ".");
        }
        pool(file);
        file.force();
        checkpoints.remove();
    }

    private void pool(DataFile file) throws IOException {
        for (Measure measure : Measures.of(scenario)) {
            measure.pool(file, shape());
        }
    }

    private void runBlocks(DataFile file, Checkpoints checkpoints, Execution execution, BooleanSupplier overdue) {
        int width = checkpoints.width();
        Progress progress = execution.progress();
        progress.begin("Simulating");
        Queue<ByteBuffer> buffers = new ConcurrentLinkedQueue<>();

        execution.forEach(checkpoints.blocks(), (block, abandoned) -> {
            if (overdue.getAsBoolean()) {
                return;
            }
            try {
                ByteBuffer buffer = Objects.requireNonNullElseGet(
                        buffers.poll(), () -> Trajectory.newBuffer(plan.start().length, width, execution.threads()));
                new BlockTask(this, file, checkpoints, block, progress)
                        .run(buffer, () -> abandoned.getAsBoolean() || overdue.getAsBoolean());
                buffers.add(buffer);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Says what was read, what was chosen and what that will cost. */
    public void announce(Execution execution) {
        Progress progress = execution.progress();
        scenario.files().tell(progress);
        progress.note("Method: " + plan.choice().explanation()
                + (plan.choice() instanceof Choice.FixedStep ? " (" + kernel.description() + ")." : "."));
        plan.choice().warnings().forEach(progress::warn);
        if (new SecondaryExtinctions().appliesTo(scenario)
                && !scenario.countsIndividuals()
                && scenario.extinctionThreshold().orElse(0) == 0) {
            progress.warn(
                    "A pulse removes a species, but without `extinction.threshold` no other can die out by starving, so secondary extinctions will be undercounted. Set one, for example to 1e-9.");
        }
        RunEstimate estimate = RunEstimate.of(plan, count, execution);
        estimate.requireRoom(plan);
        estimate.tell(plan, progress);
    }
}
