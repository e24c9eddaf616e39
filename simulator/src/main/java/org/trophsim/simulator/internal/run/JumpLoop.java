package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.jump.JumpProcess;
import org.trophsim.integrators.internal.jump.JumpSystem;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.EventForecast;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.Samples;
import org.trophsim.simulator.internal.plan.Plan;

/** One replicate of the exact process. It stops at each sample and each event of the scenario. */
final class JumpLoop implements IntegrationLoop {
    /** The multiply-adds in one call of {@link #advance}, and what a proposal takes beside its rates. */
    private static final double BATCH_OPERATIONS = 4e7;

    private static final double OPERATIONS_PER_PROPOSAL = 100;

    /** The first look for an explosion comes after so many proposals. The interval then doubles, up to about a second's worth. */
    private static final long FIRST_LOOK = 1 << 18;

    private static final long LONGEST_BETWEEN_LOOKS = 1 << 26;

    /** From this count on, chance will not turn a population from the noiseless path. */
    private static final double BEYOND_CHANCE = 1e4;

    /** The path is forecast again when the rate of events is this factor above all that was foreseen. */
    private static final double GROWTH = 2;

    private final Problem problem;
    private final Processes processes;
    private final JumpProcess process;
    private final Timeline timeline;
    private final Samples samples;
    private final Observers observers;
    private final @Nullable Extinctions extinctions;
    private final Lanes sample;
    private final long batch;
    private double[] inflow;
    private boolean begun;
    private int moment;
    private long nextLook = FIRST_LOOK;

    /** The highest rate of events that a forecast has shown to lead to no explosion. */
    private double knownRate;

    JumpLoop(
            JumpSystem system,
            Block block,
            Timeline timeline,
            Plan plan,
            Observers observers,
            @Nullable Extinctions extinctions) {
        this.timeline = timeline;
        this.observers = observers;
        this.extinctions = extinctions;
        problem = plan.problem();
        processes = problem.individuals().orElseThrow().processes();
        samples = plan.samples();
        knownRate =
                plan.choice() instanceof Choice.Exact exact && !exact.forecast().hopeless()
                        ? exact.forecast().peakRate()
                        : 0;
        sample = block.newLanes();
        inflow = new double[sample.rows()];
        batch = (long) Math.ceil(BATCH_OPERATIONS / (OPERATIONS_PER_PROPOSAL + processes.operations()));
        process = new JumpProcess(
                system,
                plan.start(),
                block.seed(),
                block.replicates()[0],
                extinctions == null
                        ? JumpProcess.Watcher.NONE
                        : (population, counts, time) -> extinctions.seeEvent(population, counts, inflow, time));
    }

    @Override
    public boolean advance() throws IOException {
        if (!begun) {
            begun = true;
            cull(0);
        }
        for (long stop = process.work() + batch; process.work() < stop; stop -= sample.rows()) {
            double sampleTime =
                    observers.count() < samples.count() ? samples.time(observers.count()) : Double.POSITIVE_INFINITY;
            double eventTime = timeline.time(moment);
            // A sample that rounding puts a hair before an event belongs after it.
            boolean eventFirst = eventTime <= problem.end() && eventTime * (1 - 1e-15) <= sampleTime;
            if (!process.advance(
                    eventFirst ? eventTime : Math.min(sampleTime, problem.end()), Math.min(stop, nextLook))) {
                lookForExplosionIfDue();
            } else if (eventFirst) {
                observers.pulse(timeline, moment++, 0, process.counts());
                updateInflow();
                cull(eventTime);
                process.restartAt(eventTime);
            } else if (Double.isFinite(sampleTime)) {
                sample.setLane(0, process.counts());
                observers.record(sample);
            } else {
                return false;
            }
        }
        return true;
    }

    /** Counts that grow without bound would take for ever to overflow, so the noiseless path is asked where they are going. */
    private void lookForExplosionIfDue() {
        if (process.work() < nextLook) {
            return;
        }
        nextLook = process.work() + Math.min(process.work(), LONGEST_BETWEEN_LOOKS);
        double[] counts = process.counts();
        double rate = processes.totalRate(process.time(), counts);
        boolean inDoubt = Arrays.stream(counts).anyMatch(count -> count >= BEYOND_CHANCE)
                || rate * (problem.end() - process.time()) > EventForecast.HOPELESS;
        if (inDoubt && rate > GROWTH * knownRate) {
            EventForecast forecast = EventForecast.from(problem, process.time(), counts, false);
            if (forecast.hopeless()
                    && (counts[forecast.largest()] >= BEYOND_CHANCE || rate > EventForecast.HOPELESS / problem.end())) {
                throw new IntegrationFailure(IntegrationFailure.Kind.EXPLODED, forecast.largest(), 0, process.time());
            }
            knownRate = forecast.hopeless() ? knownRate : forecast.peakRate();
        }
    }

    private void cull(double time) {
        if (extinctions != null) {
            extinctions.cull(process.counts(), inflow, time);
        }
    }

    private void updateInflow() {
        timeline.enter(moment);
        inflow = timeline.inflowAfter(moment);
    }

    @Override
    public double done() {
        return process.time() / problem.end();
    }

    @Override
    public double[] finalState(int lane) {
        return process.counts().clone();
    }

    @Override
    public Floored floored(int lane) {
        return Floored.NEVER;
    }

    @Override
    public Extinctions extinctions(int lane) {
        return Objects.requireNonNull(extinctions);
    }

    @Override
    public double events() {
        return (double) process.events();
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        begun = snapshot.include(begun);
        moment = snapshot.include(moment);
        nextLook = snapshot.include(nextLook);
        knownRate = snapshot.include(knownRate);
        process.checkpoint(snapshot);
        if (extinctions != null) {
            extinctions.checkpoint(snapshot);
        }
        updateInflow();
    }
}
