package org.trophsim.integrators.internal.noise;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;

/** All the noise on a system. The integrators draw from it, and the theory takes its covariance from it. */
public record Diffusion(int dimension, List<NoiseSource> sources) {
    public boolean isEmpty() {
        return sources.isEmpty();
    }

    public Set<NoiseKind> kinds() {
        return sources.stream().flatMap(NoiseKind::of).collect(Collectors.toSet());
    }

    /** The rate 1/tau at which each coloured source forgets. */
    public DoubleStream colourRates() {
        return sources.stream().filter(NoiseSource::coloured).mapToDouble(source -> 1 / source.timescale());
    }

    /** The rate of the fastest coloured source, or zero. */
    public double fastestColourRate() {
        return colourRates().max().orElse(0);
    }

    /**
     * For each component, the sum of sigma^2 over the white, uncorrelated sources of one scaling. Such sources merge into one
     * Gaussian, which is exact in law.
     */
    public double[] plainVariance(Scaling scaling) {
        return variance(scaling, source -> source.plain() ? 1 : 0);
    }

    private double[] variance(Scaling scaling, ToDoubleFunction<NoiseSource> weight) {
        double[] variance = new double[dimension];
        for (NoiseSource source : sources) {
            double share = source.scaling() == scaling ? weight.applyAsDouble(source) : 0;
            for (int k = 0; share > 0 && k < source.components().length; k++) {
                variance[source.components()[k]] += share * source.sigma()[k] * source.sigma()[k];
            }
        }
        return variance;
    }

    /** The variance that each component gets per unit time, with each source's counted by a weight. */
    public LocalVariance localVariance(ToDoubleFunction<NoiseSource> weight) {
        return new LocalVariance(
                variance(Scaling.CONSTANT, weight), variance(Scaling.ROOT, weight), variance(Scaling.LINEAR, weight));
    }

    /** The same, averaged over an interval of the given length. */
    public LocalVariance localVarianceOver(double time) {
        return localVariance(source -> source.whiteShare(time));
    }

    /** The size of the extended state: the components, and then the memory eta of each coloured source on each of its components. */
    public int extendedDimension() {
        return dimension
                + sources.stream()
                        .filter(NoiseSource::coloured)
                        .mapToInt(source -> source.components().length)
                        .sum();
    }

    /** The Jacobian of the extended state at x, given that of the components. */
    public Matrix extendedJacobian(Matrix jacobian, double[] x) {
        Matrix extended = Matrix.zeros(extendedDimension());
        extended.setBlock(0, 0, jacobian);
        int next = dimension;
        for (NoiseSource source : sources) {
            for (int k = 0; source.coloured() && k < source.components().length; k++, next++) {
                extended.set(source.components()[k], next, source.amplitude(k, x));
                extended.set(next, next, -1 / source.timescale());
            }
        }
        return extended;
    }

    /** The covariance per unit time that the noise on the chosen components adds to the extended state at x. */
    public Matrix extendedCovariance(double[] x, IntPredicate chosen) {
        Matrix q = Matrix.zeros(extendedDimension());
        int next = dimension;
        for (NoiseSource source : sources) {
            int[] on = source.components();
            int[] where =
                    source.coloured() ? IntStream.range(next, next + on.length).toArray() : on;
            double[] gain = IntStream.range(0, on.length)
                    .mapToDouble(k -> !chosen.test(on[k])
                            ? 0
                            : source.coloured() ? 1 / source.timescale() : source.amplitude(k, x))
                    .toArray();
            for (int k = 0; k < on.length; k++) {
                for (int l = 0; l < on.length; l++) {
                    q.add(
                            where[k],
                            where[l],
                            gain[k] * gain[l] * source.correlation().between(Math.max(k, l), Math.min(k, l)));
                }
            }
            next += source.coloured() ? on.length : 0;
        }
        return q;
    }
}
