package org.trophsim.integrators.internal.ode;

/** The local error allowed in each component: absolute + relative |x|. */
public record Tolerances(double relative, double absolute, double ofTheRare) {
    /** The absolute part is at most this share of a species' largest population, unless another share is given. */
    private static final double USUAL_OF_THE_RARE = 1e-6;

    public Tolerances(double relative, double absolute) {
        this(relative, absolute, USUAL_OF_THE_RARE);
    }

    public static final Tolerances DEFAULT = new Tolerances(1e-8, 1e-12);

    double allowed(double before, double after) {
        double a = Math.abs(before);
        double b = Math.abs(after);
        return absolute + relative * (a > b ? a : b);
    }
}
