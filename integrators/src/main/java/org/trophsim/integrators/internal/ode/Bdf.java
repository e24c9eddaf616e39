package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The backward differentiation formulas of orders 1 to 5, with a step that stays the same for several steps at a time: Shampine and
 * Reichelt (1997), doi:10.1137/S1064827594276424. A step costs one or two drifts and solves, and a factorisation lasts for many. That
 * makes it the quickest stiff method for a large system. After each jump it must work its way up from the first order again.
 */
public final class Bdf implements EmbeddedMethod {
    public static final int HIGHEST_ORDER = 5;

    /** The sums 1 + 1/2 + ... + 1/k. */
    private static final double[] HARMONIC = {0, 1, 3.0 / 2, 11.0 / 6, 25.0 / 12, 137.0 / 60};

    /** A new step is chosen to have this share of the error that is allowed, so that it lasts. */
    private static final double AIM = 0.15;

    /** A longer step needs new factors, so it is taken only if it is this many times as long. */
    private static final double LEAST_GROWTH = 1.5;

    private static final double MOST_GROWTH = 10;

    /** A step with more than this share of the error that is allowed is shortened before it fails. */
    private static final double NEARLY_FAILED = 0.7;

    /** So many failures in a row show that the earlier states are no guide, as after a kink. */
    private static final int FAILURES_BEFORE_RESTART = 3;

    /**
     * The other methods keep a result of higher order than the one that they judge, and this one does not. So its errors would add up
     * hundreds of times faster over a long cycle. Past so many steps, the tolerance falls with the cube of their number, down to a least share.
     */
    private static final double STEPS_AT_FULL_TOLERANCE = 300;

    private static final double LEAST_SHARE = 1e-3;

    /** The differences magnify rounding error, so the relative tolerance is not tightened below this. */
    private static final double LEAST_TOLERANCE = 1e-13;

    private final double leastShare;
    private final RightHandSide rightHandSide;

    private final ErrorScale scale;
    private final Corrector corrector;
    private final GrowthLimit growth;
    private final double[] predicted;
    private final double[] known;
    private final double[] correction;
    private final double[] diagonal;

    /** The differences at the last accepted state, and at the end of the last attempt. After a step they change places. */
    private BackwardDifferences current;

    private BackwardDifferences attempted;
    private boolean attemptStands;
    private int attemptedOrder;
    private double attemptedEnd;

    /** Zero until the first step after a jump. */
    private int order;

    private double step;
    private int equalSteps;
    private int failures;
    private long steps;

    public Bdf(RightHandSide rightHandSide, Tolerances tolerances) {
        int size = rightHandSide.dimension();
        this.rightHandSide = rightHandSide;

        leastShare = Math.max(LEAST_SHARE, LEAST_TOLERANCE / tolerances.relative());
        scale = new ErrorScale(rightHandSide, tolerances);
        corrector = new Corrector(rightHandSide, scale);
        growth = new GrowthLimit(rightHandSide);
        current = new BackwardDifferences(HIGHEST_ORDER, size);
        attempted = new BackwardDifferences(HIGHEST_ORDER, size);
        predicted = new double[size];
        known = new double[size];
        correction = new double[size];
        diagonal = new double[size];
    }

    @Override
    public int order() {
        return HIGHEST_ORDER;
    }

    @Override
    public void restart() {
        order = 0;
        corrector.forget();
    }

    @Override
    public double shareOfTolerance() {
        double ratio = STEPS_AT_FULL_TOLERANCE / Math.max(1, steps);
        return Math.min(1, Math.max(leastShare, ratio * ratio * ratio));
    }

    /** The limit is a power of two, so that it does not change the step again and again. */
    @Override
    public double prepare(double time, double[] x, double[] rate) {
        failures = 0;
        scale.tighten(shareOfTolerance());
        double limit = growth.at(x, rate, i -> Double.POSITIVE_INFINITY);
        if (order == 0 || limit < 2 * MOST_GROWTH * step) {
            Arrays.fill(diagonal, 0);
            rightHandSide.equations().jacobian(time, x, (i, j, value) -> diagonal[i] += i == j ? value : 0);
            limit = growth.at(x, rate, i -> diagonal[i]);
        }
        return Math.scalb(1.0, Math.getExponent(limit));
    }

    @Override
    public void attempt(double time, double[] x, double[] rate, double h, double[] next, double[] error) {
        if (order == 0 || failures >= FAILURES_BEFORE_RESTART) {
            rightHandSide.evaluate(time, x, known);
            current.begin(x, known, h);
            order = 1;
            equalSteps = 0;
        } else if (h != step) {
            current.rescale(order, h / step);
            equalSteps = 0;
        }
        failures++;
        step = h;
        attemptStands = false;
        attemptedOrder = order;
        attemptedEnd = time + h;
        current.valueAt(order, 1, predicted);
        Arrays.fill(known, 0);
        for (int j = 1; j <= order; j++) {
            Vectors.addMultiple(known, HARMONIC[j] / HARMONIC[order], current.row(j));
        }
        if (!corrector.solve(
                new Corrector.Equation(x, h, time + h, h / HARMONIC[order], predicted, known), correction, next)) {
            Arrays.fill(error, Double.NaN);
            return;
        }
        attempted.follow(current, order, correction);
        System.arraycopy(attempted.row(0), 0, next, 0, next.length);
        Arrays.fill(error, 0);
        Vectors.addMultiple(error, 1.0 / (order + 1), correction);
    }

    @Override
    public double accepted(double[] next, double size, double suggested) {
        BackwardDifferences earlier = current;
        current = attempted;
        attempted = earlier;
        attemptStands = true;
        steps++;
        current.mend(next);
        double factor = growthAt(order, size);
        if (++equalSteps <= order) {
            return size > NEARLY_FAILED ? factor : 1;
        }
        int best = order;
        if (order > 1) {
            double lower = growthAt(order - 1, sizeOf(current.row(order)) / order);
            best = lower > factor ? order - 1 : best;
            factor = Math.max(factor, lower);
        }
        if (order < HIGHEST_ORDER) {
            Vectors.addMultiple(correction, -1, earlier.row(order + 1));
            double higher = growthAt(order + 1, sizeOf(correction) / (order + 2));
            best = higher > factor ? order + 1 : best;
            factor = Math.max(factor, higher);
        }
        if (best != order) {
            order = best;
            equalSteps = 0;
        }
        return factor >= LEAST_GROWTH || size > NEARLY_FAILED ? Math.min(MOST_GROWTH, factor) : 1;
    }

    private double sizeOf(double[] difference) {
        return scale.size(attempted.row(0), current.row(0), difference, attemptedEnd, step);
    }

    private static double growthAt(int order, double size) {
        return StrictMath.pow(AIM / size, 1.0 / (order + 1));
    }

    private BackwardDifferences ofLastAttempt() {
        return attemptStands ? current : attempted;
    }

    /** This is the polynomial's slope. The drift itself would magnify what the iteration left by the fastest rate. */
    @Override
    public void rateAtEnd(double end, double[] next, double[] rate) {
        ofLastAttempt().slope(attemptedOrder, 1 / step, rate);
    }

    @Override
    public void interpolate(double[] x, double[] next, double fraction, double[] out) {
        ofLastAttempt().valueAt(attemptedOrder, fraction - 1, out);
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        current.checkpoint(snapshot);
        corrector.checkpoint(snapshot);
        order = snapshot.include(order);
        step = snapshot.include(step);
        equalSteps = snapshot.include(equalSteps);
        steps = snapshot.include(steps);
    }
}
