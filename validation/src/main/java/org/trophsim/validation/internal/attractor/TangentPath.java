package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.system.JacobianEntries;

/** A path with an infinitely small disturbance, which follows dv/dt = J v in {@link Coordinates}. */
final class TangentPath {
    /** The disturbance is scaled back to length one when it is this many times longer or shorter. */
    private static final double RESCALED_BEYOND = 100;

    private static final class Variational extends CarriedEquations {
        Variational(LastingSystem system, Equations model, Coordinates coordinates) {
            super(system, model, coordinates);
        }

        @Override
        public int dimension() {
            return 2 * coordinates.size();
        }

        @Override
        int carriedPlaceOf(int component) {
            return coordinates.placeOf(component) < 0 ? -1 : coordinates.size() + coordinates.placeOf(component);
        }

        @Override
        public void drift(double time, double[] z, double[] change) {
            int size = coordinates.size();
            locate(time, z);
            for (int k = 0; k < size; k++) {
                change[k] = velocity(k);
                change[size + k] = 0;
            }
            slopes(time, (row, column, slope) -> change[size + row] += slope * z[size + column]);
        }

        @Override
        public void jacobian(double time, double[] z, JacobianEntries entries) {
            locate(time, z);
            slopes(time, (row, column, slope) -> {
                entries.add(row, column, slope);
                entries.add(coordinates.size() + row, coordinates.size() + column, slope);
            });
        }
    }

    private final Trail trail;
    private final int size;

    /** The logarithm of the factor that has been taken out of the disturbance. */
    private double removed;

    TangentPath(LastingSystem system, Coordinates coordinates, double[] start, double[] disturbance, double tolerance) {
        trail = new Trail(
                system, model -> new Variational(system, model, coordinates).solver(start, disturbance, tolerance));
        size = coordinates.size();
    }

    Trail trail() {
        return trail;
    }

    /** Follows it up to a time, and tells the listener of each step. */
    void advanceTo(double end, Runnable listener) {
        while (!trail.hasReached(end)) {
            trail.step(end);
            listener.run();
            double length = length();
            if (length > RESCALED_BEYOND || length * RESCALED_BEYOND < 1) {
                removed += StrictMath.log(length);
                for (int k = size; k < 2 * size; k++) {
                    trail.state()[k] /= length;
                }
                trail.restart();
            }
        }
    }

    private double length() {
        return Math.sqrt(Vectors.dot(trail.state(), trail.state(), size, 2 * size));
    }

    /** The logarithm of the disturbance's length. */
    double logLength() {
        return removed + StrictMath.log(length());
    }

    double[] disturbance() {
        return Arrays.stream(trail.state(), size, 2 * size)
                .map(v -> v * StrictMath.exp(removed))
                .toArray();
    }
}
