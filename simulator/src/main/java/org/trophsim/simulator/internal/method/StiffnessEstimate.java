package org.trophsim.simulator.internal.method;

import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.community.Newton;

/**
 * The rates that a run will meet, from a {@link PilotRun}.
 *
 * @param fastest the largest spectral radius met
 * @param eulerLimit the step beyond which Euler's method is unstable somewhere on the way
 * @param resting the spectrum at the equilibrium nearest the end, or failing that at the end
 * @param settlingLimit Euler's limit at that equilibrium, which a slowly damped run feels long before it arrives
 * @param equilibrium that equilibrium, if one was found
 */
record StiffnessEstimate(
        double fastest,
        double eulerLimit,
        Spectrum resting,
        double settlingLimit,
        Optional<double[]> equilibrium,
        PilotRun pilot) {
    /** Away from equilibrium a rotating mode's damping passes through zero, so less than this per radian says nothing. */
    static final double PASSING_DAMPING = 0.3;

    /** At an equilibrium, damping per radian below this is rounding error. */
    private static final double RESTING_DAMPING = 1e-9;

    /** The pilot has reached an equilibrium when every population is within this share of it. */
    private static final double REACHED = 0.5;

    static StiffnessEstimate of(Problem problem) {
        Equations equations = problem.equations();
        double[] start = problem.start();
        boolean atRest = problem.startsAtEquilibrium();
        boolean surveyed = atRest && start.length > Rates.FULL_SPECTRUM && problem.surveyPays();
        Spectrum first = surveyed ? problem.spectrumAt(0, start) : problem.startSpectrum();
        boolean nudged = atRest && first.unstable();
        if (atRest && problem.events().isEmpty() && !nudged) {
            double limit = first.eulerLimit(RESTING_DAMPING);
            return new StiffnessEstimate(
                    first.fastest(), limit, first, limit, Optional.of(start), new PilotRun(problem, start));
        }
        PilotRun pilot = PilotRun.of(problem, nudged);
        double[] last = pilot.last().state();
        Spectrum stiffest =
                Rates.at(equations, pilot.stiffest().time(), pilot.stiffest().state());
        Optional<double[]> rest = atRest && !nudged
                ? Optional.of(start)
                : !problem.showsAllModes() || equations.dependsOnTime()
                        ? Optional.empty()
                        : Newton.solve(equations, last);
        Spectrum resting =
                surveyed && !nudged ? first : problem.spectrumAt(pilot.last().time(), rest.orElse(last));
        boolean reached = rest.filter(x -> atRest
                        || IntStream.range(0, x.length)
                                .allMatch(i ->
                                        Math.abs(last[i] - x[i]) <= REACHED * Math.abs(x[i]) || equations.signed(i)))
                .isPresent();
        double limit = Math.min(first.eulerLimit(PASSING_DAMPING), stiffest.eulerLimit(PASSING_DAMPING));
        return new StiffnessEstimate(
                Math.max(Math.max(first.fastest(), stiffest.fastest()), reached ? resting.fastest() : 0),
                reached ? Math.min(limit, resting.eulerLimit(RESTING_DAMPING)) : limit,
                resting,
                resting.eulerLimit(rest.isPresent() ? RESTING_DAMPING : PASSING_DAMPING),
                rest,
                pilot);
    }
}
