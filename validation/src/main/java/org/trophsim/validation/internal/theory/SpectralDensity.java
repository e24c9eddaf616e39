package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;

/**
 * Each population's power spectrum as a function of the angular frequency: the sum, over independent inputs b of timescale tau, of
 * |(i omega - J)^-1 b|^2 / (1 + omega^2 tau^2). It is zero where the variance is, and NaN where that is.
 */
public final class SpectralDensity {
    /** An eigenvalue of a correlation matrix below this share of the largest is rounding error. */
    private static final double RANK_RESOLUTION = 1e-14;

    /** The aliases of a coloured source that are summed on each side. Their powers fall at least as the inverse square. */
    private static final int ALIASES = 64;

    private final double[] variance;

    /** The populations that noise reaches. The others stay at rest, and so act on nothing. */
    private final int[] reached;

    /** The unit of each of those in the matrices, so that pivots are chosen among numbers of like meaning. */
    private final double[] unit;

    private final Matrix jacobian;
    private final Matrix inputs;
    private final double[] timescales;
    private final Matrix noFeedthrough;

    /** The inputs that come from named coloured sources. */
    private final BitSet held = new BitSet();

    SpectralDensity(Theory theory, double[] variance) {
        this.variance = variance;
        reached = IntStream.range(0, variance.length)
                .filter(i -> variance[i] != 0)
                .toArray();
        double least = Arrays.stream(variance).filter(v -> v > 0).min().orElse(1);
        unit = Arrays.stream(reached)
                .mapToDouble(i -> Math.scalb(1.0, Math.getExponent(variance[i] > 0 ? variance[i] : least) / 2))
                .toArray();
        int n = reached.length;
        jacobian = Matrix.from(n, n, (i, j) -> theory.jacobian().get(reached[i], reached[j]) * unit[j] / unit[i]);
        Diffusion noise = theory.scenario().noise();
        List<NoiseSource> sources = noise.allSources().toList();
        List<double[]> columns = new ArrayList<>();
        DoubleStream.Builder colours = DoubleStream.builder();
        for (int number = 0; number < sources.size(); number++) {
            NoiseSource source = sources.get(number);
            List<Diffusion.Loading> loadings = noise.loadings(number, source, theory.equilibrium());
            for (double[] shares : independentParts(source)) {
                double[] column = new double[variance.length];
                loadings.forEach(loading -> column[loading.component()] += loading.gain() * shares[loading.k()]);
                held.set(
                        columns.size(),
                        source.coloured() && number >= noise.sources().size());
                columns.add(column);
                colours.add(source.timescale());
            }
        }
        for (double[] column : noise.individual()
                .map(own -> independentParts(own, theory.equilibrium()))
                .orElse(List.of())) {
            columns.add(column);
            colours.add(0);
        }
        inputs = Matrix.from(n, columns.size(), (i, k) -> columns.get(k)[reached[i]] / unit[i]);
        noFeedthrough = Matrix.zeros(n, columns.size());
        timescales = colours.build().toArray();
    }

    /** Vectors whose outer products sum to the correlation matrix of a source's increments. */
    private static List<double[]> independentParts(NoiseSource source) {
        int count = source.components().length;
        Matrix modes =
                Matrix.from(count, count, (a, b) -> source.correlation().between(Math.max(a, b), Math.min(a, b)));
        if (!source.correlated()) {
            return List.of(modes.toArrays());
        }
        return partsOf(modes);
    }

    /** Vectors whose outer products sum to the covariance of the events. There can be far more processes than such vectors. */
    private static List<double[]> independentParts(IndividualNoise noise, double[] x) {
        Matrix covariance = Matrix.zeros(x.length);
        noise.covariance(0, x, covariance::add);
        double[] spread = Arrays.stream(covariance.diagonal()).map(Math::sqrt).toArray();
        return partsOf(Matrix.from(
                        x.length,
                        x.length,
                        (i, j) -> spread[i] > 0 && spread[j] > 0 ? covariance.get(i, j) / spread[i] / spread[j] : 0))
                .stream()
                .map(part -> IntStream.range(0, x.length)
                        .mapToDouble(i -> part[i] * spread[i])
                        .toArray())
                .toList();
    }

    /** The same for any correlation matrix, which is overwritten. */
    private static List<double[]> partsOf(Matrix modes) {
        int count = modes.rows();
        double[] values = Lapack.symmetricModes(modes);
        return IntStream.range(0, count)
                .filter(k -> values[k] > RANK_RESOLUTION * values[count - 1])
                .mapToObj(k -> Arrays.stream(modes.row(k))
                        .map(v -> v * Math.sqrt(values[k]))
                        .toArray())
                .toList();
    }

    public double[] at(double frequency) {
        return powers(
                new FrequencyResponse(jacobian, inputs, 0, frequency),
                noFeedthrough,
                Arrays.stream(timescales)
                        .map(tau -> lorentzian(frequency * tau))
                        .toArray());
    }

    /** About how many multiply-adds one frequency takes. */
    double operationsAt(double frequency) {
        return (double) new FrequencyResponse(jacobian, inputs, 0, frequency).operations();
    }

    /**
     * The spectrum of the linear system as the splitting method steps it, read after every step. It holds the bias of the step h, and
     * the aliases of all frequencies above pi / h. A step of the drift multiplies by I + h J + (h J)^2 / 2, and the noise of a
     * whole step is added in its middle. A named coloured source is instead held from one middle to the next, as a term of the drift,
     * so the half step that completes a sample passes some of it straight through.
     */
    public DoubleFunction<double[]> stepped(double h) {
        Matrix drift = jacobian.plus(h / 2, jacobian.times(jacobian));
        Matrix ofHeld = Matrix.from(inputs.rows(), inputs.columns(), (i, k) -> held.get(k) ? inputs.get(i, k) : 0);
        Matrix moved = jacobian.times(ofHeld);
        Matrix added = inputs.plus(h / 2, moved);
        Matrix once = jacobian.times(added);
        Matrix carried = added.plus(h / 2, once).plus(h * h / 8, jacobian.times(once));
        Matrix feedthrough = ofHeld.plus(h / 4, moved).scaled(h / 2);
        return frequency -> {
            double half = StrictMath.sin(frequency * h / 2);
            Map<Double, Double> byTimescale = new HashMap<>();
            return powers(
                    new FrequencyResponse(drift, carried, -2 * half * half / h, StrictMath.sin(frequency * h) / h),
                    feedthrough,
                    IntStream.range(0, timescales.length)
                            .mapToDouble(k -> held.get(k)
                                    ? ofValues(frequency, timescales[k], h)
                                    : byTimescale.computeIfAbsent(
                                            timescales[k], tau -> ofIncrements(frequency, tau, h)))
                            .toArray());
        };
    }

    /** The spectrum of the exact process, read at intervals of h. The two nearest aliases are added, and the rest fall as the inverse square. */
    public DoubleFunction<double[]> sampled(double h) {
        return frequency -> {
            double[] powers = at(frequency);
            for (double alias : new double[] {2 * Math.PI / h - frequency, 2 * Math.PI / h + frequency}) {
                double turns = alias * h / (2 * Math.PI);
                // This is the sum of (turns / (turns + k))^2 over k from 0, with an integral in place of all but its
                // first term.
                Vectors.addMultiple(powers, 1 + turns * turns / (turns + 0.5), at(alias));
            }
            return powers;
        };
    }

    /** The power of a coloured source's values at successive steps, as a share of that of white noise. */
    private static double ofValues(double frequency, double timescale, double h) {
        double lost = -StrictMath.expm1(-h / timescale);
        double half = StrictMath.sin(frequency * h / 2);
        return h / (2 * timescale) * lost * (2 - lost) / (lost * lost + 4 * (1 - lost) * half * half);
    }

    /** The power of a source's integrals over successive steps, as a share of that of white noise. */
    private static double ofIncrements(double frequency, double timescale, double h) {
        if (timescale == 0) {
            return 1;
        }
        double sum = 0;
        for (int k = -ALIASES; k <= ALIASES; k++) {
            double angle = frequency * h / 2 + Math.PI * k;
            double sinc = angle == 0 ? 1 : StrictMath.sin(frequency * h / 2) / angle;
            sum += sinc * sinc * lorentzian(2 * angle / h * timescale);
        }
        return sum;
    }

    private static double lorentzian(double x) {
        return 1 / (1 + x * x);
    }

    private double[] powers(FrequencyResponse response, Matrix feedthrough, double[] ofInputs) {
        double[] powers = new double[variance.length];
        for (int i = 0; i < reached.length; i++) {
            powers[reached[i]] = variance[reached[i]] > 0
                    ? response.power(i, feedthrough, ofInputs) * unit[i] * unit[i]
                    : Double.NaN;
        }
        return powers;
    }
}
