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
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * A way to draw samples from the stationary state.
 *
 * @param step the step, or on a schedule the longest one
 * @param stepsPerSample steps of one replicate between two samples
 * @param decay e-folds by which the most persistent mode is forgotten between two samples
 */
record SamplingScheme(
        Method method,
        String description,
        double step,
        double stepsPerSample,
        double decay,
        Function<Block, Sampler> start) {
    /** A block on its way. */
    record Sampler(Runnable nextSample, Supplier<Lanes> state, IntToLongFunction floored) {}

    boolean implicit() {
        return method == Method.TRAPEZOID;
    }

    /** Steps for so many independent samples. */
    double steps(double samples) {
        return samples * stepsPerSample / Math.min(1, decay);
    }

    /** The trapezoid with its step cycling down a schedule: exact for a linear system however stiff, and biased under strong noise. */
    static SamplingScheme cycling(ValidationContext context, Spectrum modes, double shortening) {
        SubstepSchedule schedule = context.schedule(modes, shortening);
        long cycles = stride(schedule.decay(modes));
        String steps = schedule.size() == 1
                ? "step " + Numbers.significant(schedule.longest(), 3)
                : "steps " + Numbers.significant(schedule.longest(), 3) + " to "
                        + Numbers.significant(schedule.shortest(), 3);
        return new SamplingScheme(
                Method.TRAPEZOID,
                "trapezoid, " + steps,
                schedule.longest(),
                (double) cycles * schedule.size(),
                cycles * schedule.decay(modes),
                block -> {
                    FrozenTrapezoid stepper = new FrozenTrapezoid(block, context.equilibrium(), schedule);
                    return new Sampler(() -> stepper.advance(cycles), stepper::state, stepper::floored);
                });
    }

    /** A fixed step, exactly as `run` takes it. */
    static SamplingScheme fixed(ValidationContext context, Spectrum modes, Method method, double step) {
        Trapezoid.Anchor anchor = method == Method.TRAPEZOID
                ? Trapezoid.Anchor.at(context.dynamics(), context.scenario().noise(), context.equilibrium(), step)
                : null;
        double decay = anchor != null
                ? anchor.schedule().decay(modes)
                : IntStream.range(0, modes.size())
                        .mapToDouble(i -> -Math.log1p(Math.max(
                                        -1, step * (2 * modes.real()[i] + step * modes.modulus(i) * modes.modulus(i))))
                                / 2)
                        .min()
                        .orElseThrow();
        long stride = stride(decay);
        return new SamplingScheme(
                method,
                method.key() + ", step " + Numbers.significant(step, 3),
                step,
                (double) stride * (anchor == null ? 1 : anchor.schedule().size()),
                stride * decay,
                block -> {
                    Stepper stepper = anchor == null
                            ? new EulerMaruyama(block, context.equilibrium(), step)
                            : new Trapezoid(
                                    block,
                                    context.equilibrium(),
                                    step,
                                    Trapezoid.mayFreeze(context.spectrum()) ? anchor : null);
                    return new Sampler(() -> stepper.advance(stride), stepper::state, stepper::floored);
                });
    }

    /** Sampling much more often than the slowest mode forgets would cost time and add little. */
    private static long stride(double decay) {
        return (long) Math.max(1, 0.25 / decay);
    }
}
