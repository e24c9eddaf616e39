package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.integrators.internal.state.TooLittleMemory;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.Samples;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.text.Limits;

/** One noiseless replicate. Steps end on events and extinctions; samples come from dense output. */
final class AdaptiveLoop implements IntegrationLoop {
    private final OdeSolver solver;
    private final Timeline timeline;
    private final Samples samples;
    private final Observers observers;
    private final @Nullable Extinctions extinctions;
    private final double end;
    private final long batch;
    private final double[] biomass;
    private final Lanes sample;
    private double[] inflow;
    private int moment;

    AdaptiveLoop(
            Timeline timeline,
            Tolerances tolerances,
            Plan plan,
            Choice.Adaptive choice,
            Observers observers,
            @Nullable Extinctions extinctions,
            long batch) {
        this.observers = observers;
        this.extinctions = extinctions;
        this.batch = batch;
        end = plan.end();
        samples = plan.samples();
        solver = choice.solver(RightHandSide.ofPopulations(timeline.equations()), tolerances, plan.start(), end);
        biomass = new double[plan.start().length];
        inflow = new double[biomass.length];
        sample = new Lanes(biomass.length, 1);
        this.timeline = timeline;
    }

    @Override
    public boolean advance() throws IOException {
        for (long taken = 0; taken < batch; taken++) {
            cull();
            while (timeline.time(moment) <= solver.time()) {
                observers.pulse(timeline, moment++, 0, solver.state());
                updateInflow();
                solver.restart();
                cull();
            }
            if (solver.time() >= end) {
                recordBefore(Double.POSITIVE_INFINITY);
                return false;
            }
            double before = solver.time();
            step(Math.min(end, timeline.time(moment)));
            double reached = firstExtinction(before);
            // A sample that rounding puts a hair before an event belongs after it.
            recordBefore(reached * (1 - 1e-15));
            if (reached < solver.time()) {
                solver.rewind(reached);
            }
        }
        return true;
    }

    private void step(double limit) {
        try {
            solver.step(limit);
        } catch (TooLittleMemory e) {
            throw Limits.tooLittleMemory(e.bytes(), "The run is stiff, and an implicit method");
        }
    }

    private void recordBefore(double time) throws IOException {
        while (observers.count() < samples.count() && samples.time(observers.count()) < time) {
            solver.stateAt(samples.time(observers.count()), biomass);
            sample.setLane(0, biomass);
            observers.record(sample);
        }
    }

    /** The time within the last step at which a population falls below the threshold, or else the step's end. */
    private double firstExtinction(double from) {
        double low = from;
        double high = solver.time();
        if (extinctions == null || !extinctions.anyFalling(solver.state())) {
            return high;
        }
        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
            solver.stateAt(middle, biomass);
            if (extinctions.anyFalling(biomass)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private void cull() {
        if (extinctions != null && extinctions.cull(solver.state(), inflow, solver.time())) {
            solver.restart();
        }
    }

    private void updateInflow() {
        timeline.enter(moment);
        inflow = timeline.inflowAfter(moment);
        solver.setInflow(inflow);
    }

    @Override
    public double done() {
        return solver.time() / end;
    }

    @Override
    public double[] finalState(int lane) {
        return solver.state().clone();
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
    public double switchedAt() {
        return solver.switchedAt();
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        moment = snapshot.include(moment);
        solver.checkpoint(snapshot);
        if (extinctions != null) {
            extinctions.checkpoint(snapshot);
        }
        updateInflow();
    }
}
