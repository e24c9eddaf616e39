package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.CentralDifferences;
import org.trophsim.integrators.internal.equations.DenseLinearisation;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.OuterEigenvalues;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.internal.sparse.EigenvalueSearch;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Numbers;

/** How fast a model is at one state. Populations that are absent and that nothing feeds do not count. */
final class Rates {
    /** Up to this size the whole spectrum costs well under a second. */
    static final int FULL_SPECTRUM = 600;

    private static final int CAREFUL_ITERATIONS = 60;
    private static final int ROUGH_ITERATIONS = 12;

    /** Formulas of so many operations take longer to differentiate than a short run takes. */
    private static final double LONG_FORMULAS = 200;

    private Rates() {}

    /** Estimates of the rim of a large model's spectrum, which show the oscillations that {@link #at} leaves out. */
    static Spectrum withOscillations(Equations equations, double time, double[] x) {
        SparseMatrix jacobian = amongThePresent(equations, time, x);
        return OuterEigenvalues.of(jacobian, radius(jacobian, CAREFUL_ITERATIONS));
    }

    /** Rough eigenvalues of a large model from every timescale, by sparse factorisations. The radius is among them. */
    static Spectrum surveyed(Equations equations, double time, double[] x) {
        SparseMatrix jacobian = amongThePresent(equations, time, x);
        Spectrum seen = new EigenvalueSearch(jacobian, equations.elimination(), equations.units(x)).survey();
        return seen.withDecaying(DoubleStream.of(radius(jacobian, CAREFUL_ITERATIONS)));
    }

    /** A quick estimate of the spectral radius among the populations that are present. */
    static double fastest(Equations equations, double time, double[] x) {
        return radius(amongThePresent(equations, time, x), ROUGH_ITERATIONS);
    }

    private static SparseMatrix amongThePresent(Equations equations, double time, double[] x) {
        return equations
                .sparseJacobian(time, x)
                .map((i, j, value) ->
                        (x[i] > 0 || equations.signed(i)) && (x[j] > 0 || equations.signed(j)) ? value : 0);
    }

    /** The spectrum; for a large model, only its radius, as one decaying mode. */
    static Spectrum at(Equations equations, double time, double[] x) {
        if (!Double.isFinite(bound(equations, time, x))) {
            throw new InputException(
                    "The model's Jacobian is not finite at the start.",
                    "Check the parameters and the starting biomass.");
        }
        if (x.length > FULL_SPECTRUM) {
            return new Spectrum(
                    new double[] {-radius(equations.sparseJacobian(time, x), CAREFUL_ITERATIONS)}, new double[1]);
        }
        double[] rate = new double[x.length];
        equations.drift(time, x, rate);
        DenseLinearisation linear = new DenseLinearisation(equations, true);
        linear.update(time, x, rate);
        int[] live = IntStream.range(0, x.length)
                .filter(i ->
                        x[i] > 0 || equations.signed(i) || linear.jacobian().get(i, i) != 0)
                .toArray();
        return Spectrum.estimate(linear.jacobian().select(live));
    }

    /**
     * The spectral radius from differences of the drift, among the populations that are present, as one decaying mode. For long formulas
     * that is far quicker than deriving their Jacobian, which an explicit run never needs.
     */
    static Optional<Spectrum> radiusFromDifferences(Equations equations, double[] x) {
        if (!equations.typed() || x.length > FULL_SPECTRUM || equations.coefficients() < LONG_FORMULAS) {
            return Optional.empty();
        }
        double[] units = equations.units(x);
        SparseMatrix.Builder entries = new SparseMatrix.Builder(x.length);
        CentralDifferences.jacobian(
                equations, 0, x, (i, j, slope) -> entries.add(i, j, units[i] > 0 && units[j] > 0 ? slope : 0));
        double radius = radius(entries.build(), CAREFUL_ITERATIONS);
        return Double.isFinite(radius)
                ? Optional.of(new Spectrum(new double[] {-radius}, new double[1]))
                : Optional.empty();
    }

    static String inWords(double slowest, double fastest) {
        return fastest == 0
                ? "no rate depends on the state at the start"
                : slowest >= fastest
                        ? "the fastest rate is " + Numbers.brief(fastest)
                        : "rates run from " + Numbers.brief(slowest) + " to " + Numbers.brief(fastest);
    }

    /** Gershgorin's bound on the spectral radius. */
    static double bound(Equations equations, double time, double[] x) {
        double[] sums = new double[x.length];
        equations.jacobian(time, x, (i, j, value) -> sums[i] += Math.abs(value));
        return Arrays.stream(sums).reduce(0, Math::max);
    }

    /** Power iteration, averaging the growth over the later half so that a complex pair does no harm. */
    private static double radius(SparseMatrix jacobian, int iterations) {
        double[] v = new SplittableRandom(1).doubles(jacobian.size(), -1, 1).toArray();
        double logGrowth = 0;
        for (int iteration = -iterations; iteration < iterations; iteration++) {
            v = jacobian.times(v);
            double length = Vectors.normalise(v);
            if (length == 0) {
                return 0;
            }
            logGrowth += iteration < 0 ? 0 : StrictMath.log(length);
        }
        return StrictMath.exp(logGrowth / iterations);
    }
}
