package org.trophsim.simulator.internal.method;

import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Rosenbrock;
import org.trophsim.integrators.internal.ode.Tolerances;

/** The implicit method for stiff noiseless runs; see {@link Rosenbrock}. */
public record RosenbrockMethod() implements AdaptiveMethod {
    @Override
    public String key() {
        return "rosenbrock";
    }

    @Override
    public int order() {
        return 4;
    }

    @Override
    public boolean implicit() {
        return true;
    }

    @Override
    public EmbeddedMethod start(RightHandSide rightHandSide, Tolerances tolerances) {
        return new Rosenbrock(rightHandSide);
    }
}
