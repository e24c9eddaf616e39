package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StateFunction;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * The model in {@link Coordinates}, followed by linear equations that are carried along its path. It is for one thread. The Jacobian
 * leaves out how the path acts on what is carried. That is enough for bdf, which uses it only to iterate with.
 */
abstract class CarriedEquations implements Equations {
    final Equations model;
    final Coordinates coordinates;

    /** The model's state at the last evaluation. */
    final double[] x;

    private final double[] inflow;
    private final double[] rate;
    private final StateFunction drift;

    CarriedEquations(LastingSystem system, Equations model, Coordinates coordinates) {
        this.model = model;
        this.coordinates = coordinates;
        inflow = system.inflow();
        x = new double[inflow.length];
        rate = new double[inflow.length];
        drift = model.forLongRuns();
    }

    /** A solver from a state of the model and what is carried. */
    final OdeSolver solver(double[] state, double[] carried, double tolerance) {
        return new OdeSolver(
                new RightHandSide(this, false),
                OdeSolver.Strategy.SWITCHING_TO_BDF,
                new Tolerances(tolerance / 100, tolerance),
                DoubleStream.concat(Arrays.stream(coordinates.of(state)), Arrays.stream(carried))
                        .toArray(),
                Double.MAX_VALUE);
    }

    /** Sets the state from the coordinates, and the rates from that. */
    final void locate(double time, double[] z) {
        coordinates.toState(z, x);
        drift.evaluate(time, x, rate);
    }

    final double velocity(int k) {
        int i = coordinates.component(k);
        return (rate[i] + inflow[i]) / coordinates.unit(k, x);
    }

    /** Reports the Jacobian of the coordinates, at the state last located. */
    final void slopes(double time, JacobianEntries entries) {
        model.jacobian(time, x, (i, j, slope) -> {
            int row = coordinates.placeOf(i);
            int column = coordinates.placeOf(j);
            if (row >= 0 && column >= 0) {
                entries.add(row, column, slope * coordinates.unit(column, x) / coordinates.unit(row, x));
            }
        });
        for (int k = 0; k < coordinates.size(); k++) {
            entries.add(k, k, coordinates.isLogarithm(k) ? -velocity(k) : 0);
        }
    }

    /** Where a component's carried value lies in the whole state, or -1. */
    abstract int carriedPlaceOf(int component);

    @Override
    public final SparsityPattern pattern() {
        SparseMatrix places = model.pattern().fill(none -> {});
        return SparsityPattern.of(
                dimension(),
                entries -> places.forEach((i, j, value) -> {
                    if (coordinates.placeOf(i) >= 0 && coordinates.placeOf(j) >= 0) {
                        entries.add(coordinates.placeOf(i), coordinates.placeOf(j), 1);
                    }
                    if (carriedPlaceOf(i) >= 0 && carriedPlaceOf(j) >= 0) {
                        entries.add(carriedPlaceOf(i), carriedPlaceOf(j), 1);
                    }
                }));
    }

    @Override
    public final boolean definedBelowZero() {
        return true;
    }

    @Override
    public final double coefficients() {
        return 4 * model.coefficients();
    }
}
