package org.trophsim.simulator.internal.models;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.LaneFunction;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.LaneMatrix;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/**
 * The drift of {@link Generalized} on a block. Parameters are repeated in every lane, so that apart from three sparse
 * products it is loops over adjacent values, simple enough for the compiler to vectorise.
 */
final class GeneralizedLanes implements LaneFunction {
    private final Kernel kernel;
    private final LaneMatrix chi;
    private final LaneMatrix predation;
    private final LaneMatrix moves;
    private final double[] alpha;
    private final double[] phi;
    private final double[] psi;
    private final double[] halfGamma;
    private final double[] production;
    private final double[] linearLoss;
    private final double[] quadraticLoss;
    private final double[] food;
    private final double[] feeding;

    GeneralizedLanes(Generalized.Parameters p, Dispersal dispersal, Kernel kernel, int width) {
        this.kernel = kernel;
        int n = p.alpha().length;
        Function<IntToDoubleFunction, double[]> lanes =
                value -> Lanes.of(IntStream.range(0, n).mapToDouble(value).toArray(), width)
                        .data();
        SparseMatrix.Builder losses = new SparseMatrix.Builder(n);
        p.beta()
                .forEach((prey, predator, share) ->
                        losses.add(prey, predator, -p.alpha()[prey] * p.sigma()[prey] * share));
        chi = LaneMatrix.of(p.chi(), width);
        predation = LaneMatrix.of(losses.build(), width);
        moves = LaneMatrix.of(dispersal.rates(), width);
        alpha = lanes.apply(i -> p.alpha()[i]);
        phi = lanes.apply(i -> p.phi()[i]);
        psi = lanes.apply(i -> p.psi()[i]);
        halfGamma = lanes.apply(i -> p.gamma()[i] / 2);
        production = lanes.apply(i -> p.chi().rowNorm(i) == 0 ? p.alpha()[i] : 0);
        linearLoss = lanes.apply(i -> p.alpha()[i] * (1 - p.sigma()[i]) * (2 - p.mu()[i]) - dispersal.imbalance(i));
        quadraticLoss = lanes.apply(i -> p.alpha()[i] * (1 - p.sigma()[i]) * (p.mu()[i] - 1));
        food = lanes.apply(i -> 0);
        feeding = lanes.apply(i -> 0);
    }

    @Override
    public void evaluate(double time, Lanes x, Lanes rate) {
        double[] b = x.data();
        double[] out = rate.data();
        Arrays.fill(food, 0);
        kernel.addProduct(chi, b, food);
        feed(b, food, halfGamma, psi, feeding, x.end());
        grow(b, production, phi, linearLoss, quadraticLoss, out, x.end());
        kernel.addProduct(predation, feeding, out);
        total(b, alpha, food, feeding, out, x.end());
        kernel.addDifferences(moves, b, out);
    }

    private static void feed(double[] b, double[] c, double[] half, double[] psi, double[] u, int end) {
        for (int k = Lanes.ORIGIN; k < end; k++) {
            u[k] = c[k] * b[k] / ((half[k] + (1 - half[k]) * c[k] * c[k]) * (psi[k] + (1 - psi[k]) * b[k]));
        }
    }

    /** Per capita, before predation. */
    private static void grow(
            double[] b, double[] production, double[] phi, double[] linear, double[] quadratic, double[] out, int end) {
        for (int k = Lanes.ORIGIN; k < end; k++) {
            out[k] = production[k] / (phi[k] + (1 - phi[k]) * b[k]) - linear[k] - quadratic[k] * b[k];
        }
    }

    private static void total(double[] b, double[] alpha, double[] c, double[] u, double[] out, int end) {
        for (int k = Lanes.ORIGIN; k < end; k++) {
            out[k] = b[k] * out[k] + alpha[k] * c[k] * u[k];
        }
    }
}
