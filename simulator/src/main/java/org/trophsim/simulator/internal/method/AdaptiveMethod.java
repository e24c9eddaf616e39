package org.trophsim.simulator.internal.method;

import java.util.Set;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;

/** A method for noiseless equations, whose step adapts to the tolerances. */
public non-sealed interface AdaptiveMethod extends IntegrationMethod {
    /** The power of the step with which the error falls. */
    int order();

    @Override
    default Set<NoiseKind> noiseTaken() {
        return Set.of();
    }

    /** Whether it builds on earlier steps. Its steps are then cheap in a large system, but it is slow to get going after a jump. */
    default boolean multistep() {
        return false;
    }

    /** The method's steps on the given equations, for one thread. */
    EmbeddedMethod start(RightHandSide rightHandSide, Tolerances tolerances);
}
