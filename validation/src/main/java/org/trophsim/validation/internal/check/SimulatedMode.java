package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;

/**
 * The leading eigenvalue, measured in time: the nonlinear model is pushed along the right eigenvector, both ways, and the
 * response is projected on the left one. The norm of a random pulse would mix in the other modes.
 */
public record SimulatedMode(
        double predictedReal, double predictedImaginary, double observedReal, double observedImaginary) {
    private static final double PUSH = 1e-4;

    public static SimulatedMode run(Equations equations, double[] equilibrium) {
        Lapack.Mode mode = Lapack.leadingMode(equations.denseJacobian(0, equilibrium));
        int n = equilibrium.length;
        double time = 1 / Math.hypot(mode.real(), mode.imaginary());
        double size = PUSH
                / IntStream.range(0, n)
                        .mapToDouble(i -> Math.abs(mode.rightReal()[i]) / equilibrium[i])
                        .max()
                        .orElseThrow();
        double[] response = new double[n];
        for (int sign : new int[] {1, -1}) {
            double[] start = IntStream.range(0, n)
                    .mapToDouble(i -> equilibrium[i] + sign * size * mode.rightReal()[i])
                    .toArray();
            OdeSolver solver = new OdeSolver(
                    new RightHandSide(equations, true),
                    OdeSolver.Strategy.IMPLICIT,
                    new Tolerances(1e-11, 1e-300),
                    start,
                    time);
            solver.advanceTo(time);
            Arrays.setAll(response, i -> response[i] + sign * solver.state()[i] / (2 * size));
        }
        double[] before = project(mode, mode.rightReal());
        double[] after = project(mode, response);
        return new SimulatedMode(
                mode.real(),
                mode.imaginary(),
                StrictMath.log(Math.hypot(after[0], after[1]) / Math.hypot(before[0], before[1])) / time,
                StrictMath.atan2(
                                after[1] * before[0] - after[0] * before[1],
                                after[0] * before[0] + after[1] * before[1])
                        / time);
    }

    private static double[] project(Lapack.Mode mode, double[] x) {
        return new double[] {
            IntStream.range(0, x.length)
                    .mapToDouble(i -> mode.leftReal()[i] * x[i])
                    .sum(),
            -IntStream.range(0, x.length)
                    .mapToDouble(i -> mode.leftImaginary()[i] * x[i])
                    .sum()
        };
    }

    /** Relative to the eigenvalue's modulus. */
    public double error() {
        return Math.hypot(observedReal - predictedReal, observedImaginary - predictedImaginary)
                / Math.hypot(predictedReal, predictedImaginary);
    }
}
