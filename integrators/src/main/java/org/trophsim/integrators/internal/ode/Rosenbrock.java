package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.trophsim.integrators.internal.equations.Linearisation;

/**
 * RODAS, an L-stable and stiffly accurate Rosenbrock method of order 4(3), with dense output of order 3. A step costs one
 * Jacobian, one factorisation and six drifts. Hairer and Wanner (1996), doi:10.1007/978-3-642-05221-7.
 */
public final class Rosenbrock implements EmbeddedMethod {
    private static final double GAMMA = 0.25;
    private static final double[][] A = {
        {},
        {1.544},
        {0.9466785280815826, 0.2557011698983284},
        {3.314825187068521, 2.896124015972201, 0.9986419139977817},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1}
    };
    private static final double[][] C = {
        {},
        {-5.6688},
        {-2.430093356833875, -0.2063599157091915},
        {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
        {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
        {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}
    };
    /** Where within the step each stage lies. */
    private static final double[] STAGE_TIME = {0, 0.386, 0.21, 0.63, 1, 1};

    /** The weight of df/dt in each stage. */
    private static final double[] TIME_WEIGHT = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};

    private static final double[][] DENSE = {
        {10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662},
        {-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872}
    };

    private final RightHandSide rightHandSide;
    private final Linearisation linear;
    private final double[][] k;
    private final GrowthLimit growth;
    private final IntToDoubleFunction diagonal;
    private final double[] timeDerivative;
    private boolean forced;

    public Rosenbrock(RightHandSide rightHandSide) {
        this.rightHandSide = rightHandSide;
        growth = new GrowthLimit(rightHandSide);
        timeDerivative = new double[rightHandSide.dimension()];
        linear = Linearisation.of(rightHandSide.equations(), rightHandSide.nonNegative());
        diagonal = linear::diagonal;
        k = new double[A.length][rightHandSide.dimension()];
    }

    @Override
    public int order() {
        return 4;
    }

    @Override
    public double prepare(double time, double[] x, double[] rate) {
        rightHandSide.linearise(linear, time, x, rate);
        forced = rightHandSide.equations().timeDerivative(time, x, timeDerivative);
        return growth.at(x, rate, diagonal);
    }

    @Override
    public void attempt(double time, double[] x, double[] rate, double h, double[] next, double[] error) {
        if (!linear.factor(GAMMA * h)) {
            Arrays.fill(error, Double.NaN);
            return;
        }
        for (int s = 0; s < A.length; s++) {
            if (s == 0) {
                System.arraycopy(rate, 0, k[0], 0, x.length);
            } else {
                for (int i = 0; i < x.length; i++) {
                    next[i] = x[i] + combine(A[s], i);
                }
                rightHandSide.evaluate(time + STAGE_TIME[s] * h, next, k[s]);
            }
            for (int i = 0; forced && i < x.length; i++) {
                k[s][i] += TIME_WEIGHT[s] * h * timeDerivative[i];
            }
            for (int i = 0; i < x.length; i++) {
                k[s][i] = GAMMA * (h * k[s][i] + combine(C[s], i));
            }
            linear.solve(k[s]);
        }
        for (int i = 0; i < x.length; i++) {
            error[i] = k[A.length - 1][i];
            next[i] += error[i];
        }
    }

    private double combine(double[] weights, int i) {
        double sum = 0;
        for (int s = 0; s < weights.length; s++) {
            sum += weights[s] * k[s][i];
        }
        return sum;
    }

    @Override
    public void rateAtEnd(double end, double[] next, double[] rate) {
        rightHandSide.evaluate(end, next, rate);
    }

    @Override
    public void interpolate(double[] x, double[] next, double fraction, double[] out) {
        for (int i = 0; i < x.length; i++) {
            out[i] = x[i]
                    + fraction
                            * (next[i]
                                    - x[i]
                                    + (1 - fraction) * (combine(DENSE[0], i) + fraction * combine(DENSE[1], i)));
        }
    }
}
