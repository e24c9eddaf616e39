package org.trophsim.simulator.internal.run;

import java.util.List;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.MethodRule;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/**
 * About how long a run will take, and how much memory. Both are good to a factor of three or so on a current processor.
 *
 * @param threads the threads that will be busy
 */
record RunEstimate(double seconds, double bytes, int threads) {
    /** The multiply-adds that one core does in a second: with replicates in its vector lanes, with one path, and with one path through sparse factors. */
    private static final double VECTOR_SPEED = 1e10;

    private static final double SINGLE_SPEED = 3e9;
    private static final double SOLVING_SPEED = 1.5e9;

    /** A run of at least this long is told of, and one of the second length is warned of. */
    private static final double NOTABLE_SECONDS = 10;

    private static final double LONG_SECONDS = 1800;

    /** The memory of the model, of each population in each lane of a block, and of Java itself. */
    private static final double BYTES_PER_COEFFICIENT = 72;

    private static final double BYTES_PER_POPULATION = 200;
    private static final double BYTES_BESIDE_THE_HEAP = 2e8;

    static RunEstimate of(Plan plan, int replicates, Execution execution) {
        int size = plan.start().length;
        Problem problem = plan.problem();
        int width = plan.blockWidth(replicates, execution);
        int blocks = (replicates + width - 1) / width;
        int threads = Math.min(blocks, execution.threads());
        Choice.Effort effort = plan.choice().effort(problem);
        boolean inLanes = width > 1
                && plan.choice() instanceof Choice.FixedStep fixed
                && fixed.method().gainsFromLanes(problem, fixed.step());
        double speed = inLanes
                ? VECTOR_SPEED
                : effort.bytesPerThread() > 0 && problem.isLarge() ? SOLVING_SPEED : SINGLE_SPEED;
        int cores = Math.min(threads, Runtime.getRuntime().availableProcessors());
        return new RunEstimate(
                effort.operations() * width * blocks / cores / speed,
                BYTES_PER_COEFFICIENT * problem.system().equations().coefficients()
                        + effort.sharedBytes()
                        + threads * (effort.bytesPerThread() + BYTES_PER_POPULATION * width * size),
                cores);
    }

    /** Refuses a run whose factors do not fit in the heap once for each thread. */
    void requireRoom(Plan plan) {
        if (plan.choice().method().implicit()) {
            Limits.requireMemory(
                    bytes, "This run" + (threads > 1 ? " on " + threads + " threads, which --threads can lower," : ""));
        }
    }

    /** Tells of a run that will take a while, and of the quicker ways if it is very long. */
    void tell(Plan plan, Progress progress) {
        if (seconds < NOTABLE_SECONDS || Double.isInfinite(seconds)) {
            return;
        }
        String cost = Numbers.duration(seconds) + " on " + Words.count(threads, "thread") + ", and "
                + Numbers.bytes(Double.parseDouble(Numbers.significant(bytes + BYTES_BESIDE_THE_HEAP, 2)))
                + " of memory.";
        if (plan.choice() instanceof Choice.Exact exact) {
            String estimate = "Unless they die out early, replicates have about "
                    + Numbers.significant(exact.forecast().events(), 2) + " events each, and the run will take about "
                    + cost;
            if (seconds < LONG_SECONDS) {
                progress.note(estimate);
            } else {
                progress.warn(
                        estimate
                                + " With `integrator: splitting`, the diffusion approximation, the time does not grow with the counts.");
            }
            return;
        }
        if (!(plan.choice() instanceof Choice.FixedStep fixed)) {
            progress.note(
                    "This run will take about " + cost
                            + " If it is stiff, it starts slowly and gathers pace. A path that cycles or is often disturbed takes longer.");
            return;
        }
        String estimate = "This run has " + Numbers.significant(plan.end() / fixed.step(), 2)
                + " steps, and will take about " + cost;
        if (seconds < LONG_SECONDS) {
            progress.note(estimate);
            return;
        }
        List<String> others = MethodRule.alternatives(plan.problem(), fixed, seconds);
        progress.warn(estimate
                + (others.isEmpty()
                        ? " No method is quicker at these recorded times."
                        : " Instead, " + String.join("; ", others)
                                + ". Choose with `integrator` and `time.step`, or raise `tolerances.bias`."));
    }
}
