package org.trophsim.integrators.internal.ode;

/** The local error allowed in each component: absolute + relative |x|. */
public record Tolerances(double relative, double absolute) {
    public static final Tolerances DEFAULT = new Tolerances(1e-8, 1e-12);

    double allowed(double before, double after) {
        double a = Math.abs(before);
        double b = Math.abs(after);
        return absolute + relative * (a > b ? a : b);
    }
}
