package org.trophsim.simulator.internal.method;

import org.trophsim.integrators.internal.ode.Bdf;
import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;

/** The implicit method for large stiff noiseless runs; see {@link Bdf}. */
public record BdfMethod() implements AdaptiveMethod {
    @Override
    public String key() {
        return "bdf";
    }

    @Override
    public int order() {
        return Bdf.HIGHEST_ORDER;
    }

    @Override
    public boolean implicit() {
        return true;
    }

    @Override
    public boolean multistep() {
        return true;
    }

    @Override
    public EmbeddedMethod start(RightHandSide rightHandSide, Tolerances tolerances) {
        return new Bdf(rightHandSide, tolerances);
    }
}
