package org.trophsim.integrators.internal.equations;

import java.util.Optional;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * The deterministic part of a system, dx/dt = f(t, x). Only the drift, the Jacobian and its pattern must be written; the
 * other methods have defaults that a model may replace with faster ones. Threads share one instance.
 */
public interface Equations {
    /** What one component's drift is taken to cost, in multiply-adds, when the model does not say. */
    double TYPICAL_COEFFICIENTS = 30;

    int dimension();

    /** Writes f(t, x) to {@code rate}, and leaves x unchanged. */
    void drift(double time, double[] x, double[] rate);

    /** Reports the derivatives of f with respect to x. Repeated entries are summed. */
    void jacobian(double time, double[] x, JacobianEntries entries);

    /** The entries that {@link #jacobian} may report, at any time and state. */
    SparsityPattern pattern();

    /** Writes the derivative of f with respect to time, or returns false if f does not depend on time. */
    default boolean timeDerivative(double time, double[] x, double[] change) {
        return false;
    }

    /** The part of the drift that moves biomass between patches. */
    default Dispersal dispersal() {
        return Dispersal.none(dimension());
    }

    /** Whether the drift can be evaluated slightly below zero, where a trial stage of an adaptive method may land. */
    default boolean definedBelowZero() {
        return false;
    }

    /** About how many coefficients one evaluation of the drift reads. */
    default double coefficients() {
        return dispersal().rates().entries() + TYPICAL_COEFFICIENTS * dimension();
    }

    /** The Lotka-Volterra form, if the equations have it. It has a fused kernel that a method may ask for. */
    default Optional<LotkaVolterra> lotkaVolterra() {
        return Optional.empty();
    }

    /** The drift of a block of replicates, for one thread, with the bits of {@link #drift} in every lane. */
    default LaneFunction acrossLanes(Kernel kernel, int width) {
        double[] state = new double[dimension()];
        double[] result = new double[state.length];
        return (time, x, rate) -> {
            for (int lane = 0; lane < width; lane++) {
                x.getLane(lane, state);
                drift(time, state, result);
                rate.setLane(lane, result);
            }
        };
    }

    /** The drift of one state, for one thread, with the same bits. It may be slower to start, and faster from then on. */
    default StateFunction forLongRuns() {
        return this::drift;
    }

    default Matrix denseJacobian(double time, double[] x) {
        Matrix result = Matrix.zeros(x.length);
        jacobian(time, x, result::add);
        return result;
    }

    default SparseMatrix sparseJacobian(double time, double[] x) {
        return pattern().fill(entries -> jacobian(time, x, entries));
    }
}
