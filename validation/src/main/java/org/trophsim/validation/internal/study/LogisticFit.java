package org.trophsim.validation.internal.study;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** A logistic regression. Its standard errors allow for cases that come in related clusters, by the sandwich estimator. */
record LogisticFit(double[] coefficients, double[] standardErrors) {
    /** Predictors, the constant among them, and an outcome of zero or one. */
    record Case(double[] predictors, double outcome) {}

    /** Empty if the data do not determine the coefficients. */
    static Optional<LogisticFit> of(List<List<Case>> clusters) {
        int size = clusters.get(0).get(0).predictors.length;
        RealVector coefficients = MatrixUtils.createRealVector(new double[size]);
        for (int iteration = 0; iteration < 50 && clusters.size() > size; iteration++) {
            RealMatrix information = MatrixUtils.createRealMatrix(size, size);
            RealMatrix scatter = MatrixUtils.createRealMatrix(size, size);
            RealVector score = MatrixUtils.createRealVector(new double[size]);
            for (List<Case> cluster : clusters) {
                RealVector own = MatrixUtils.createRealVector(new double[size]);
                for (Case one : cluster) {
                    RealVector x = MatrixUtils.createRealVector(one.predictors);
                    double p = 1 / (1 + StrictMath.exp(-x.dotProduct(coefficients)));
                    own = own.combine(1, one.outcome - p, x);
                    information = information.add(x.outerProduct(x.mapMultiply(p * (1 - p))));
                }
                score = score.add(own);
                scatter = scatter.add(own.outerProduct(own));
            }
            DecompositionSolver solver = new LUDecomposition(information, 1e-9).getSolver();
            if (!solver.isNonSingular()) {
                break;
            }
            RealVector change = solver.solve(score);
            coefficients = coefficients.add(change);
            if (change.getLInfNorm() < 1e-10) {
                RealMatrix covariance = solver.getInverse()
                        .multiply(scatter)
                        .multiply(solver.getInverse())
                        .scalarMultiply(clusters.size() / (clusters.size() - 1.0));
                return Optional.of(new LogisticFit(
                        coefficients.toArray(),
                        IntStream.range(0, size)
                                .mapToDouble(i -> Math.sqrt(covariance.getEntry(i, i)))
                                .toArray()));
            }
        }
        return Optional.empty();
    }
}
