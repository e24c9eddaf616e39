package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.community.Newton;

/**
 * Where a run spends most of its time, as far as the noiseless model tells.
 *
 * @param centre the equilibrium that the run rests at or circles, or failing that the last state of the pilot run
 * @param modes the spectrum there
 * @param dampingError by how much the modes' damping may be off, because the centre is not quite an equilibrium
 * @param transientStates other states that the run is recorded in
 * @param linear the linearised system at the centre, if that is stable and small enough to work with
 */
record Regime(
        PilotRun pilot,
        PilotRun.Visit centre,
        Spectrum modes,
        double dampingError,
        List<PilotRun.Visit> transientStates,
        Optional<LinearisedNoise> linear) {
    /** A state within this share of another adds nothing to it. */
    private static final double CLOSE = 0.05;

    /** The linearised system is trusted if the error of the damping is below this share of the weakest damping. */
    private static final double SLIGHT_DAMPING_ERROR = 0.05;

    /** A state is at rest if it moves by less than this share in the time that a disturbance takes to grow by an e-fold. */
    private static final double AT_REST = 0.01;

    /** Weak noise takes about so many e-folds to grow into a change of the state. */
    private static final double ESCAPE_FOLDS = 15;

    static Regime of(Problem problem) {
        StiffnessEstimate stiffness = problem.stiffness();
        Equations equations = problem.equations();
        PilotRun pilot = stiffness.pilot();
        PilotRun.Visit last = pilot.last();
        boolean pressed = Arrays.stream(last.inflow()).anyMatch(inflow -> inflow != 0);
        boolean allModes = problem.showsAllModes();
        // A lasting press moves the equilibrium, and a pulse can send the run to another one.
        boolean searchAgain = !equations.dependsOnTime()
                && (pressed
                        || (problem.startsAtEquilibrium() && !problem.events().isEmpty()));
        Optional<double[]> equilibrium = !searchAgain
                ? stiffness.equilibrium()
                : allModes ? Newton.solve(equations, last.inflow(), last.state()) : Optional.empty();
        PilotRun.Visit centre = new PilotRun.Visit(last.time(), equilibrium.orElse(last.state()), last.inflow());
        Spectrum modes = problem.stationary() || (allModes && !searchAgain)
                ? stiffness.resting()
                : allModes
                        ? problem.spectrumAt(centre.time(), centre.state())
                        : Rates.withOscillations(equations, centre.time(), centre.state());
        if (!allModes && modes.unstable() && problem.startsAtEquilibrium() && !problem.stationary()) {
            pilot = PilotRun.of(problem, true);
        }
        double dampingError = equilibrium.isPresent() ? 0 : 2 * motion(equations, pilot, centre);
        // Under forcing the same state has other rates at another time, and what is lost between two samples may never
        // fade.
        boolean forced = equations.dependsOnTime();
        List<PilotRun.Visit> transientStates = Stream.concat(
                        Stream.of(forced ? pilot.stiffest() : pilot.stiffestRecorded(), pilot.last()),
                        Stream.of(new PilotRun.Visit(0, problem.start(), new double[problem.size()]))
                                .filter(start -> problem.startsAtEquilibrium()))
                .filter(visit -> (forced && visit.time() != centre.time())
                        || IntStream.range(0, problem.size())
                                .anyMatch(i -> Math.abs(visit.state()[i] - centre.state()[i])
                                        > CLOSE * Math.abs(centre.state()[i])))
                .distinct()
                .toList();
        boolean linear = modes.stable()
                && dampingError <= SLIGHT_DAMPING_ERROR * -modes.real()[0]
                && LinearisedNoise.isAffordable(problem);
        return new Regime(
                pilot,
                centre,
                modes,
                dampingError,
                transientStates,
                linear ? Optional.of(new LinearisedNoise(problem, centre, modes)) : Optional.empty());
    }

    /** The rate at which noise grows away from an unstable equilibrium that the run starts at or stays at; zero if there is none. */
    double escapeRate(Problem problem) {
        Spectrum first = problem.startSpectrum();
        PilotRun.Visit start = new PilotRun.Visit(0, problem.start(), new double[problem.size()]);
        if (first.unstable() && motion(problem.equations(), pilot, start) < AT_REST * first.real()[0]) {
            return first.real()[0];
        }
        return modes.unstable() && pilot.cycleRate() == 0 && dampingError < AT_REST * modes.real()[0]
                ? modes.real()[0]
                : 0;
    }

    /** The bias of a variance during that escape, given the relative error of its rate. */
    Bias ofEscape(Problem problem, double rateError) {
        return rateError == 0
                ? Bias.NONE
                : new Bias(
                        2 * rateError * Math.min(ESCAPE_FOLDS, escapeRate(problem) * problem.end()),
                        "the escape from an unstable equilibrium is followed too coarsely");
    }

    /** The fastest change at a state, relative to each population's peak, so that one that has all but vanished does not count. */
    private static double motion(Equations equations, PilotRun pilot, PilotRun.Visit visit) {
        double[] rate = new double[visit.state().length];
        equations.drift(visit.time(), visit.state(), rate);
        return IntStream.range(0, rate.length)
                .filter(i -> visit.state()[i] > 0)
                .mapToDouble(i -> Math.abs(rate[i] + visit.inflow()[i]) / Math.max(visit.state()[i], pilot.highest(i)))
                .max()
                .orElse(0);
    }

    /** The rate at which a mode forgets an error in its amplitude. Near a cycle's birth, that is its rate of growth too. */
    double damping(int mode) {
        double damping = Math.abs(modes.real()[mode]);
        return rings(mode) ? Math.max(0, damping - dampingError) : damping;
    }

    boolean rings(int mode) {
        return Math.abs(modes.imaginary()[mode]) > Math.abs(modes.real()[mode]);
    }

    /** The rate at which the most persistent disturbance fades; zero if one does not. */
    double slowestDecay() {
        return modes.size() == 0 ? 0 : Math.max(0, -modes.real()[0]);
    }
}
