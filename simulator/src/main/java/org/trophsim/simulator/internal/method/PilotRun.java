package org.trophsim.simulator.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Timeline;

/** A rough noiseless run through the events, which shows what states a noisy one will meet. */
final class PilotRun {
    private static final double TOLERANCE = 1e-4;

    /** Up to this size the pilot may always turn implicit, and so get to the end of a stiff run. */
    private static final int LARGEST_IMPLICIT = 300;

    /** The effort between two events is bounded in steps and in multiply-adds, but never below a few steps. */
    private static final int MOST_STEPS = 2000;

    private static final double MOST_OPERATIONS = 1e7;
    private static final int LEAST_STEPS = 20;

    /** An unstable equilibrium is left only after a nudge, which noise would give. This is its relative size. */
    private static final double NUDGE = 0.01;

    /** However many events there are, the pilot stops after about this many steps. */
    private static final int MOST_STEPS_IN_ALL = 100_000;

    /** A run whose equations depend on time is looked at in so many parts, so that even a long one is seen to its end. */
    private static final int FORCED_PARTS = 8;

    /** So many of the stretches are kept: those that begin with the fastest change. */
    private static final int MOST_STRETCHES = 4;

    /** A state, the time at which it was met, and the inflow then. */
    record Visit(double time, double[] state, double[] inflow) {}

    /**
     * The time between two events.
     *
     * @param motion the fastest relative change of a population at its beginning
     */
    record Stretch(Visit first, double until, double motion) {}

    private final Problem problem;
    private final List<Stretch> stretches = new ArrayList<>();
    private final RateWindows windows = new RateWindows();
    private final boolean[] present;
    private final double[] lowest;
    private final double[] highest;
    private final double[] lowestRecorded;
    private final double[] highestRecorded;
    private Visit stiffest;
    private double stiffestBound;
    private @Nullable Visit stiffestRecorded;
    private double stiffestRecordedBound;
    private Visit last;
    private double cycleRate;

    /** The run of a system that stays where it starts. */
    PilotRun(Problem problem, double[] start) {
        this.problem = problem;
        last = new Visit(0, start, new double[start.length]);
        stiffest = last;
        lowest = Arrays.stream(start)
                .map(x -> x > 0 ? x : Double.POSITIVE_INFINITY)
                .toArray();
        present = new boolean[start.length];
        highest = start.clone();
        lowestRecorded = DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
                .limit(start.length)
                .toArray();
        highestRecorded = new double[start.length];
    }

    /** Runs from the problem's start, which is first nudged if it is an unstable equilibrium. */
    static PilotRun of(Problem problem, boolean nudged) {
        double[] start = IntStream.range(0, problem.size())
                .mapToDouble(i -> nudged ? nudged(problem, i) : problem.start()[i])
                .toArray();
        try {
            PilotRun pilot = new PilotRun(problem, start);
            pilot.run(start);
            return pilot;
        } catch (IntegrationFailure e) {
            // Rates on the way to a blow-up would ask for an endless run; the run itself reports the blow-up.
            return new PilotRun(problem, start);
        }
    }

    /** A solver that never gives up because a problem is stiff. The caller bounds its steps. */
    static OdeSolver solver(Problem problem, Equations equations, double[] start, double tolerance) {
        boolean mayTurnImplicit = start.length <= LARGEST_IMPLICIT || problem.surveyPays();
        double scale = Arrays.stream(start).filter(v -> v > 0).min().orElse(1);
        return new OdeSolver(
                RightHandSide.ofPopulations(equations),
                mayTurnImplicit ? OdeSolver.Strategy.SWITCHING : OdeSolver.Strategy.EXPLICIT,
                new Tolerances(tolerance, Math.max(1e-300, tolerance * scale)),
                start,
                mayTurnImplicit ? problem.end() : 0);
    }

    private static double nudged(Problem problem, int i) {
        double share = NUDGE * StrictMath.sin(i + 1.0);
        return problem.start()[i] * (1 + share) + (problem.equations().signed(i) ? share : 0);
    }

    /** The state as positive sizes, which rise and fall with it. A signed variable's is about one at zero. */
    private double[] sizes(double[] x) {
        if (IntStream.range(0, x.length).noneMatch(problem.equations()::signed)) {
            return x;
        }
        return IntStream.range(0, x.length)
                .mapToDouble(i -> !problem.equations().signed(i) ? x[i] : x[i] > 0 ? 1 + x[i] : 1 / (1 - x[i]))
                .toArray();
    }

    private void run(double[] start) {
        boolean forced = problem.equations().dependsOnTime();
        // A state at rest gives the pilot no reason for short steps, so it is made to land on some peaks of the
        // forcing.
        double[] turns = problem.forcing().turns();
        double[] parts = DoubleStream.concat(
                        IntStream.range(1, forced ? FORCED_PARTS : 0)
                                .mapToDouble(k -> problem.end() * k / FORCED_PARTS),
                        IntStream.range(0, turns.length)
                                .filter(k -> k < FORCED_PARTS || k >= turns.length - FORCED_PARTS)
                                .mapToDouble(k -> turns[k]))
                .sorted()
                .distinct()
                .toArray();
        Timeline timeline = new Timeline(
                problem.events(), problem.equations(), problem.forcing().breaks(), parts);
        Equations equations = timeline.equations();
        OdeSolver solver = solver(problem, equations, start, TOLERANCE);
        double affordable = Math.max(
                MOST_OPERATIONS / equations.coefficients(),
                problem.surveyPays()
                        ? Problem.SHARE_FOR_SURVEY
                                * problem.explicitEffort()
                                / problem.implicitCost().rosenbrockStep()
                        : 0);

        double stepsPerStretch = Math.max(
                LEAST_STEPS,
                Math.min(MOST_STEPS, affordable)
                        / Math.sqrt(1.0
                                + problem.events().size()
                                + problem.forcing().breaks().length
                                + parts.length));
        for (int moment = 0; ; moment++) {
            double limit = Math.min(timeline.time(moment), problem.end());
            double[] inflow = timeline.inflowAfter(moment);
            double from = moment == 0 ? 0 : timeline.time(moment - 1);
            keep(new Visit(from, solver.state().clone(), inflow), limit);
            CycleDetector cycles = new CycleDetector(solver.time(), sizes(solver.state()));
            IntStream.range(0, present.length).forEach(i -> present[i] = solver.state()[i] > 0);
            see(solver, inflow, false);
            solver.onWindow((time, x) -> windows.seeWithin(new Visit(time, x.clone(), inflow), time - solver.time()));
            // A stretch that runs out of steps is cut short, so that later events are still seen.
            double origin = solver.time();
            for (int steps = 0; solver.time() < limit && steps < stepsPerStretch; steps++) {
                double before = solver.time();
                solver.step(limit);
                see(
                        solver,
                        inflow,
                        problem.times().recordsWithin(before - origin + from, solver.time() - origin + from));
                cycles.see(solver.time(), sizes(solver.state()));
            }
            cycleRate = Math.max(cycleRate, cycles.rate());
            if (timeline.time(moment) > problem.end() || solver.steps() > MOST_STEPS_IN_ALL) {
                last = new Visit(solver.time(), solver.state(), inflow);
                return;
            }
            timeline.pulse(moment, solver.state());
            solver.setInflow(timeline.inflowAfter(moment + 1));
            timeline.enter(moment + 1);
            solver.skipTo(forced ? limit : solver.time());
        }
    }

    private void keep(Visit first, double until) {
        double[] rate = new double[first.state.length];
        problem.equations().drift(first.time, first.state, rate);
        double motion = IntStream.range(0, rate.length)
                .mapToDouble(i -> Math.abs(rate[i] + first.inflow[i])
                        / Math.max(
                                Math.abs(first.state[i]),
                                Math.abs(rate[i] + first.inflow[i])
                                        * problem.times().interval()))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        if (until > first.time && (motion > 0 || problem.equations().dependsOnTime())) {
            stretches.add(new Stretch(first, until, motion));
            stretches.sort(Comparator.comparingDouble(stretch -> -stretch.motion));
            stretches
                    .subList(Math.min(MOST_STRETCHES, stretches.size()), stretches.size())
                    .clear();
        }
    }

    private void see(OdeSolver solver, double[] inflow, boolean recorded) {
        double[] x = solver.state();
        double bound = Rates.bound(problem.equations(), solver.time(), x);
        if (!Double.isFinite(bound) && problem.equations().typed()) {
            throw new IntegrationFailure(IntegrationFailure.Kind.UNDEFINED, 0, 0, solver.time());
        }
        if (problem.equations().switches().isPresent()) {
            windows.see(new Visit(solver.time(), x.clone(), inflow), bound);
        }
        if (bound > stiffestBound) {
            stiffestBound = bound;
            stiffest = new Visit(solver.time(), x.clone(), inflow);
        }
        if (recorded && bound > stiffestRecordedBound) {
            stiffestRecordedBound = bound;
            stiffestRecorded = new Visit(solver.time(), x.clone(), inflow);
        }
        for (int i = 0; i < x.length; i++) {
            highest[i] = Math.max(highest[i], x[i]);
            boolean wasPresent = present[i];
            present[i] = x[i] > 0;
            if (wasPresent || present[i]) {
                lowest[i] = Math.min(lowest[i], wasPresent ? x[i] : 0);
            }
            if (recorded) {
                highestRecorded[i] = Math.max(highestRecorded[i], x[i]);
                lowestRecorded[i] = Math.min(lowestRecorded[i], x[i]);
            }
        }
    }

    /** The state with the fastest rates on the way. */
    Visit stiffest() {
        return stiffest;
    }

    /** The same among the states near a recorded time, which leaves out a brief shock. */
    Visit stiffestRecorded() {
        return Objects.requireNonNullElse(stiffestRecorded, last);
    }

    Visit last() {
        return last;
    }

    List<Stretch> stretches() {
        return stretches;
    }

    /** States in and just before the narrow windows of a rate. */
    List<Visit> windows() {
        return windows.states();
    }

    /** The least biomass while present. It is zero for a population that grows from zero or shrinks to it, but not for one that a pulse removes. */
    double lowest(int population) {
        return lowest[population];
    }

    double highest(int population) {
        return highest[population];
    }

    /** The largest relative distance of a population from a given state, near a recorded time or at the end. */
    double farthestFrom(double[] x) {
        return IntStream.range(0, x.length)
                .filter(i -> x[i] > 0)
                .mapToDouble(i -> Math.max(
                                Math.abs(last.state[i] - x[i]),
                                Math.max(highestRecorded[i] - x[i], x[i] - lowestRecorded[i]))
                        / x[i])
                .max()
                .orElse(0);
    }

    /** How fast the populations move that keep swinging up and down; zero if none does. */
    double cycleRate() {
        return cycleRate;
    }
}
