package org.trophsim.integrators.internal.sde;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.lanes.LaneMatrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.linalg.TriangularFactors;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/**
 * A sequence of trapezoid steps that fall geometrically, each with I - h J/2 factored for one frozen Jacobian.
 *
 * <p>The trapezoid keeps a linear system's stationary covariance at any step, but a mode much faster than the step only
 * flips its sign. On a schedule every mode meets a step near 2/|lambda|, which wipes its memory. The smallest steps come
 * last, so that fast modes are fresh when the state is read.
 */
public final class SubstepSchedule {
    /** One step. Its parts are those of {@link TriangularFactors}. */
    record Substep(double step, int[] source, LaneMatrix lower, double[] inverseDiagonal, LaneMatrix upper) {}

    private final Equations equations;
    private final double[] frozenAt;
    private final double[] steps;
    private final Map<Integer, Substep[]> byWidth = new HashMap<>();

    private SubstepSchedule(Equations equations, double[] frozenAt, double[] steps) {
        this.equations = equations;
        this.frozenAt = frozenAt;
        this.steps = steps;
    }

    /** Steps that halve from the longest until they reach the shortest. */
    public static SubstepSchedule between(Equations equations, double[] frozenAt, double longest, double shortest) {
        return new SubstepSchedule(
                equations,
                frozenAt,
                IntStream.range(0, length(longest / shortest))
                        .mapToDouble(k -> Math.scalb(longest, -k))
                        .toArray());
    }

    /** Steps that add up to the given one, the last short enough for the fastest mode. A mild system needs only one. */
    public static SubstepSchedule spanning(Equations equations, double[] frozenAt, double step, double fastestRate) {
        int count = length(step * fastestRate / 2);
        return new SubstepSchedule(
                equations,
                frozenAt,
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
            Linearisation linear = Linearisation.of(equations, false);
            linear.evaluate(0, frozenAt);
            return Arrays.stream(steps).mapToObj(h -> substep(linear, h, w)).toArray(Substep[]::new);
        });
    }

    private static Substep substep(Linearisation linear, double h, int width) {
        if (!linear.factor(h / 2)) {
            throw new IntegrationFailure(IntegrationFailure.Kind.STALLED, 0, 0, 0);
        }
        TriangularFactors factors = linear.triangular();
        int[] order = factors.order();
        int[] reversed = IntStream.range(0, order.length)
                .map(k -> order[order.length - 1 - k])
                .toArray();
        return new Substep(
                h,
                factors.source(),
                LaneMatrix.inOrder(factors.lower(), width, order),
                factors.inverseDiagonal(),
                LaneMatrix.inOrder(factors.upper(), width, reversed));
    }
}
