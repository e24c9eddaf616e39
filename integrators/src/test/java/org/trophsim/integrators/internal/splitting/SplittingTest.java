package org.trophsim.integrators.internal.splitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.LotkaVolterra;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.LocalVariance;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.sde.Stepper;

/** The parts of the splitting method, each against its closed form. */
class SplittingTest {
    private static final double Z = 4;
    private static final int WIDTH = 32;
    private static final int PATHS = WIDTH * 5000;

    private static LotkaVolterra model(int size, double growth, double crowding) {
        return new LotkaVolterra(
                DoubleStream.generate(() -> growth).limit(size).toArray(),
                SparseMatrix.of(Matrix.from(size, size, (i, j) -> i == j ? -crowding : 0)),
                Dispersal.none(size));
    }

    private static Block block(Equations equations, NoiseSource... sources) {
        return Block.of(StochasticSystem.of(equations, List.of(sources)), 1, 0, WIDTH, Kernels.fastest());
    }

    private static NoiseSource pair(Scaling scaling, double correlation, double timescale) {
        return new NoiseSource(
                scaling, new int[] {0, 1}, new double[] {1, 1}, new Correlation.Uniform(correlation), timescale);
    }

    /** Where two populations without a drift are after some steps. Coloured noise needs a new block for each set of paths. */
    private static double[][] ends(NoiseSource source, double start, double step, int steps, int paths) {
        double[][] ends = new double[2][paths];
        StochasticSystem system = StochasticSystem.of(model(2, 0, 0), List.of(source));
        Stepper stepper = null;
        for (int path = 0; path < paths; path += WIDTH) {
            if (stepper == null || source.coloured()) {
                stepper = new Splitting(Block.of(system, 1, path, WIDTH, Kernels.fastest()), new double[2], step);
            }
            stepper.state().setAll(new double[] {start, start});
            stepper.advance(0, steps);
            Lanes sample = stepper.sample();
            System.arraycopy(sample.data(), sample.index(0), ends[0], path, WIDTH);
            System.arraycopy(sample.data(), sample.index(1), ends[1], path, WIDTH);
        }
        return ends;
    }

    private static void assertExpectation(double[] values, DoubleUnaryOperator function, double expected) {
        double[] mapped = Arrays.stream(values).map(function).toArray();
        // An event too rare to have been seen has no scatter, so the bound allows for a few of them.
        assertThat(StatUtils.mean(mapped))
                .isCloseTo(
                        expected,
                        within(Z * Math.sqrt(StatUtils.variance(mapped) / mapped.length) + Z / mapped.length));
    }

    /** With sigma^2 h/2 = 1, the formula for large populations takes over at 43. */
    @ParameterizedTest
    @CsvSource({"0.01, 0", "1, 0", "8, 0", "42, 0", "44, 0", "400, 0", "0.01, 0.7", "1, 0.7", "42, -0.5", "44, 0.7"})
    void oneStepOfDemographicNoiseFollowsFellersLaw(double start, double correlation) {
        double[] x = ends(pair(Scaling.ROOT, correlation, 0), start, 2, 1, correlation == 0 ? PATHS : PATHS / 4)[1];
        assertThat(StatUtils.min(x)).isNotNegative();
        assertExpectation(x, v -> v == 0 ? 1 : 0, Math.exp(-start));
        assertExpectation(x, v -> v, start);
        assertExpectation(x, v -> Math.pow(v - start, 2), 2 * start);
        assertExpectation(x, v -> Math.pow(v - start, 3), 6 * start);
    }

    @ParameterizedTest
    @EnumSource(Scaling.class)
    void perfectlyCorrelatedPopulationsStayTogetherDownToZero(Scaling scaling) {
        double[][] x = ends(pair(scaling, 1, scaling == Scaling.CONSTANT ? 0.3 : 0), 1, 0.05, 60, 10 * WIDTH);
        assertThat(StatUtils.variance(x[0])).isGreaterThan(0.1);
        assertThat(x[1]).containsExactly(x[0], within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1, 9.9, 10.1})
    void exogenousNoiseIsBrownianMotionStoppedAtZero(double start) {
        double[] x = ends(pair(Scaling.CONSTANT, 0, 0), start, 1, 4, PATHS)[0];
        assertExpectation(x, v -> v, start);
        assertExpectation(x, v -> v == 0 ? 1 : 0, Erf.erfc(start / Math.sqrt(2 * 4)));
    }

    @Test
    void environmentalNoiseIsLogNormalAtAnyStep() {
        double[][] x = ends(pair(Scaling.LINEAR, -0.6, 0), 1, 9, 1, PATHS);
        assertExpectation(x[0], Math::log, -4.5);
        assertExpectation(x[0], v -> Math.pow(Math.log(v) + 4.5, 2), 9);
        assertExpectation(
                IntStream.range(0, PATHS)
                        .mapToDouble(k -> (Math.log(x[0][k]) + 4.5) * (Math.log(x[1][k]) + 4.5))
                        .toArray(),
                v -> v,
                -0.6 * 9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0.1, 1, 30, 1e6})
    void colouredNoiseHasItsExactIntegralAtAnyRatioOfStepToTimescale(double tau) {
        double variance = 3 + tau * Math.expm1(-3 / tau);
        double[] linear = ends(pair(Scaling.LINEAR, 0.5, tau), 1, 1, 3, PATHS / 8)[0];
        assertExpectation(linear, v -> Math.log(v) / Math.sqrt(variance), 0);
        assertExpectation(linear, v -> Math.pow(Math.log(v), 2) / variance, 1);
        assertExpectation(
                ends(pair(Scaling.ROOT, 0, tau), 25, 1, 3, PATHS / 8)[1],
                v -> Math.pow(2 * (Math.sqrt(v) - 5), 2) / variance,
                1);
    }

    @Test
    void theExponentialIsGoodToRoundingOnBothKernels() {
        Lanes z = Lanes.of(
                new Random(1).doubles(999, -30, 30).map(v -> v * Math.abs(v)).toArray(), 1);
        Lanes ones = Lanes.of(DoubleStream.generate(() -> 1).limit(z.rows()).toArray(), 1);
        double[] scalar = ones.data().clone();
        double[] vector = ones.data().clone();
        Kernel.SCALAR.splitting().linearNoise(ones.data(), 1, 0, z.data(), 0, scalar, Lanes.ORIGIN, z.end());
        Kernels.fastest().splitting().linearNoise(ones.data(), 1, 0, z.data(), 0, vector, Lanes.ORIGIN, z.end());
        assertThat(vector).containsExactly(scalar);
        for (int k = Lanes.ORIGIN; k < z.end(); k++) {
            assertThat(scalar[k] / Math.exp(Math.max(-700, Math.min(700, z.data()[k]))))
                    .isCloseTo(1, within(5e-16));
        }
    }

    @Test
    void aLaneFarFromTheUsualStatesTakesSubStepsAndLeavesTheOthersAlone() {
        Stepper shocked = new Splitting(block(model(1, 1, 1)), new double[] {0.9}, 0.01);
        Stepper calm = new Splitting(block(model(1, 1, 1)), new double[] {0.9}, 0.01);
        shocked.state().set(0, 31, 1e12);
        shocked.advance(0, 100);
        calm.advance(0, 100);
        assertThat(shocked.sample().get(0, 31)).isCloseTo(1 / (1 - Math.exp(-1)), withinPercentage(0.5));
        assertThat(shocked.sample().get(0, 30)).isEqualTo(calm.sample().get(0, 30));
        assertThat(shocked.floored(31)).isEqualTo(Floored.NEVER);
    }

    /** A Brownian motion with drift first reaches a level at an inverse Gaussian time, which one step must reproduce. */
    @ParameterizedTest
    @ValueSource(doubles = {-1.5, 0, 0.5})
    void aBridgeGivesTheFirstPassageTimesOfBrownianMotion(double drift) {
        Bridge bridge = new Bridge(block(model(1, 0, 0), NoiseSource.white(Scaling.LINEAR, 1, 0)), 1);
        Random random = new Random(1);
        double[] times = DoubleStream.generate(() ->
                        bridge.crossing(0, 0, Math.E, Math.exp(1 + 2 * drift + Math.sqrt(2) * random.nextGaussian()), 2)
                                        .orElse(Double.POSITIVE_INFINITY)
                                * 2)
                .limit(PATHS)
                .toArray();
        NormalDistribution normal = new NormalDistribution();
        for (double t : new double[] {0.2, 0.7, 2}) {
            assertExpectation(
                    times,
                    v -> v <= t ? 1 : 0,
                    normal.cumulativeProbability((-1 - drift * t) / Math.sqrt(t))
                            + Math.exp(-2 * drift) * normal.cumulativeProbability((-1 + drift * t) / Math.sqrt(t)));
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 0", "0, 2, 0", "0, 0, 2", "1, 3, 0.5", "1, 1e-9, 1e-18"})
    void theDistanceOnTheScaleOfTheNoiseIsTheIntegralOfOneOverItsSize(double constant, double root, double linear) {
        LocalVariance noise = new LocalVariance(new double[] {constant}, new double[] {root}, new double[] {linear});
        double integral = new SimpsonIntegrator(1e-11, 0, 3, 30)
                .integrate(1 << 20, x -> 1 / Math.sqrt(constant + root * x + linear * x * x), 0.3, 2);
        assertThat(noise.distance(0, 0.3, 2)).isCloseTo(integral, within(1e-9));
        assertThat(noise.above(0, 0.3, integral)).isCloseTo(2, within(1e-8));
    }

    @Test
    void stepsAllocateNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        List<NoiseSource> noise = List.of(NoiseSource.white(Scaling.ROOT, 0.3, 0), pair(Scaling.LINEAR, 0.5, 2));
        Stepper stepper = new Splitting(
                Block.of(StochasticSystem.of(model(2, 1, 1), noise), 1, 0, 8, Kernel.SCALAR),
                new double[] {1, 1},
                0.01);
        stepper.advance(0, 10);
        long before = threads.getCurrentThreadAllocatedBytes();
        stepper.advance(10, 100_000);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .as("bytes in 100,000 steps")
                .isLessThan(50_000);
    }
}
