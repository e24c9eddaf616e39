package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.work.Progress;

/** The unit of work: one block of replicates, from its start or its last checkpoint to the end. */
final class BlockRun {
    /** With the time that a batch and a write can take, this keeps the work lost to a kill under five seconds. */
    private static final long CHECKPOINT_NANOS = 2_000_000_000L;

    /** Multiply-adds in one batch. */
    private static final double BATCH_OPERATIONS = 4e7;

    /** How many drifts an adaptive step is taken to cost, on top of a dense factorisation. */
    private static final double ADAPTIVE_DRIFTS = 20;

    private final Observers observers;

    private final IntegrationLoop loop;

    BlockRun(Ensemble ensemble, DataFile file, int firstRow, int replicates, ByteBuffer buffer) {
        Scenario scenario = ensemble.scenario();
        Plan plan = ensemble.plan();
        Block block = Block.of(
                scenario.system(), scenario.seed(), (long) ensemble.first() + firstRow, replicates, ensemble.kernel());
        observers = new Observers(
                Measures.of(scenario),
                new BlockOutput(file, ensemble.shape(), firstRow, replicates, block.width(), buffer));
        List<Extinctions> extinctions = extinctions(scenario, block.width());
        if (plan.choice() instanceof Choice.FixedStep fixed) {
            long batch = batch(block.width() * fixed.method().cost(plan.problem(), fixed.step()));
            Stepper stepper = ensemble.stepper(block);
            ThresholdWatch watch = extinctions.isEmpty()
                    ? null
                    : new ThresholdWatch(
                            block, stepper, fixed.step(), fixed.method().seesWithinSteps(), extinctions);
            loop = new FixedStepLoop(scenario, plan, fixed.step(), stepper, observers, watch, batch);
        } else {
            int size = plan.start().length;
            long batch = batch(ADAPTIVE_DRIFTS
                            * Block.operations(
                                    size, scenario.community().equations().coefficients())
                    + Math.pow(size, 3));
            loop = new AdaptiveLoop(
                    scenario,
                    plan,
                    (Choice.Adaptive) plan.choice(),
                    observers,
                    extinctions.isEmpty() ? null : extinctions.get(0),
                    batch);
        }
    }

    /** The number of steps between two looks at the clock. */
    private static long batch(double operationsPerStep) {
        return (long) Math.max(1, BATCH_OPERATIONS / operationsPerStep);
    }

    private static List<Extinctions> extinctions(Scenario scenario, int width) {
        if (scenario.extinctionThreshold().isEmpty()) {
            return List.of();
        }
        int[] groups = Graphs.components(scenario.community().dispersal().rates());
        return Stream.generate(
                        () -> new Extinctions(scenario.extinctionThreshold().getAsDouble(), groups))
                .limit(width)
                .toList();
    }

    int stateBytes() {
        Snapshot snapshot = Snapshot.measuring();
        checkpoint(snapshot);
        return Math.toIntExact(snapshot.size());
    }

    private void checkpoint(Snapshot snapshot) {
        loop.checkpoint(snapshot);
        observers.checkpoint(snapshot);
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
                observers.flush();
                throw e;
            }
            progress.advance(share * (loop.done() - reported));
            reported = loop.done();
            boolean stopping = abandoned.getAsBoolean();
            if (more && (stopping || System.nanoTime() - lastSave > CHECKPOINT_NANOS)) {
                observers.flush();
                checkpoints.save(block, ++saved, this::checkpoint);
                lastSave = System.nanoTime();
                if (stopping) {
                    return;
                }
            }
        }
        observers.finish(loop);
        checkpoints.finish(block);
    }

    double switchedAt() {
        return loop.switchedAt();
    }
}
