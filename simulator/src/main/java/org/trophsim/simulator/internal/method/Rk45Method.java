package org.trophsim.simulator.internal.method;

import org.trophsim.integrators.internal.ode.DormandPrince;
import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;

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
    public EmbeddedMethod start(RightHandSide rightHandSide, Tolerances tolerances) {
        return new DormandPrince(rightHandSide);
    }
}
