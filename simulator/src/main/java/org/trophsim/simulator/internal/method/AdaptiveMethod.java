package org.trophsim.simulator.internal.method;

import java.util.Set;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.RightHandSide;

/** A method for noiseless equations, whose step adapts to the tolerances. */
public non-sealed interface AdaptiveMethod extends IntegrationMethod {
    @Override
    default Set<NoiseKind> noiseTaken() {
        return Set.of();
    }

    /** Whether its step is free of the limit that fast rates put on an explicit method. */
    boolean implicit();

    /** The method's steps on the given equations, for one thread. */
    EmbeddedMethod start(RightHandSide rightHandSide);
}
