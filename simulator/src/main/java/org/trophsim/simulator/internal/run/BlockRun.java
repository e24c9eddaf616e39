package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.EulerMaruyama;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.work.Progress;

/** The unit of work: one block of replicates, from its start or its last checkpoint to the end. */
final class BlockRun {
    /** With the time that a batch and a write can take, this keeps the work lost to a kill under five seconds. */
    private static final long CHECKPOINT_NANOS = 2_000_000_000L;

    /** Multiply-adds in one batch. */
    private static final double BATCH_OPERATIONS = 4e7;

    private final DataFile file;
    private final int firstRow;
    private final int replicates;
    private final Recorder recorder;
    private final List<Extinctions> extinctions;
    private final IntegrationLoop loop;

    BlockRun(Ensemble ensemble, DataFile file, int firstRow, int replicates, ByteBuffer buffer) {
        this.file = file;
        this.firstRow = firstRow;
        this.replicates = replicates;
        Scenario scenario = ensemble.scenario();
        Plan plan = ensemble.plan();
        int size = plan.start().length;
        Block block = Block.of(
                scenario.community().dynamics(),
                scenario.noise(),
                scenario.seed(),
                (long) ensemble.first() + firstRow,
                replicates,
                ensemble.kernel());
        recorder = new Recorder(file, firstRow, replicates, plan.samples().count(), size, block.width(), buffer);
        if (Double.isNaN(scenario.extinctionThreshold())) {
            extinctions = List.of();
        } else {
            int[] groups = Graphs.components(scenario.community().dispersal().rates());
            extinctions = Stream.generate(() -> new Extinctions(scenario.extinctionThreshold(), groups))
                    .limit(block.width())
                    .toList();
        }
        double operations =
                block.width() * Block.operations(size, scenario.community().coefficients());
        long batch = (long) Math.max(
                1,
                BATCH_OPERATIONS
                        / (plan.method() == Method.EULER_MARUYAMA
                                ? operations
                                : 20 * (operations + block.width() * Math.pow(size, 3) / 10)));
        loop = plan.method().adaptive()
                ? new AdaptiveLoop(scenario, plan, recorder, extinctions.isEmpty() ? null : extinctions.get(0), batch)
                : new FixedStepLoop(
                        scenario,
                        plan,
                        plan.method() == Method.TRAPEZOID
                                ? new Trapezoid(block, plan.start(), plan.step(), ensemble.anchor())
                                : new EulerMaruyama(block, plan.start(), plan.step()),
                        recorder,
                        extinctions,
                        batch);
    }

    int stateBytes() {
        Snapshot snapshot = Snapshot.measuring();
        checkpoint(snapshot);
        return Math.toIntExact(snapshot.size());
    }

    private void checkpoint(Snapshot snapshot) {
        loop.checkpoint(snapshot);
        recorder.checkpoint(snapshot);
        extinctions.forEach(lane -> lane.checkpoint(snapshot));
    }

    /** Runs the block, which is the given share of the whole task. */
    void run(Checkpoints checkpoints, int block, Progress progress, double share, BooleanSupplier abandoned)
            throws IOException {
        long saved = checkpoints.restore(block, this::checkpoint);
        double reported = loop.done();
        progress.skip(share * reported);
        long lastSave = System.nanoTime();
        boolean more = true;
        while (more) {
            try {
                more = loop.advance();
            } catch (IntegrationFailure e) {
                recorder.flush();
                throw e;
            }
            progress.advance(share * (loop.done() - reported));
            reported = loop.done();
            boolean stopping = abandoned.getAsBoolean();
            if (more && (stopping || System.nanoTime() - lastSave > CHECKPOINT_NANOS)) {
                recorder.flush();
                checkpoints.save(block, ++saved, this::checkpoint);
                lastSave = System.nanoTime();
                if (stopping) {
                    return;
                }
            }
        }
        storeResults();
        checkpoints.finish(block);
    }

    private void storeResults() throws IOException {
        recorder.flush();
        recorder.storeSummaries();
        for (int lane = 0; lane < replicates; lane++) {
            file.write("summary/floored", firstRow + lane, loop.floored(lane));
            if (!extinctions.isEmpty()) {
                extinctions.get(lane).store(file, firstRow + lane);
            }
        }
    }

    double switchedAt() {
        return loop.switchedAt();
    }
}
