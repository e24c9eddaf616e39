package org.trophsim.integrators.internal.jump;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.formula.EventLoopCode;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.integrators.internal.process.Processes;

/** The processes of a model and its coloured noise, laid out for {@link JumpProcess}. Threads share one instance. */
public final class JumpSystem {
    final Processes processes;
    final Optional<NamedNoise> named;

    /** Process k changes the variables from {@code start[k]} up to {@code start[k + 1]}. */
    final int[] start;

    final int[] variable;
    final double[] change;

    /** An event that finds or leaves a count below this is told to the replicate's watcher. */
    final double watchedBelow;

    /** Null unless the model is one small patch with steady rates. */
    final EventLoopCode.@Nullable Compiled compiled;

    /** The noise must be individual, with nothing beside it but coloured named sources. */
    public JumpSystem(Diffusion noise, double watchedBelow) {
        this(noise, watchedBelow, true);
    }

    /** Generated code gives the same bits as the general loop, which is the definition. */
    public JumpSystem(Diffusion noise, double watchedBelow, boolean mayCompile) {
        this.watchedBelow = watchedBelow;
        processes = noise.individual().orElseThrow().processes();
        named = noise.named();
        List<Jump> all = processes.all();
        start = new int[all.size() + 1];
        for (int k = 0; k < all.size(); k++) {
            start[k + 1] = start[k] + all.get(k).variables().length;
        }
        variable = all.stream()
                .flatMapToInt(jump -> Arrays.stream(jump.variables()))
                .toArray();
        change = all.stream()
                .flatMapToDouble(jump -> Arrays.stream(jump.changes()))
                .toArray();
        compiled = mayCompile && processes.patches() == 1 && processes.steady()
                ? EventLoopCode.of(
                                processes.rateTerms(),
                                () -> all.stream()
                                        .map(jump -> jump.onEach(processes.variables()))
                                        .toArray(double[][]::new),
                                processes.variables(),
                                watchedBelow)
                        .orElse(null)
                : null;
    }
}
