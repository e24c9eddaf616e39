package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.DataFile;

/** Replicates that advance together, with their observers. */
final class BlockRun {
    /** Multiply-adds in one batch. */
    private static final double BATCH_OPERATIONS = 4e7;

    /** How many drifts an adaptive step is taken to cost, on top of a factorisation. */
    private static final double ADAPTIVE_DRIFTS = 20;

    private final Observers observers;

    private final IntegrationLoop loop;

    BlockRun(Ensemble ensemble, DataFile file, int firstRow, int replicates, ByteBuffer buffer) {
        Scenario scenario = ensemble.scenario();
        Plan plan = ensemble.plan();
        // An adaptive step could pass over a brief bump in the forcing, so it is made to land on each.
        Forcing forcing = plan.problem().forcing();
        Timeline timeline = new Timeline(
                scenario.events(),
                scenario.equations(),
                forcing.breaks(),
                plan.choice() instanceof Choice.Adaptive ? forcing.turns() : new double[0]);
        Block block = Block.of(
                new StochasticSystem(timeline.equations(), scenario.pressedNoise()),
                scenario.seed(),
                (long) ensemble.first() + firstRow,
                replicates,
                ensemble.kernel());
        observers = new Observers(
                scenario,
                plan,
                new BlockOutput(file, ensemble.shape(), firstRow, replicates, block.width(), buffer),
                scenario.countsIndividuals() ? new CountedPulses(block, plan.choice() instanceof Choice.Exact) : null);
        List<Extinctions> extinctions = extinctions(scenario, timeline.equations(), block.width());
        if (plan.choice() instanceof Choice.FixedStep fixed) {
            long batch = batch(block.width() * fixed.method().cost(plan.problem(), fixed.step()));
            Stepper stepper = ensemble.stepper(block);
            ThresholdWatch watch = extinctions.isEmpty()
                    ? null
                    : new ThresholdWatch(
                            block, stepper, fixed.step(), fixed.method().seesWithinSteps(), extinctions);
            loop = new FixedStepLoop(timeline, plan, fixed.step(), stepper, observers, watch, batch);
        } else if (plan.choice() instanceof Choice.Exact) {
            loop = new JumpLoop(ensemble.jumpSystem(), block, timeline, plan, observers, extinctions);
        } else {
            int size = plan.start().length;
            double stepCost = ADAPTIVE_DRIFTS
                    * Block.operations(size, scenario.community().equations().coefficients());
            // A large system's factors are not known unless it turns stiff, so they are taken to be as those of a grid.
            long batch = batch(stepCost + (plan.problem().isLarge() ? stepCost * Math.sqrt(size) : Math.pow(size, 3)));
            loop = new AdaptiveLoop(
                    timeline,
                    scenario.tolerances(),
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

    private static List<Extinctions> extinctions(Scenario scenario, Equations equations, int width) {
        if (scenario.extinctionThreshold().isEmpty()) {
            return List.of();
        }
        int[] groups = Graphs.components(scenario.community().dispersal().rates());
        return Stream.generate(() -> new Extinctions(
                        scenario.extinctionThreshold().getAsDouble(), groups, scenario.labels()::isAbiotic, equations))
                .limit(width)
                .toList();
    }

    /** Goes on for some milliseconds, and tells whether there is more to do. */
    boolean advance() throws IOException {
        return loop.advance();
    }

    double done() {
        return loop.done();
    }

    void flush() throws IOException {
        observers.flush();
    }

    void finish() throws IOException {
        observers.finish(loop);
    }

    /** Records the failure of a replicate that ran alone. */
    void fail(IntegrationFailure failure) throws IOException {
        observers.fail(loop, failure);
    }

    /** Call {@link #flush} before saving. */
    void checkpoint(Snapshot snapshot) {
        loop.checkpoint(snapshot);
        observers.checkpoint(snapshot);
    }

    double switchedAt() {
        return loop.switchedAt();
    }
}
