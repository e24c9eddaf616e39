package org.trophsim.integrators.internal.linalg;

/**
 * exp(A t) at times that double, by a series and repeated squaring. It holds exp(A t) - I, because next to the identity a
 * mode ten decades slower than the fastest would be rounded away before the squaring began.
 */
public final class Exponential {
    private static final double SMALL_NORM = 1.0 / 64;
    private static final int TERMS = 7;

    private Matrix change;

    public Exponential(Matrix a, double time) {
        int halvings = Math.max(0, Math.getExponent(a.norm() * time / SMALL_NORM) + 1);
        Matrix small = a.scaled(Math.scalb(time, -halvings));
        change = small.scaled(1.0 / TERMS);
        for (int term = TERMS - 1; term >= 1; term--) {
            change = small.plus(1, Lapack.multiply(small, change)).scaled(1.0 / term);
        }
        for (int k = 0; k < halvings; k++) {
            doubleTime();
        }
    }

    public void doubleTime() {
        change = Lapack.multiply(change, change).plus(2, change);
    }

    /** exp(A t) times the given columns. */
    public Matrix times(Matrix columns) {
        return Lapack.multiply(change, columns).plus(1, columns);
    }
}
