package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.trophsim.integrators.internal.jump.JumpProcess;
import org.trophsim.integrators.internal.jump.JumpSystem;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.Samples;
import org.trophsim.simulator.internal.plan.Plan;

/** Replicates of the exact process. They take turns to reach each sample and each event of the scenario. */
final class JumpLoop implements IntegrationLoop {
    /** The multiply-adds in one call of {@link #advance}, and what a proposal takes beside its rates. */
    private static final double BATCH_OPERATIONS = 4e7;

    private static final double OPERATIONS_PER_PROPOSAL = 100;

    private final JumpProcess[] replicates;
    private final ExplosionWatch[] watches;
    private final Timeline timeline;
    private final Samples samples;
    private final Observers observers;

    /** One for each lane, or none without a threshold. */
    private final List<Extinctions> extinctions;

    private final Lanes sample;
    private final double end;
    private final long batch;
    private double[] inflow;
    private boolean begun;
    private int moment;

    /** The number of replicates that have reached the next stop. */
    private int arrived;

    JumpLoop(
            JumpSystem system,
            Block block,
            Timeline timeline,
            Plan plan,
            Observers observers,
            List<Extinctions> extinctions) {
        this.timeline = timeline;
        this.observers = observers;
        this.extinctions = extinctions;
        samples = plan.samples();
        end = plan.end();
        sample = block.newLanes();
        inflow = new double[sample.rows()];
        batch = (long) Math.ceil(BATCH_OPERATIONS
                / (OPERATIONS_PER_PROPOSAL
                        + plan.problem().individuals().orElseThrow().processes().operations()));
        // The spare lanes of a block repeat its last replicate, and need no process.
        long[] numbers = Arrays.stream(block.replicates()).distinct().toArray();
        replicates = new JumpProcess[numbers.length];
        watches = new ExplosionWatch[numbers.length];
        for (int lane = 0; lane < numbers.length; lane++) {
            Extinctions log = extinctions.isEmpty() ? null : extinctions.get(lane);
            JumpProcess.Watcher watcher = log == null
                    ? JumpProcess.Watcher.NONE
                    : (population, counts, time) -> log.seeEvent(population, counts, inflow, time);
            replicates[lane] = new JumpProcess(system, plan.start(), block.seed(), numbers[lane], watcher);
            watches[lane] = new ExplosionWatch(plan.problem(), ((Choice.Exact) plan.choice()).forecast());
        }
    }

    @Override
    public boolean advance() throws IOException {
        if (!begun) {
            begun = true;
            restartAt(0);
        }
        for (long left = batch; left > 0; left -= sample.rows()) {
            double sampleTime =
                    observers.count() < samples.count() ? samples.time(observers.count()) : Double.POSITIVE_INFINITY;
            double eventTime = timeline.time(moment);
            // A sample that rounding puts a hair before an event belongs after it.
            boolean eventFirst = eventTime <= end && eventTime * (1 - 1e-15) <= sampleTime;
            if (arrived < replicates.length) {
                left -= advanceNext(eventFirst ? eventTime : Math.min(sampleTime, end), left);
            } else if (eventFirst) {
                applyEvents(eventTime);
            } else if (Double.isFinite(sampleTime)) {
                record();
            } else {
                return false;
            }
        }
        return true;
    }

    /** Takes the first replicate that has not reached a time toward it, and returns the work that it did. */
    private long advanceNext(double time, long mostWork) {
        JumpProcess process = replicates[arrived];
        long before = process.work();
        if (process.advance(time, Math.min(before + mostWork, watches[arrived].nextLook()))) {
            arrived++;
        } else {
            watches[arrived].lookIfDue(process);
        }
        return process.work() - before;
    }

    private void applyEvents(double time) {
        for (int lane = 0; lane < replicates.length; lane++) {
            observers.pulse(timeline, moment, lane, replicates[lane].counts());
        }
        moment++;
        updateInflow();
        restartAt(time);
    }

    private void restartAt(double time) {
        for (int lane = 0; lane < replicates.length; lane++) {
            if (!extinctions.isEmpty()) {
                extinctions.get(lane).cull(replicates[lane].counts(), inflow, time);
            }
            replicates[lane].restartAt(time);
        }
        arrived = 0;
    }

    private void record() throws IOException {
        for (int lane = 0; lane < replicates.length; lane++) {
            sample.setLane(lane, replicates[lane].counts());
        }
        observers.record(sample);
        arrived = 0;
    }

    private void updateInflow() {
        timeline.enter(moment);
        inflow = timeline.inflowAfter(moment);
    }

    @Override
    public double done() {
        return Arrays.stream(replicates).mapToDouble(JumpProcess::time).sum() / replicates.length / end;
    }

    @Override
    public double[] finalState(int lane) {
        return replicates[lane].counts().clone();
    }

    @Override
    public Floored floored(int lane) {
        return Floored.NEVER;
    }

    @Override
    public Extinctions extinctions(int lane) {
        return extinctions.get(lane);
    }

    @Override
    public double events(int lane) {
        return (double) replicates[lane].events();
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        begun = snapshot.include(begun);
        moment = snapshot.include(moment);
        arrived = snapshot.include(arrived);
        for (int lane = 0; lane < replicates.length; lane++) {
            replicates[lane].checkpoint(snapshot);
            watches[lane].checkpoint(snapshot);
        }
        extinctions.forEach(log -> log.checkpoint(snapshot));
        updateInflow();
    }
}
