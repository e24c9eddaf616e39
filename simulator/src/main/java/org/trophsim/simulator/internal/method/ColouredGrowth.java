package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.splitting.Splitting;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Event;

/** Coloured noise can raise a mean rate of growth, as exp(w) does, and so cause an explosion that the noiseless path does not show. */
public final class ColouredGrowth {
    /** So many runs of the diffusion approximation, with seeds of their own, must all explode. */
    private static final int PILOTS = 4;

    /** Their step is this share of the shortest timescale, and each has up to so many multiply-adds. */
    private static final double STEP = 0.2;

    private static final double OPERATIONS = 1e7;

    private ColouredGrowth() {}

    /** Whether the events from a state on are hopelessly many. Later pulses and harvests might prevent that, so with any it says no. */
    public static boolean explodes(Problem problem, double from, double[] counts) {
        Diffusion noise = problem.system().diffusion();
        boolean disturbed = problem.events().stream()
                .anyMatch(event -> event instanceof Event.Pulse pulse
                        ? pulse.at() > from
                        : event instanceof Event.Press press && press.until() > from);
        if (noise.named().isEmpty() || disturbed) {
            return false;
        }
        double step = STEP
                / Math.max(
                        Math.max(noise.fastestColourRate(), problem.forcing().rate()),
                        Rates.fastest(problem.equations(), from, counts));
        return IntStream.range(0, PILOTS)
                .allMatch(pilot -> explodes(
                        problem,
                        new Splitting(Block.of(problem.system(), 0, pilot, 1, Kernel.SCALAR), counts, step),
                        (long) (from / step),
                        step));
    }

    private static boolean explodes(Problem problem, Stepper stepper, long first, double step) {
        Processes processes = problem.individuals().orElseThrow().processes();
        double last = Math.min(
                problem.end() / step, first + OPERATIONS / (problem.operations() + problem.individualOperations()));
        double[] x = new double[problem.size()];
        double events = 0;
        try {
            for (long k = first; k < last && events < EventForecast.HOPELESS; k++) {
                stepper.advance(k, 1);
                stepper.sample().getLane(0, x);
                events += step * processes.totalRate(k * step, x);
            }
        } catch (IntegrationFailure e) {
            return Arrays.stream(x).anyMatch(count -> count > Math.sqrt(EventForecast.HOPELESS));
        }
        return events >= EventForecast.HOPELESS;
    }
}
