package org.trophsim.simulator.internal.scenario;

import java.util.Locale;

/** The integrators that a scenario can name. */
public enum Method {
    AUTO,
    RK45,
    ROSENBROCK,
    EULER_MARUYAMA,
    TRAPEZOID;

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean adaptive() {
        return this == RK45 || this == ROSENBROCK;
    }
}
