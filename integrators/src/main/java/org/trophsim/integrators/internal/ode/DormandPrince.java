package org.trophsim.integrators.internal.ode;

/**
 * The explicit Runge-Kutta pair of order 5(4), at six drifts per step, with dense output of order 4.
 * Dormand and Prince (1980), doi:10.1016/0771-050X(80)90013-3.
 */
public final class DormandPrince implements EmbeddedMethod {
    private static final double A21 = 1.0 / 5;
    private static final double A31 = 3.0 / 40;
    private static final double A32 = 9.0 / 40;
    private static final double A41 = 44.0 / 45;
    private static final double A42 = -56.0 / 15;
    private static final double A43 = 32.0 / 9;
    private static final double A51 = 19372.0 / 6561;
    private static final double A52 = -25360.0 / 2187;
    private static final double A53 = 64448.0 / 6561;
    private static final double A54 = -212.0 / 729;
    private static final double A61 = 9017.0 / 3168;
    private static final double A62 = -355.0 / 33;
    private static final double A63 = 46732.0 / 5247;
    private static final double A64 = 49.0 / 176;
    private static final double A65 = -5103.0 / 18656;
    private static final double B1 = 35.0 / 384;
    private static final double B3 = 500.0 / 1113;
    private static final double B4 = 125.0 / 192;
    private static final double B5 = -2187.0 / 6784;
    private static final double B6 = 11.0 / 84;
    private static final double E1 = 71.0 / 57600;
    private static final double E3 = -71.0 / 16695;
    private static final double E4 = 71.0 / 1920;
    private static final double E5 = -17253.0 / 339200;
    private static final double E6 = 22.0 / 525;
    private static final double E7 = -1.0 / 40;
    private static final double D1 = -12715105075.0 / 11282082432.0;
    private static final double D3 = 87487479700.0 / 32700410799.0;
    private static final double D4 = -10690763975.0 / 1880347072.0;
    private static final double D5 = 701980252875.0 / 199316789632.0;
    private static final double D6 = -1453857185.0 / 822651844.0;
    private static final double D7 = 69997945.0 / 29380423.0;

    /** The stability region ends near h |lambda| = 3.3. */
    private static final double NEAR_INSTABILITY = 2.5;

    private final RightHandSide rightHandSide;
    private final double[][] k;
    private final double[] stage;
    private double step;

    public DormandPrince(RightHandSide rightHandSide) {
        this.rightHandSide = rightHandSide;
        k = new double[7][rightHandSide.dimension()];
        stage = new double[rightHandSide.dimension()];
    }

    @Override
    public int order() {
        return 5;
    }

    @Override
    public void attempt(double time, double[] x, double[] rate, double h, double[] next, double[] error) {
        step = h;
        System.arraycopy(rate, 0, k[0], 0, x.length);
        rightHandSide.evaluate(time + h / 5, second(x, h, k[0]), k[1]);
        rightHandSide.evaluate(time + 3 * h / 10, third(x, h, k[0], k[1]), k[2]);
        rightHandSide.evaluate(time + 4 * h / 5, fourth(x, h, k[0], k[1], k[2]), k[3]);
        rightHandSide.evaluate(time + 8 * h / 9, fifth(x, h, k[0], k[1], k[2], k[3]), k[4]);
        rightHandSide.evaluate(time + h, sixth(x, h, k[0], k[1], k[2], k[3], k[4]), k[5]);
        writeSolution(x, h, next);
        rightHandSide.evaluate(time + h, next, k[6]);
        writeError(h, error);
    }

    // Each loop has a method of its own. In one method, the compiler would compile all of them again for each.
    private double[] second(double[] x, double h, double[] k1) {
        for (int i = 0; i < x.length; i++) {
            stage[i] = x[i] + h * (A21 * k1[i]);
        }
        return stage;
    }

    private double[] third(double[] x, double h, double[] k1, double[] k2) {
        for (int i = 0; i < x.length; i++) {
            stage[i] = x[i] + h * (A31 * k1[i] + A32 * k2[i]);
        }
        return stage;
    }

    private double[] fourth(double[] x, double h, double[] k1, double[] k2, double[] k3) {
        for (int i = 0; i < x.length; i++) {
            stage[i] = x[i] + h * (A41 * k1[i] + A42 * k2[i] + A43 * k3[i]);
        }
        return stage;
    }

    private double[] fifth(double[] x, double h, double[] k1, double[] k2, double[] k3, double[] k4) {
        for (int i = 0; i < x.length; i++) {
            stage[i] = x[i] + h * (A51 * k1[i] + A52 * k2[i] + A53 * k3[i] + A54 * k4[i]);
        }
        return stage;
    }

    private double[] sixth(double[] x, double h, double[] k1, double[] k2, double[] k3, double[] k4, double[] k5) {
        for (int i = 0; i < x.length; i++) {
            stage[i] = x[i] + h * (A61 * k1[i] + A62 * k2[i] + A63 * k3[i] + A64 * k4[i] + A65 * k5[i]);
        }
        return stage;
    }

    private void writeSolution(double[] x, double h, double[] next) {
        double[] k1 = k[0];
        double[] k3 = k[2];
        double[] k4 = k[3];
        double[] k5 = k[4];
        double[] k6 = k[5];
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i] + h * (B1 * k1[i] + B3 * k3[i] + B4 * k4[i] + B5 * k5[i] + B6 * k6[i]);
        }
    }

    private void writeError(double h, double[] error) {
        double[] k1 = k[0];
        double[] k3 = k[2];
        double[] k4 = k[3];
        double[] k5 = k[4];
        double[] k6 = k[5];
        double[] k7 = k[6];
        for (int i = 0; i < error.length; i++) {
            error[i] = h * (E1 * k1[i] + E3 * k3[i] + E4 * k4[i] + E5 * k5[i] + E6 * k6[i] + E7 * k7[i]);
        }
    }

    @Override
    public void rateAtEnd(double end, double[] next, double[] rate) {
        System.arraycopy(k[6], 0, rate, 0, rate.length);
    }

    @Override
    public void interpolate(double[] x, double[] next, double fraction, double[] out) {
        double rest = 1 - fraction;
        for (int i = 0; i < x.length; i++) {
            double change = next[i] - x[i];
            double startBend = step * k[0][i] - change;
            double endBend = change - step * k[6][i] - startBend;
            double quartic =
                    step * (D1 * k[0][i] + D3 * k[2][i] + D4 * k[3][i] + D5 * k[4][i] + D6 * k[5][i] + D7 * k[6][i]);
            out[i] = x[i] + fraction * (change + rest * (startBend + fraction * (endBend + rest * quartic)));
        }
    }

    /** The last two stages lie at the same time, so their difference quotient estimates the dominant eigenvalue. */
    @Override
    public boolean heldBack(double[] next) {
        double rates = 0;
        double states = 0;
        for (int i = 0; i < next.length; i++) {
            rates += Math.abs(k[6][i] - k[5][i]);
            states += Math.abs(next[i] - stage[i]);
        }
        return step * rates > NEAR_INSTABILITY * states;
    }
}
