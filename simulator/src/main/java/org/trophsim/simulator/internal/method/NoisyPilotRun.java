package org.trophsim.simulator.internal.method;

import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.splitting.Splitting;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/** A short run under the noise, with a seed of its own. It finds the rates after events such as the loss of a predator. */
final class NoisyPilotRun {
    private static final double OPERATIONS = 2e7;
    private static final int LOOKS = 16;
    private static final int LANES = 8;

    /** The step, as a share of the fastest timescale known beforehand. */
    private static final double STEP = 0.4;

    /** The root mean square of the rates met is multiplied by this, since the fastest states do most of the harm. */
    private static final double WEIGHT_OF_TAILS = 1.5;

    private NoisyPilotRun() {}

    /** A rate to weigh the error of a step by; zero if the model is too large for the run to get anywhere, or blows up. */
    static double typicalRate(Problem problem, PilotRun.Visit from, double knownRate) {
        double step = Math.min(STEP / knownRate, problem.end() / LOOKS);
        int lanes = OPERATIONS / problem.operations() > 1000 * LANES ? LANES : 1;
        long stepsPerLook =
                (long) (Math.min(OPERATIONS / problem.operations() / lanes, problem.end() / step * (1 + 1e-9)) / LOOKS);
        if (stepsPerLook == 0) {
            return 0;
        }
        Stepper stepper = new Splitting(Block.of(problem.system(), 0, 0, lanes, Kernel.SCALAR), from.state(), step);
        stepper.setInflow(from.inflow());
        double[] x = new double[problem.size()];
        double squares = 0;
        try {
            for (int look = 0; look < LOOKS; look++) {
                stepper.advance(look * stepsPerLook, stepsPerLook);
                Lanes sample = stepper.sample();
                for (int lane = 0; lane < lanes; lane++) {
                    sample.getLane(lane, x);
                    squares += Math.pow(Rates.fastest(problem.equations(), from.time(), x), 2);
                }
            }
        } catch (IntegrationFailure e) {
            return 0;
        }
        return WEIGHT_OF_TAILS * Math.sqrt(squares / LOOKS / lanes);
    }
}
