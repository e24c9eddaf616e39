package org.trophsim.integrators.internal.ode;

import java.util.function.BiConsumer;
import org.trophsim.integrators.internal.equations.DynamicsAdapter;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.system.Dynamics;
import org.trophsim.integrators.system.JacobianEntries;

/** Test equations with known solutions. */
final class Problems {
    static final double ARENSTORF_PERIOD = 17.0652165601579625588917206249;
    static final double[] ARENSTORF_START = {0.994, 0, 0, -2.00158510637908252240537862224};

    private Problems() {}

    static Equations of(
            int size, BiConsumer<double[], double[]> drift, BiConsumer<double[], JacobianEntries> jacobian) {
        return new DynamicsAdapter(new Dynamics() {
            @Override
            public int dimension() {
                return size;
            }

            @Override
            public void drift(double[] x, double[] rate) {
                drift.accept(x, rate);
            }

            @Override
            public void jacobian(double[] x, JacobianEntries entries) {
                jacobian.accept(x, entries);
            }
        });
    }

    /** In polar form r' = r (1 - r^2) and theta' = 1. */
    static Equations spiral() {
        return of(
                2,
                (x, f) -> {
                    double g = 1 - x[0] * x[0] - x[1] * x[1];
                    f[0] = g * x[0] - x[1];
                    f[1] = g * x[1] + x[0];
                },
                (x, j) -> {
                    double g = 1 - x[0] * x[0] - x[1] * x[1];
                    j.add(0, 0, g - 2 * x[0] * x[0]);
                    j.add(0, 1, -1 - 2 * x[0] * x[1]);
                    j.add(1, 0, 1 - 2 * x[0] * x[1]);
                    j.add(1, 1, g - 2 * x[1] * x[1]);
                });
    }

    static double[] spiralAt(double t) {
        double r = 1 / Math.sqrt(1 + 3 * Math.exp(-2 * t));
        return new double[] {r * Math.cos(t), r * Math.sin(t)};
    }

    static Equations arenstorf() {
        double moon = 0.012277471;
        double earth = 1 - moon;
        return of(
                4,
                (x, f) -> {
                    double toEarth = Math.pow(Math.hypot(x[0] + moon, x[1]), 3);
                    double toMoon = Math.pow(Math.hypot(x[0] - earth, x[1]), 3);
                    f[0] = x[2];
                    f[1] = x[3];
                    f[2] = x[0] + 2 * x[3] - earth * (x[0] + moon) / toEarth - moon * (x[0] - earth) / toMoon;
                    f[3] = x[1] - 2 * x[2] - earth * x[1] / toEarth - moon * x[1] / toMoon;
                },
                (x, j) -> {
                    throw new AssertionError("An explicit method needs no Jacobian");
                });
    }

    static Equations robertson() {
        return of(
                3,
                (x, f) -> {
                    f[0] = -0.04 * x[0] + 1e4 * x[1] * x[2];
                    f[2] = 3e7 * x[1] * x[1];
                    f[1] = -f[0] - f[2];
                },
                (x, j) -> {
                    double[] first = {-0.04, 1e4 * x[2], 1e4 * x[1]};
                    for (int k = 0; k < 3; k++) {
                        j.add(0, k, first[k]);
                        j.add(1, k, -first[k]);
                    }
                    j.add(2, 1, 6e7 * x[1]);
                    j.add(1, 1, -6e7 * x[1]);
                });
    }
}
