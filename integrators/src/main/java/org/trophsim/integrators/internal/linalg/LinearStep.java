package org.trophsim.integrators.internal.linalg;

/**
 * One step of a linear system under noise: z becomes z + {@code change} z plus a Gaussian of the given covariance. Doubling it
 * again and again gives the covariance after any number of steps. The identity is kept out of the matrix, because next to it a
 * slow mode would be rounded away.
 */
public record LinearStep(Matrix change, Matrix covariance) {
    /** A series of three terms is good to about 1e-5 when the rates times the time are this small. */
    private static final double SMALL_NORM = 1.0 / 128;

    /** The exact step of dz = J z dt + noise, where the noise has covariance Q per unit time. */
    public static LinearStep exact(Matrix jacobian, Matrix q, double time) {
        int halvings = Math.max(0, Math.getExponent(jacobian.norm() * time / SMALL_NORM) + 1);
        double t = Math.scalb(time, -halvings);
        Matrix a = jacobian.scaled(t);
        Matrix aq = a.times(q);
        LinearStep step = new LinearStep(
                series(a, 3), q.plus(0.5, aq).plus(0.5, aq.transposed()).scaled(t));
        return step.doubled(halvings);
    }

    /** The first terms of exp(A) - I. That is what an explicit method of this order makes of a linear drift. */
    public static Matrix series(Matrix a, int order) {
        Matrix sum = a.scaled(1.0 / order);
        for (int term = order - 1; term >= 1; term--) {
            sum = a.plus(1, a.times(sum)).scaled(1.0 / term);
        }
        return sum;
    }

    /** A noiseless step with the given change, followed by this step. */
    public LinearStep after(Matrix first) {
        return new LinearStep(first.plus(1, change).plus(1, change.times(first)), covariance);
    }

    /** The step that is 2^count of these. */
    public LinearStep doubled(int count) {
        LinearStep step = this;
        for (int k = 0; k < count; k++) {
            step = new LinearStep(
                    step.change.times(step.change).plus(2, step.change),
                    step.covariance.plus(1, carried(step.covariance, step.change)));
        }
        return step;
    }

    /** What a covariance becomes under a noiseless step with the given change. */
    public static Matrix carried(Matrix covariance, Matrix change) {
        Matrix half = covariance.plus(1, change.times(covariance)).transposed();
        return half.plus(1, change.times(half));
    }
}
