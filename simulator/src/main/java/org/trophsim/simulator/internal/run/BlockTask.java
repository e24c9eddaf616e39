package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;

/**
 * The unit of work: one block of replicates, from its start or its last checkpoint to the end.
 *
 * <p>A blow-up in one lane stops the whole block in the middle of a step. Its replicates then start again one at a time, which gives
 * each the bits that it has in any block. So what is stored of a failure does not depend on which replicates ran together.
 */
final class BlockTask {
    /** With the time that a batch and a write can take, this keeps the work lost to a kill under five seconds. */
    private static final long CHECKPOINT_NANOS = 2_000_000_000L;

    private static final int TOGETHER = -1;

    private final Ensemble ensemble;
    private final DataFile file;
    private final Checkpoints checkpoints;
    private final int block;
    private final int firstRow;
    private final int replicates;
    private final Progress progress;

    /** The lane whose replicate is running alone, or {@link #TOGETHER}. */
    private int alone = TOGETHER;

    private long saved;
    private long lastSave = System.nanoTime();

    /** The share of the block that the progress has heard of. */
    private double reported;

    BlockTask(Ensemble ensemble, DataFile file, Checkpoints checkpoints, int block, Progress progress) {
        this.ensemble = ensemble;
        this.file = file;
        this.checkpoints = checkpoints;
        this.block = block;
        this.progress = progress;
        firstRow = block * checkpoints.width();
        replicates = Math.min(checkpoints.width(), ensemble.shape().replicates() - firstRow);
    }

    /** The size of a checkpoint of a run. */
    static int stateBytes(BlockRun run) {
        Snapshot snapshot = Snapshot.measuring();
        snapshot.include(TOGETHER);
        run.checkpoint(snapshot);
        return Math.toIntExact(snapshot.size());
    }

    void run(ByteBuffer buffer, BooleanSupplier abandoned) throws IOException {
        if (checkpoints.finished(block)) {
            progress.skip(share());
            return;
        }
        // The checkpoint begins with the lane, which says what kind of run the rest of it belongs to.
        checkpoints.restore(block, snapshot -> alone = snapshot.include(alone));
        BlockRun run = begin(buffer);
        saved = restore(run);
        reported = done(run);
        progress.skip(share() * reported);
        while (true) {
            try {
                if (!integrate(run, abandoned)) {
                    return;
                }
                run.finish();
                noteHandOver(run);
            } catch (IntegrationFailure e) {
                if (alone != TOGETHER || replicates == 1) {
                    run.fail(e);
                    noteHandOver(run);
                } else {
                    alone = 0;
                    run = begin(buffer);
                    continue;
                }
            }
            if (alone == TOGETHER || ++alone == replicates) {
                break;
            }
            run = begin(buffer);
            if (!saveIfDue(run, abandoned)) {
                return;
            }
        }
        report(1);
        checkpoints.finish(block);
    }

    private BlockRun begin(ByteBuffer buffer) {
        return alone == TOGETHER
                ? new BlockRun(ensemble, file, firstRow, replicates, buffer)
                : new BlockRun(ensemble, file, firstRow + alone, 1, buffer);
    }

    /** Goes on to the end, and tells whether it got there before the work was abandoned. */
    private boolean integrate(BlockRun run, BooleanSupplier abandoned) throws IOException {
        while (true) {
            boolean more = run.advance();
            report(done(run));
            if (!more) {
                return true;
            }
            if (!saveIfDue(run, abandoned)) {
                return false;
            }
        }
    }

    /** Tells whether to go on. */
    private boolean saveIfDue(BlockRun run, BooleanSupplier abandoned) throws IOException {
        boolean stopping = abandoned.getAsBoolean();
        if (stopping || System.nanoTime() - lastSave > CHECKPOINT_NANOS) {
            run.flush();
            checkpoints.save(block, ++saved, snapshot -> checkpoint(run, snapshot));
            lastSave = System.nanoTime();
        }
        return !stopping;
    }

    private long restore(BlockRun run) throws IOException {
        return checkpoints.restore(block, snapshot -> checkpoint(run, snapshot));
    }

    private void checkpoint(BlockRun run, Snapshot snapshot) {
        snapshot.include(alone);
        run.checkpoint(snapshot);
    }

    /** The block's share of the whole run. */
    private double share() {
        return (double) replicates / ensemble.shape().replicates();
    }

    private double done(BlockRun run) {
        return alone == TOGETHER ? run.done() : (alone + run.done()) / replicates;
    }

    /** Progress stands still while replicates make up the ground that their block had covered. */
    private void report(double done) {
        progress.advance(share() * Math.max(0, done - reported));
        reported = Math.max(reported, done);
    }

    private void noteHandOver(BlockRun run) throws IOException {
        if (block == 0
                && !Double.isNaN(run.switchedAt())
                && ensemble.plan().choice() instanceof Choice.Adaptive adaptive) {
            String successor = adaptive.successor().orElseThrow().key();
            file.write(Provenance.changedTo(successor), 0, run.switchedAt());
            progress.note("The run turned stiff at time " + Numbers.brief(run.switchedAt()) + ", and auto changed to "
                    + successor + ".");
        }
    }
}
