package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Solves d = c f(t, p + d) - b for the correction d to a prediction p, by Newton's method. It keeps one factorisation of I - c J
 * for as long as the iteration converges quickly with it.
 */
final class Corrector {
    private static final int MOST_ITERATIONS = 4;

    /** The iteration may leave this error, in units of what a step is allowed. */
    private static final double CONVERGED = 0.1;

    /** A correction below this is too close to rounding error to show a rate of convergence. */
    private static final double NEGLIGIBLE = 1e-3;

    /** The factors serve while c stays within this factor of theirs, and for at most so many steps. */
    private static final double MOST_MISMATCH = 1.3;

    private static final int MOST_AGE = 60;

    /** The rate of convergence is measured again after so many steps. */
    private static final int STEPS_PER_MEASUREMENT = 6;

    private final RightHandSide rightHandSide;
    private final ErrorScale scale;
    private final double[] change;

    // These say which matrix was factored, so that a resumed run can make the very same factors.
    private final double[] factoredAt;
    private double factoredTime;
    private double factoredWith;

    private @Nullable Linearisation linear;
    private boolean factorsMade;
    private int age;

    /** The factor by which an iteration shrinks the error; one while it is unknown. */
    private double contraction = 1;

    Corrector(RightHandSide rightHandSide, ErrorScale scale) {
        this.rightHandSide = rightHandSide;
        this.scale = scale;
        change = new double[rightHandSide.dimension()];
        factoredAt = new double[change.length];
    }

    /** One step's equation, which leads from x over a step that ends at the given time. */
    record Equation(double[] x, double step, double end, double c, double[] predicted, double[] known) {}

    void forget() {
        factoredWith = 0;
    }

    /** Writes the correction and the corrected state, and tells whether the iteration converged. */
    boolean solve(Equation equation, double[] correction, double[] next) {
        double mismatch = equation.c / factoredWith;
        if (mismatch < MOST_MISMATCH && 1 / mismatch < MOST_MISMATCH && ++age <= MOST_AGE) {
            if ((factorsMade || factor()) && iterate(equation, correction, next)) {
                return true;
            }
        }
        for (int i = 0; i < change.length; i++) {
            factoredAt[i] = rightHandSide.bounded(i) ? Math.max(0, equation.predicted[i]) : equation.predicted[i];
        }
        factoredTime = equation.end;
        factoredWith = equation.c;
        age = 0;
        return factor() && iterate(equation, correction, next);
    }

    private boolean factor() {
        if (linear == null) {
            linear = Linearisation.of(rightHandSide.equations(), rightHandSide.nonNegative());
        }
        rightHandSide.evaluate(factoredTime, factoredAt, change);
        rightHandSide.linearise(linear, factoredTime, factoredAt, change);
        factorsMade = linear.factor(factoredWith);
        if (!factorsMade) {
            forget();
        }
        return factorsMade;
    }

    private boolean iterate(Equation equation, double[] correction, double[] next) {
        // With another c, slow modes want the whole change and fast ones the ratio of the two. This lies between.
        double share = 2 / (1 + equation.c / factoredWith);
        if (age % STEPS_PER_MEASUREMENT == 0) {
            contraction = 1;
        }
        Arrays.fill(correction, 0);
        System.arraycopy(equation.predicted, 0, next, 0, next.length);
        double previous = 0;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            rightHandSide.evaluate(
                    equation.end,
                    scale.isFinest(equation.end, equation.step) ? stillPresent(equation.x, next) : next,
                    change);
            residual(equation.c, equation.known, correction, share);
            Objects.requireNonNull(linear).solve(change);
            Vectors.addMultiple(correction, 1, change);
            Vectors.addMultiple(next, 1, change);
            double size = scale.size(equation.x, next, change, equation.end, equation.step);
            if (size < NEGLIGIBLE && (iteration > 0 || age == 0)) {
                contraction = iteration == 0 ? contraction : Math.min(1, size / previous);
                return true;
            }
            contraction = iteration == 0 ? contraction : size / previous;
            double rate = Math.max(contraction, Math.abs(1 - share));
            if (rate < 1 && size * rate <= CONVERGED * (1 - rate)) {
                return true;
            }
            if (!Double.isFinite(size) || (iteration > 0 && !(rate < 1))) {
                break;
            }
            previous = Math.max(size, Double.MIN_NORMAL);
        }
        contraction = 1;
        return false;
    }

    /**
     * Where a loss goes on until nothing is left and then stops, the equation has no solution, and the path would creep along just
     * above zero. So the shortest steps keep that loss going to their end, as the other methods do.
     */
    private double[] stillPresent(double[] x, double[] next) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> next[i] <= 0 && rightHandSide.bounded(i) ? x[i] : next[i])
                .toArray();
    }

    private void residual(double c, double[] known, double[] correction, double share) {
        for (int i = 0; i < change.length; i++) {
            change[i] = share * (c * change[i] - known[i] - correction[i]);
        }
    }

    void checkpoint(Snapshot snapshot) {
        snapshot.include(factoredAt);
        factoredTime = snapshot.include(factoredTime);
        factoredWith = snapshot.include(factoredWith);
        age = snapshot.include(age);
        contraction = snapshot.include(contraction);
        factorsMade &= !snapshot.restoring();
    }
}
