package org.trophsim.integrators.internal.equations;

import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.system.Dynamics;
import org.trophsim.integrators.system.JacobianEntries;

/** A user's {@link Dynamics} as equations. It promises no pattern, so any component may act on any other. */
public record DynamicsAdapter(Dynamics dynamics) implements Equations {
    @Override
    public int dimension() {
        return dynamics.dimension();
    }

    @Override
    public void drift(double time, double[] x, double[] rate) {
        dynamics.drift(x, rate);
    }

    @Override
    public void jacobian(double time, double[] x, JacobianEntries entries) {
        dynamics.jacobian(x, entries);
    }

    @Override
    public SparsityPattern pattern() {
        return SparsityPattern.full(dimension());
    }
}
