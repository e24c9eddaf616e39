package org.trophsim.simulator.internal.method;

import java.util.Set;
import org.trophsim.integrators.internal.noise.NoiseKind;

/** A method that a scenario can name under {@code integrator}. {@link Methods} lists them all. */
public sealed interface IntegrationMethod permits AdaptiveMethod, FixedStepMethod, GillespieMethod {
    String key();

    /** The kinds of noise that it can integrate. */
    Set<NoiseKind> noiseTaken();

    /** Whether it factors the Jacobian, which frees its step of the limit that fast rates put on an explicit method. */
    default boolean implicit() {
        return false;
    }
}
