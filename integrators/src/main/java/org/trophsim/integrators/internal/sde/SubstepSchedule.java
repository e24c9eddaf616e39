package org.trophsim.integrators.internal.sde;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.lanes.LaneMatrix;
import org.trophsim.integrators.internal.linalg.Lu;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/**
 * A sequence of trapezoid steps that fall geometrically, each with I - h J/2 factored for one frozen Jacobian.
 *
 * <p>The trapezoid keeps a linear system's stationary covariance at any step, but a mode much faster than the step only
 * flips its sign. On a schedule every mode meets a step near 2/|lambda|, which wipes its memory. The smallest steps come
 * last, so that fast modes are fresh when the state is read.
 */
public final class SubstepSchedule {
    /** One step. With the factors L D U, {@code lower} and {@code upper} hold -L and -U off the diagonal. */
    record Substep(double step, int[] source, LaneMatrix lower, double[] inverseDiagonal, LaneMatrix upper) {}

    private final Matrix jacobian;
    private final double[] steps;
    private final Map<Integer, Substep[]> byWidth = new HashMap<>();

    private SubstepSchedule(Matrix jacobian, double[] steps) {
        this.jacobian = jacobian;
        this.steps = steps;
    }

    /** Steps that halve from the longest until they reach the shortest. */
    public static SubstepSchedule between(Matrix jacobian, double longest, double shortest) {
        return new SubstepSchedule(
                jacobian,
                IntStream.range(0, length(longest / shortest))
                        .mapToDouble(k -> Math.scalb(longest, -k))
                        .toArray());
    }

    /** Steps that add up to the given one, the last short enough for the fastest mode. A mild system needs only one. */
    public static SubstepSchedule spanning(Matrix jacobian, double step, double fastestRate) {
        int count = length(step * fastestRate / 2);
        return new SubstepSchedule(
                jacobian,
                IntStream.range(0, count)
                        .mapToDouble(k -> Math.scalb(step, -Math.min(k + 1, count - 1)))
                        .toArray());
    }

    /** The number of steps that cover a ratio of timescales. */
    public static int length(double ratio) {
        return ratio <= 1 ? 1 : Math.getExponent(Math.nextDown(ratio)) + 2;
    }

    public int size() {
        return steps.length;
    }

    public double longest() {
        return steps[0];
    }

    public double shortest() {
        return steps[steps.length - 1];
    }

    /** The time that one cycle takes. */
    public double duration() {
        return Arrays.stream(steps).sum();
    }

    /** By how many e-folds one cycle shrinks the mode that it shrinks least. */
    public double decay(Spectrum spectrum) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < spectrum.size(); i++) {
            double sum = 0;
            for (double h : steps) {
                double re = h * spectrum.real()[i] / 2;
                double im = h * spectrum.imaginary()[i] / 2;
                sum -= Math.log1p(Math.max(-1, 4 * re / ((1 - re) * (1 - re) + im * im))) / 2;
            }
            least = Math.min(least, sum);
        }
        return least;
    }

    /** The factors, made once for each width and shared between threads. */
    synchronized Substep[] substepsFor(int width) {
        return byWidth.computeIfAbsent(width, w -> {
            Lu lu = new Lu(jacobian.rows());
            return Arrays.stream(steps).mapToObj(h -> substep(lu, h, w)).toArray(Substep[]::new);
        });
    }

    private Substep substep(Lu lu, double h, int width) {
        int n = jacobian.rows();
        if (!lu.factor(1, -h / 2, jacobian)) {
            throw new IntegrationFailure(IntegrationFailure.Kind.STALLED, 0, 0, 0);
        }
        SparseMatrix lower = SparseMatrix.of(Matrix.from(n, n, (i, j) -> j < i ? -lu.entry(i, j) : 0));
        SparseMatrix upper = SparseMatrix.of(Matrix.from(n, n, (i, j) -> j > i ? -lu.entry(i, j) / lu.entry(i, i) : 0));
        return new Substep(
                h,
                IntStream.range(0, n).map(lu::source).toArray(),
                LaneMatrix.inOrder(lower, width, IntStream.range(0, n).toArray()),
                IntStream.range(0, n).mapToDouble(i -> 1 / lu.entry(i, i)).toArray(),
                LaneMatrix.inOrder(
                        upper, width, IntStream.range(0, n).map(i -> n - 1 - i).toArray()));
    }
}
