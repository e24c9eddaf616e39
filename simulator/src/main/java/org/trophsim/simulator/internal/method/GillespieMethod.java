package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.Set;
import org.trophsim.integrators.internal.jump.JumpBlock;
import org.trophsim.integrators.internal.jump.JumpSystem;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.simulator.internal.text.Numbers;

/** The exact simulation of a model's processes, one event at a time; see {@link JumpProcess}. It has no step. */
public record GillespieMethod() implements IntegrationMethod {
    /** What an event takes, in multiply-adds: in one patch with steady rates, on a landscape, and more if the rates vary. */
    private static final double IN_ONE_PATCH = 25;

    private static final double ON_A_LANDSCAPE = 180;
    private static final double IF_RATES_VARY = 400;

    /** What each operation of the rates adds to that. */
    private static final double PER_OPERATION = 1.5;

    /** Budgets of sampling count multiply-adds in vectors, which are so many times as quick as these. */
    private static final double VECTOR_GAIN = 5;

    /** What it takes to look at one population. */
    private static final double PER_SAMPLE = 30;

    @Override
    public String key() {
        return "gillespie";
    }

    @Override
    public Set<NoiseKind> noiseTaken() {
        return Set.of(NoiseKind.INDIVIDUAL, NoiseKind.CORRELATED, NoiseKind.NAMED);
    }

    /** Whether the noise is individual, with nothing beside it that would make counts fractional. */
    public static boolean takes(Diffusion noise) {
        return noise.individual().isPresent()
                && new GillespieMethod().noiseTaken().containsAll(noise.kinds());
    }

    /** About how many multiply-adds take as long as one event. */
    static double cost(Processes processes) {
        double evaluations = (processes.patches() > 1 ? 3 : 1) + (processes.steady() ? 0 : 8);
        return (processes.patches() > 1 ? ON_A_LANDSCAPE : IN_ONE_PATCH)
                + (processes.steady() ? 0 : IF_RATES_VARY)
                + evaluations * PER_OPERATION * processes.operations();
    }

    /** The way to sample a stationary state at an interval, which counts as one step. */
    public StationarySampling sampling(Problem problem, double interval) {
        Processes processes = problem.individuals().orElseThrow().processes();
        JumpSystem system = new JumpSystem(problem.system().diffusion(), 0);
        double[] start = Arrays.stream(problem.start()).map(Math::rint).toArray();
        double events = processes.totalRate(0, problem.start()) * interval;
        return new StationarySampling(
                this,
                key() + ", read every " + Numbers.significant(interval, 3),
                interval,
                interval,
                1,
                interval * -problem.modesWithColours().real()[0],
                VECTOR_GAIN * (events * cost(processes) + PER_SAMPLE * start.length),
                block -> new JumpBlock(system, block, start, interval));
    }
}
