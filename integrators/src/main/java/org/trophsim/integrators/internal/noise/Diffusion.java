package org.trophsim.integrators.internal.noise;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;

/** All the noise on a system. The integrators draw from it, and the theory takes its covariance from it. */
public record Diffusion(
        int dimension, List<NoiseSource> sources, Optional<NamedNoise> named, Optional<IndividualNoise> individual) {
    public Diffusion(int dimension, List<NoiseSource> sources) {
        this(dimension, sources, Optional.empty(), Optional.empty());
    }

    public boolean isEmpty() {
        return sources.isEmpty() && named.isEmpty() && individual.isEmpty();
    }

    /** The same with other built-in sources. */
    public Diffusion withSources(List<NoiseSource> others) {
        return new Diffusion(dimension, others, named, individual);
    }

    /** The same with its individual noise changed, if it has any. */
    public Diffusion withIndividual(UnaryOperator<IndividualNoise> change) {
        return new Diffusion(dimension, sources, named, individual.map(change));
    }

    /** The same with every standard deviation multiplied by a factor. */
    public Diffusion scaled(double factor) {
        return new Diffusion(
                dimension,
                sources.stream().map(source -> source.scaled(factor)).toList(),
                named.map(noise -> noise.scaled(factor)),
                individual.map(noise -> noise.scaled(factor)));
    }

    /** Named and individual noise count as correlated, since they may act on several components at once. */
    public Set<NoiseKind> kinds() {
        return Stream.of(
                        sources.stream().flatMap(NoiseKind::of),
                        named.stream().flatMap(noise -> Stream.of(NoiseKind.NAMED, NoiseKind.CORRELATED)),
                        named.stream().filter(NamedNoise::anyWhite).map(noise -> NoiseKind.NAMED_WHITE),
                        individual.stream().flatMap(noise -> Stream.of(NoiseKind.INDIVIDUAL, NoiseKind.CORRELATED)))
                .flatMap(kinds -> kinds)
                .collect(Collectors.toSet());
    }

    /** The built-in sources, and then the named ones. */
    public Stream<NoiseSource> allSources() {
        return Stream.concat(sources.stream(), named.stream().flatMap(noise -> noise.sources().stream()));
    }

    /** The rate 1/tau at which each coloured source forgets. */
    public DoubleStream colourRates() {
        return allSources().filter(NoiseSource::coloured).mapToDouble(source -> 1 / source.timescale());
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
                + allSources()
                        .filter(NoiseSource::coloured)
                        .mapToInt(source -> source.components().length)
                        .sum();
    }

    /** To first order, a source's k-th increment moves one component by a multiple of itself. */
    public record Loading(int k, int component, double gain) {}

    /** The loadings at x of the source that has this number among {@link #allSources}, in the order of its increments. */
    public List<Loading> loadings(int number, NoiseSource source, double[] x) {
        int count = source.components().length;
        if (number < sources.size()) {
            return IntStream.range(0, count)
                    .mapToObj(k -> new Loading(k, source.components()[k], source.amplitude(k, x)))
                    .toList();
        }
        NamedNoise noise = named.orElseThrow();
        double[] gain = noise.gain(source, 0, x);
        int variables = dimension / noise.patches();
        return IntStream.range(0, count * variables)
                .mapToObj(entry -> {
                    int k = entry / variables;
                    int component = noise.patchOf(source, k) * variables + entry % variables;
                    return new Loading(k, component, source.sigma()[k] * gain[component]);
                })
                .filter(loading -> loading.gain != 0)
                .toList();
    }

    /** The Jacobian of the extended state at x, given that of the components. */
    public Matrix extendedJacobian(Matrix jacobian, double[] x) {
        Matrix extended = Matrix.zeros(extendedDimension());
        extended.setBlock(0, 0, jacobian);
        List<NoiseSource> all = allSources().toList();
        int next = dimension;
        for (int number = 0; number < all.size(); number++) {
            NoiseSource source = all.get(number);
            if (source.coloured()) {
                for (Loading loading : loadings(number, source, x)) {
                    extended.set(loading.component, next + loading.k, loading.gain);
                }
                for (int k = 0; k < source.components().length; k++, next++) {
                    extended.set(next, next, -1 / source.timescale());
                }
            }
        }
        return extended;
    }

    /** The covariance per unit time that the noise on the chosen components adds to the extended state at x. */
    public Matrix extendedCovariance(double[] x, IntPredicate chosen) {
        Matrix q = Matrix.zeros(extendedDimension());
        List<NoiseSource> all = allSources().toList();
        int next = dimension;
        for (int number = 0; number < all.size(); number++) {
            NoiseSource source = all.get(number);
            int memory = next;
            List<Loading> driven = loadings(number, source, x).stream()
                    .filter(loading -> chosen.test(loading.component))
                    .map(loading -> source.coloured()
                            ? new Loading(loading.k, memory + loading.k, 1 / source.timescale())
                            : loading)
                    .distinct()
                    .toList();
            for (Loading a : driven) {
                for (Loading b : driven) {
                    q.add(
                            a.component,
                            b.component,
                            a.gain * b.gain * source.correlation().between(Math.max(a.k, b.k), Math.min(a.k, b.k)));
                }
            }
            next += source.coloured() ? source.components().length : 0;
        }
        individual.ifPresent(noise ->
                noise.covariance(0, x, (i, j, value) -> q.add(i, j, chosen.test(i) && chosen.test(j) ? value : 0)));
        return q;
    }
}
