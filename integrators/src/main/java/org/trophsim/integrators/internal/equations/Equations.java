package org.trophsim.integrators.internal.equations;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.internal.formula.Switches;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.sparse.Elimination;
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

    /** Whether the drift depends on time, so that it has no equilibrium. */
    default boolean dependsOnTime() {
        return false;
    }

    /** Where the drift jumps in time, and how fast it swings, from a start up to a time. */
    default Forcing forcing(double[] start, double end) {
        return Forcing.NONE;
    }

    /** Whether a component may be below zero. Any other is a population, or an amount of something. */
    default boolean signed(int component) {
        return false;
    }

    /** The size against which a change of each component counts as small: its value, or for a signed one at least 1. */
    default double[] units(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> signed(i) ? Math.max(1, Math.abs(x[i])) : x[i])
                .toArray();
    }

    /** Whether a user typed the rates. They may then be undefined at some states, or push a population below zero. */
    default boolean typed() {
        return false;
    }

    /** Whether the drift may jump as the state crosses a level. */
    default boolean jumpsWithState() {
        return false;
    }

    /** Where the drift switches as the state moves, if that is known and there is any such place. */
    default Optional<Switches> switches() {
        return Optional.empty();
    }

    /** For each component, the sum of the magnitudes of the terms of its rate, apart from dispersal; zero if they are not known. */
    default double[] localFlux(double time, double[] x) {
        return new double[x.length];
    }

    /** Of the populations that a step took below zero, the first whose own rate is negative at zero; empty if only the step is at fault. */
    default OptionalInt pushedBelowZero(double time, double[] x) {
        return OptionalInt.empty();
    }

    /** The rate at which a harvest that is part of the drift takes from a component. It stops at zero. */
    default double harvest(double time, int component) {
        return 0;
    }

    /** The part of the drift that moves biomass between patches. If its rates depend on the state, these are the links alone. */
    default Dispersal dispersal() {
        return Dispersal.none(dimension());
    }

    /** That part with the rates that it has at a state. */
    default Dispersal dispersalAt(double time, double[] x) {
        return dispersal();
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

    /** The same under coloured named noise, whose values it reads from the given lanes at each evaluation. */
    default LaneFunction acrossLanes(Kernel kernel, Lanes namedNoise) {
        return acrossLanes(kernel, namedNoise.width());
    }

    /** The drift of one state, for one thread, with the same bits. It may be slower to start, and faster from then on. */
    default StateFunction forLongRuns() {
        return this::drift;
    }

    /** The order in which to factor the Jacobian. */
    default Elimination elimination() {
        return Elimination.of(pattern(), dispersal().stride());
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
