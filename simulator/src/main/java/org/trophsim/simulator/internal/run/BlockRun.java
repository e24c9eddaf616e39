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
    /** With the time that a stint and a write can take, this keeps the work lost to a kill under five seconds. */
    private static final long CHECKPOINT_NANOS = 2_000_000_000L;

    /** Multiply-adds in one stint. */
    private static final double STINT = 4e7;

    private final DataFile file;
    private final int firstRow;
    private final int replicates;
    private final Recorder recorder;
    private final List<Extinctions> extinctions;
    private final Course course;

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
        long stint = (long) Math.max(
                1,
                STINT
                        / (plan.method() == Method.EULER_MARUYAMA
                                ? operations
                                : 20 * (operations + block.width() * Math.pow(size, 3) / 10)));
        course = plan.method().adaptive()
                ? new AdaptiveCourse(scenario, plan, recorder, extinctions.isEmpty() ? null : extinctions.get(0), stint)
                : new FixedStepCourse(
                        scenario,
                        plan,
                        plan.method() == Method.TRAPEZOID
                                ? new Trapezoid(block, plan.start(), plan.step(), ensemble.anchor())
                                : new EulerMaruyama(block, plan.start(), plan.step()),
                        recorder,
                        extinctions,
                        stint);
    }

    int stateBytes() {
        Snapshot snapshot = Snapshot.measuring();
        exchange(snapshot);
        return Math.toIntExact(snapshot.size());
    }

    private void exchange(Snapshot snapshot) {
        course.exchange(snapshot);
        recorder.exchange(snapshot);
        extinctions.forEach(lane -> lane.exchange(snapshot));
    }

    /** Runs the block, which is the given share of the whole task. */
    void run(Checkpoints checkpoints, int block, Progress progress, double share, BooleanSupplier abandoned)
            throws IOException {
        long saved = checkpoints.restore(block, this::exchange);
        double reported = course.done();
        progress.skip(share * reported);
        long lastSave = System.nanoTime();
        boolean more = true;
        while (more) {
            try {
                more = course.advance();
            } catch (IntegrationFailure e) {
                recorder.flush();
                throw e;
            }
            progress.advance(share * (course.done() - reported));
            reported = course.done();
            boolean stopping = abandoned.getAsBoolean();
            if (more && (stopping || System.nanoTime() - lastSave > CHECKPOINT_NANOS)) {
                recorder.flush();
                checkpoints.save(block, ++saved, this::exchange);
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
            file.write("summary/floored", firstRow + lane, course.floored(lane));
            if (!extinctions.isEmpty()) {
                extinctions.get(lane).store(file, firstRow + lane);
            }
        }
    }

    double switchedAt() {
        return course.switchedAt();
    }
}
