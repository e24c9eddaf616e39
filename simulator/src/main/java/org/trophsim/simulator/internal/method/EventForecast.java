package org.trophsim.simulator.internal.method;

import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Timeline;

/**
 * What the noiseless path says of the events of a run among individuals.
 *
 * @param events about how many there will be in one replicate; infinite if there is no hope of making them all
 * @param peakRate the most events per unit time on the way
 * @param largest the population with the largest count where the path was left
 * @param negative the first rate below zero that the path met
 */
public record EventForecast(double events, double peakRate, int largest, Optional<Negative> negative) {
    /** So many events would take a replicate more than a week. */
    public static final double HOPELESS = 1e14;

    private static final double TOLERANCE = 1e-4;

    /** The path is followed for about so many multiply-adds, within these numbers of steps. The rest is taken to be like its mean. */
    private static final double MOST_OPERATIONS = 1e7;

    private static final int LEAST_STEPS = 100;
    private static final int MOST_STEPS = 5000;

    /** A rate below zero, and the time at which it was met. */
    public record Negative(Processes.NegativeRate rate, double time) {}

    /** Follows the path from a state at a time, before any pulse at that time has acted if {@code beforePulses}. */
    public static EventForecast from(Problem problem, double from, double[] state, boolean beforePulses) {
        Timeline timeline = new Timeline(
                problem.events(),
                problem.equations(),
                problem.forcing().breaks(),
                problem.forcing().turns());
        int moment = 0;
        while (timeline.time(moment) < from || (!beforePulses && timeline.time(moment) == from)) {
            moment++;
        }
        Tally tally = new Tally(problem.individuals().orElseThrow().processes(), from, state);
        double steps = Math.max(LEAST_STEPS, Math.min(MOST_STEPS, MOST_OPERATIONS / problem.operations()));
        try {
            timeline.enter(moment);
            OdeSolver solver = PilotRun.solver(problem, timeline.equations(), state, TOLERANCE);
            solver.setInflow(timeline.inflowAfter(moment));
            solver.skipTo(from);
            for (int step = 0; step < steps && solver.time() < problem.end() && tally.events < HOPELESS; step++) {
                if (timeline.time(moment) <= solver.time()) {
                    timeline.pulse(moment++, solver.state());
                    timeline.enter(moment);
                    solver.setInflow(timeline.inflowAfter(moment));
                    solver.restart();
                } else {
                    solver.step(Math.min(problem.end(), timeline.time(moment)));
                }
                tally.see(solver.time(), solver.state());
            }
        } catch (IntegrationFailure e) {
            // A failure at ordinary counts is left for the run itself to meet and explain.
            if (tally.state[tally.largest()] > Math.sqrt(HOPELESS)) {
                tally.events = HOPELESS;
            }
        }
        double meanRate = tally.time > from ? tally.events / (tally.time - from) : tally.rate;
        double events = tally.events + Math.min(meanRate, tally.rate) * (problem.end() - tally.time);
        return new EventForecast(
                events < HOPELESS ? events : Double.POSITIVE_INFINITY, tally.peak, tally.largest(), tally.negative);
    }

    public boolean hopeless() {
        return Double.isInfinite(events);
    }

    /** Adds up the events between the states that it is shown. */
    private static final class Tally {
        private final Processes processes;
        private double events;
        private double time;
        private double rate;
        private double peak;
        private double[] state;
        private Optional<Negative> negative = Optional.empty();

        Tally(Processes processes, double from, double[] start) {
            this.processes = processes;
            time = from;
            state = start;
            see(from, start);
        }

        void see(double now, double[] x) {
            double rateNow = processes.totalRate(now, x);
            events += now > time ? (now - time) * (rate + rateNow) / 2 : 0;
            time = now;
            rate = rateNow;
            peak = Math.max(peak, rate);
            state = x.clone();
            if (negative.isEmpty()) {
                negative = processes.negativeRate(now, x, processes.newNoise()).map(found -> new Negative(found, now));
            }
        }

        int largest() {
            return IntStream.range(0, state.length).reduce(0, (a, b) -> state[b] > state[a] ? b : a);
        }
    }
}
