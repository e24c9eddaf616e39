package org.trophsim.validation.internal.check;

import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.EulerMaruyama;
import org.trophsim.integrators.internal.sde.FrozenTrapezoid;
import org.trophsim.integrators.internal.sde.Ladder;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * A way to draw samples from the stationary state.
 *
 * @param step the step, or on a ladder the longest one
 * @param stepsPerSample steps of one replicate between two samples
 * @param decay e-folds by which the most persistent mode is forgotten between two samples
 */
record Scheme(
        Method method,
        String description,
        double step,
        double stepsPerSample,
        double decay,
        Function<Block, Walker> start) {
    /** A block on its way. */
    record Walker(Runnable nextSample, Supplier<Lanes> state, IntToLongFunction floored) {}

    boolean implicit() {
        return method == Method.TRAPEZOID;
    }

    /** Steps for so many independent samples. */
    double steps(double samples) {
        return samples * stepsPerSample / Math.min(1, decay);
    }

    /** The trapezoid with its step cycling down a ladder: exact for a linear system however stiff, and biased under strong noise. */
    static Scheme cycling(Bench bench, Spectrum modes, double shortening) {
        Ladder ladder = bench.ladder(modes, shortening);
        long descents = stride(ladder.decay(modes));
        String steps = ladder.size() == 1
                ? "step " + Numbers.significant(ladder.longest(), 3)
                : "steps " + Numbers.significant(ladder.longest(), 3) + " to "
                        + Numbers.significant(ladder.shortest(), 3);
        return new Scheme(
                Method.TRAPEZOID,
                "trapezoid, " + steps,
                ladder.longest(),
                (double) descents * ladder.size(),
                descents * ladder.decay(modes),
                block -> {
                    FrozenTrapezoid stepper = new FrozenTrapezoid(block, bench.equilibrium(), ladder);
                    return new Walker(() -> stepper.advance(descents), stepper::state, stepper::floored);
                });
    }

    /** A fixed step, exactly as `run` takes it. */
    static Scheme fixed(Bench bench, Spectrum modes, Method method, double step) {
        Trapezoid.Anchor anchor = method == Method.TRAPEZOID
                ? Trapezoid.Anchor.at(bench.dynamics(), bench.scenario().noise(), bench.equilibrium(), step)
                : null;
        double decay = anchor != null
                ? anchor.ladder().decay(modes)
                : IntStream.range(0, modes.size())
                        .mapToDouble(i -> -Math.log1p(Math.max(
                                        -1, step * (2 * modes.real()[i] + step * modes.modulus(i) * modes.modulus(i))))
                                / 2)
                        .min()
                        .orElseThrow();
        long stride = stride(decay);
        return new Scheme(
                method,
                method.key() + ", step " + Numbers.significant(step, 3),
                step,
                (double) stride * (anchor == null ? 1 : anchor.ladder().size()),
                stride * decay,
                block -> {
                    Stepper stepper = anchor == null
                            ? new EulerMaruyama(block, bench.equilibrium(), step)
                            : new Trapezoid(
                                    block,
                                    bench.equilibrium(),
                                    step,
                                    Trapezoid.mayFreeze(bench.spectrum()) ? anchor : null);
                    return new Walker(() -> stepper.advance(stride), stepper::state, stepper::floored);
                });
    }

    /** Sampling much more often than the slowest mode forgets would cost time and add little. */
    private static long stride(double decay) {
        return (long) Math.max(1, 0.25 / decay);
    }
}
