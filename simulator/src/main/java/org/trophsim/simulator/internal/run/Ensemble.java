package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.plan.Steps;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.Hdf5Writer;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/**
 * Consecutive replicates of one scenario, ready to run.
 *
 * @param first the first replicate, counted from 0
 */
public record Ensemble(
        Scenario scenario, Plan plan, int first, int count, Kernel kernel, Trapezoid.@Nullable Anchor anchor) {
    public static Ensemble of(Scenario scenario, int first, int count) {
        Plan plan = Plan.of(scenario);
        double[] equilibrium = plan.anchor();
        Trapezoid.Anchor anchor = plan.method() == Method.TRAPEZOID && equilibrium != null
                ? Trapezoid.Anchor.at(scenario.community().dynamics(), scenario.noise(), equilibrium, plan.step())
                : null;
        int size = plan.start().length;
        double perStep = Block.operations(size, scenario.community().coefficients());
        if (anchor != null) {
            perStep = anchor.schedule().size() * (perStep + (double) size * size);
        }
        return new Ensemble(
                scenario,
                plan,
                first,
                count,
                plan.method().adaptive()
                        ? Kernel.SCALAR
                        : Kernels.forWork(perStep * count * scenario.end() / plan.step()),
                anchor);
    }

    /** The content of the file, before any sample. */
    public ResultLayout layout() {
        if (8.0 * count * plan.samples().count() * plan.start().length > 1e18) {
            throw scenario.setting("time")
                    .error(
                            "would record more than any disk holds",
                            "Raise time.record-every, or use fewer replicates.");
        }
        return RunLayout.of(scenario, plan, first, count);
    }

    /** Whether a partial file holds a run that was interrupted. */
    public static boolean resumable(Path partial) {
        try (DataFile file = DataFile.forWriting(partial, Map.of())) {
            return Checkpoints.find(file).isPresent();
        } catch (IOException e) {
            return false;
        }
    }

    /** Runs the replicates into a file with the given layout. */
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
                Summary summary;
                try (DataFile file = DataFile.forWriting(
                        output.partial(), resuming ? reopen(output, layout) : begin(output, layout))) {
                    summary = fill(file, output, execution);
                }
                output.complete();
                if (summary.floored() > 0) {
                    execution
                            .progress()
                            .warn(
                                    Words.count(summary.floored(), "step")
                                            + " would have crossed zero and ended at zero instead; /summary/floored counts them by replicate.");
                }
            } catch (IOException | UncheckedIOException e) {
                throw output.failure(e);
            }
        }
    }

    private boolean holdsTheseReplicates(ResultFile old) {
        return old.has("replicate")
                && old.shape("replicate")[0] == count
                && old.numbers("replicate", 0, 1)[0] == first + 1;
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
                            * plan.start().length
                            * Arrays.stream(old.numbers("samples_written")).sum());
            return old.addresses();
        }
    }

    private Summary fill(DataFile file, Output output, Execution execution) throws IOException {
        int size = plan.start().length;
        Checkpoints checkpoints = Checkpoints.find(file).orElse(null);
        if (checkpoints == null) {
            int width = plan.method().adaptive() ? 1 : execution.blockWidth(count, size);
            checkpoints = Checkpoints.create(
                    file,
                    width,
                    (count + width - 1) / width,
                    new BlockRun(this, file, 0, Math.min(width, count), DataFile.buffer(8 * size)).stateBytes());
        }
        try {
            runBlocks(file, checkpoints, execution);
        } catch (SimulationException e) {
            // The same seed would fail the same way, so there is nothing to resume; the samples stay for diagnosis.
            checkpoints.remove();
            throw new SimulationException(
                    String.valueOf(e.getMessage()), "The samples up to then are in " + output.partial() + ".");
        }
        Summary summary = Summary.pool(file, count, plan.samples().count(), size);
        file.force();
        checkpoints.remove();
        return summary;
    }

    private void runBlocks(DataFile file, Checkpoints checkpoints, Execution execution) {
        int width = checkpoints.width();
        Progress progress = execution.progress();
        progress.begin("Simulating");
        Queue<ByteBuffer> buffers = new ConcurrentLinkedQueue<>();

        execution.forEach(checkpoints.blocks(), (block, abandoned) -> {
            int row = block * width;
            int replicates = Math.min(width, count - row);
            try {
                if (checkpoints.finished(block)) {
                    progress.skip((double) replicates / count);
                    return;
                }
                ByteBuffer buffer = Objects.requireNonNullElseGet(
                        buffers.poll(), () -> Recorder.newBuffer(plan.start().length, width, execution.threads()));
                BlockRun run = new BlockRun(this, file, row, replicates, buffer);
                run.run(checkpoints, block, progress, (double) replicates / count, abandoned);
                buffers.add(buffer);
                if (block == 0 && !Double.isNaN(run.switchedAt())) {
                    file.write("provenance/rosenbrock_from", 0, new double[] {run.switchedAt()});
                    progress.note("The run turned stiff at time " + Numbers.brief(run.switchedAt())
                            + ", and auto changed to rosenbrock.");
                }
            } catch (IntegrationFailure e) {
                throw Steps.explain(
                        e,
                        scenario.labels(),
                        " of replicate " + (first + row + Math.min(e.lane(), replicates - 1) + 1));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Says what was read and what was chosen. */
    public void announce(Progress progress) {
        scenario.files().tell(progress);
        progress.note("Method: " + plan.explanation()
                + (plan.method().adaptive() ? "." : " (" + kernel.description() + ")."));
        plan.warnings().forEach(progress::warn);
    }
}
