package org.trophsim.integrators.internal.equations;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.trophsim.integrators.internal.linalg.Fma;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * The linear movement M x between patches, that conserves the total: each column of M sums to zero. It is evaluated as rates times
 * differences, plus an imbalance that is exactly zero where rates are symmetric.
 */
public final class Dispersal {
    private final SparseMatrix rates;
    private final double[] outflow;
    private final double[] imbalance;

    /** Entry (i, j), off the diagonal, is the rate at which j flows into i. */
    public Dispersal(SparseMatrix rates) {
        this.rates = rates;
        SparseMatrix reverse = rates.transposed();
        outflow = IntStream.range(0, rates.size()).mapToDouble(reverse::rowNorm).toArray();
        imbalance = IntStream.range(0, rates.size())
                .mapToDouble(i -> rates.rowNorm(i) - outflow[i])
                .toArray();
    }

    public static Dispersal none(int size) {
        return new Dispersal(SparseMatrix.empty(size));
    }

    /** M without its diagonal. */
    public SparseMatrix rates() {
        return rates;
    }

    /** The rate at which a component flows out: minus the diagonal of M. */
    public double outflow(int i) {
        return outflow[i];
    }

    /** The sum of row i of M, to be added to the component's own growth rate. */
    public double imbalance(int i) {
        return imbalance[i];
    }

    /** Returns {@code initial} plus the sum of M_ij (x_j - x_i). */
    public double addDifferences(int i, double[] x, double initial) {
        double sum = initial;
        for (int k = rates.start()[i]; k < rates.start()[i + 1]; k++) {
            sum = Fma.of(x[rates.column()[k]] - x[i], rates.value()[k], sum);
        }
        return sum;
    }

    /** The largest number that divides the size and the distance of every move. On a landscape it is the number of species. */
    public int stride() {
        int stride = rates.entries() == 0 ? 1 : rates.size();
        for (int i = 0; i < outflow.length; i++) {
            for (int k = rates.start()[i]; k < rates.start()[i + 1]; k++) {
                int distance = Math.abs(rates.column()[k] - i);
                stride = distance % stride == 0 ? stride : ArithmeticUtils.gcd(stride, distance);
            }
        }
        return stride;
    }

    /** Reports every entry of M. */
    public void forEach(JacobianEntries entries) {
        rates.forEach(entries);
        for (int i = 0; i < outflow.length; i++) {
            entries.add(i, i, -outflow[i]);
        }
    }
}
