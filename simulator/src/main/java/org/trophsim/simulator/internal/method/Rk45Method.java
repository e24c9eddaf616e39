package org.trophsim.simulator.internal.method;

import org.trophsim.integrators.internal.ode.DormandPrince;
import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.RightHandSide;

/** The explicit method for noiseless runs; see {@link DormandPrince}. */
public record Rk45Method() implements AdaptiveMethod {
    @Override
    public String key() {
        return "rk45";
    }

    @Override
    public int order() {
        return 5;
    }

    @Override
    public boolean implicit() {
        return false;
    }

    @Override
    public EmbeddedMethod start(RightHandSide rightHandSide) {
        return new DormandPrince(rightHandSide);
    }
}
