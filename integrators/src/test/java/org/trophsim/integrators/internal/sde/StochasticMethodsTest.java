package org.trophsim.integrators.internal.sde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.LotkaVolterra;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.integrators.internal.random.Gaussians;
import org.trophsim.integrators.internal.random.Purpose;

class StochasticMethodsTest {
    private static final double Z = 4;

    private static LotkaVolterra single(double growth, double crowding) {
        return new LotkaVolterra(
                new double[] {growth}, SparseMatrix.of(Matrix.of(new double[] {-crowding})), Dispersal.none(1));
    }

    private static Block block(Equations equations, List<NoiseSource> noise, int index) {
        return Block.of(StochasticSystem.of(equations, noise), 1, 32L * index, 32, Kernels.fastest());
    }

    private static SummaryStatistics endpoints(int blocks, IntFunction<Stepper> start, long steps) {
        SummaryStatistics statistics = new SummaryStatistics();
        for (int index = 0; index < blocks; index++) {
            Stepper stepper = start.apply(index);
            stepper.advance(0, steps);
            for (int lane = 0; lane < 32; lane++) {
                statistics.addValue(stepper.state().get(0, lane));
            }
        }
        return statistics;
    }

    /** The slope of log error on log step, against the order, within the slope's own standard error and a bias allowed. */
    private static void assertOrder(
            IntFunction<SummaryStatistics> errorAt, int coarsest, int finest, double order, double bias) {
        SimpleRegression fit = new SimpleRegression();
        double worst = 0;
        for (int steps = coarsest; steps <= finest; steps *= 2) {
            SummaryStatistics error = errorAt.apply(steps);
            fit.addData(-Math.log(steps), Math.log(Math.abs(error.getMean())));
            worst = Math.max(worst, error.getStandardDeviation() / Math.sqrt(error.getN()) / Math.abs(error.getMean()));
        }
        double allowed = Z * worst / Math.sqrt(fit.getXSumSquares()) + bias;
        assertThat(allowed).as("the test can tell the orders apart").isLessThan(0.15);
        assertThat(fit.getSlope()).isCloseTo(order, within(allowed));
    }

    /** Errors at t = 1 against the exact geometric Brownian motion on the same Wiener path. */
    private static SummaryStatistics brownianErrors(
            double mu, double sigma, int steps, int blocks, DoubleUnaryOperator measure) {
        SummaryStatistics errors = new SummaryStatistics();
        for (int index = 0; index < blocks; index++) {
            Block block = block(single(mu, 0), List.of(NoiseSource.white(Scaling.LINEAR, sigma, 0)), index);
            Stepper stepper = new EulerMaruyama(block, new double[] {1}, 1.0 / steps);
            stepper.advance(0, steps);
            Gaussians same = new Gaussians(block.kernel(), Purpose.NOISE, 1, block.replicates(), steps);
            int first = same.take(steps);
            for (int lane = 0; lane < 32; lane++) {
                double wiener = 0;
                for (int k = 0; k < steps; k++) {
                    wiener += same.values()[first + 32 * k + lane] / Math.sqrt(steps);
                }
                errors.addValue(measure.applyAsDouble(
                        stepper.state().get(0, lane) - Math.exp(mu - sigma * sigma / 2 + sigma * wiener)));
            }
        }
        return errors;
    }

    @Test
    void eulerMaruyamaHasStrongOrderOneHalf() {
        assertOrder(steps -> brownianErrors(0, 0.8, steps, 200, Math::abs), 64, 1024, 0.5, 1.0 / 64);
    }

    @Test
    void eulerMaruyamaHasWeakOrderOne() {
        assertOrder(steps -> brownianErrors(1, 0.4, steps, 600, error -> error), 32, 256, 1, 1.0 / 32);
    }

    /** The limits are those of the discrete stochastic model test suite, doi:10.1093/bioinformatics/btm566. */
    @Test
    void eulerMaruyamaPassesTheBirthDeathCase() {
        for (int t = 10; t <= 50; t += 10) {
            SummaryStatistics x = endpoints(
                    320,
                    index -> new EulerMaruyama(
                            block(
                                    single(-0.01, 0),
                                    List.of(NoiseSource.white(Scaling.ROOT, Math.sqrt(0.21), 0)),
                                    index),
                            new double[] {100},
                            0.02),
                    50L * t);
            double mean = 100 * Math.exp(-0.01 * t);
            double variance = 21 * mean * (1 - Math.exp(-0.01 * t));
            assertThat(Math.sqrt(x.getN() / variance) * (x.getMean() - mean)).isBetween(-3.0, 3.0);
            assertThat(Math.sqrt(x.getN() / 2.0) * (x.getVariance() / variance - 1))
                    .isBetween(-5.0, 5.0);
        }
    }

    private static void assertVariance(SummaryStatistics x, double expected) {
        assertThat(x.getVariance() / expected).isCloseTo(1, within(Z * Math.sqrt(2.0 / x.getN())));
    }

    @Test
    void theVariancesOfSeveralSourcesAdd() {
        List<NoiseSource> noise = List.of(
                NoiseSource.white(Scaling.CONSTANT, 0.3, 0),
                NoiseSource.white(Scaling.ROOT, 0.1, 0),
                NoiseSource.white(Scaling.LINEAR, 0.02, 0),
                NoiseSource.white(Scaling.CONSTANT, 0.2, 0));
        assertVariance(
                endpoints(
                        2000, index -> new EulerMaruyama(block(single(0, 0), noise, index), new double[] {16}, 0.5), 1),
                0.5 * (0.09 + 0.16 + 0.1024 + 0.04));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 3, 1e7})
    void theTrapezoidKeepsTheStationaryVarianceAtAnyStep(double step) {
        List<NoiseSource> noise = List.of(NoiseSource.white(Scaling.CONSTANT, 1e-4, 0));
        Trapezoid.Anchor anchor = Trapezoid.Anchor.at(StochasticSystem.of(single(1, 1), noise), new double[] {1}, step);
        for (Trapezoid.Anchor maybe : Arrays.asList(anchor, null)) {
            assertVariance(
                    endpoints(
                            300,
                            index -> new Trapezoid(block(single(1, 1), noise, index), new double[] {1}, step, maybe),
                            step < 1 ? 60 : 4),
                    1e-8 / 2);
        }
    }

    @Test
    void theTrapezoidDoesNotRingAfterAStartFarFromEquilibrium() {
        LotkaVolterra fast = single(1e6, 1e6);
        for (double start : new double[] {1e-3, 0.95, 50}) {
            Stepper stepper = new Trapezoid(
                    block(fast, List.of(), 0),
                    new double[] {start},
                    1,
                    Trapezoid.Anchor.at(StochasticSystem.of(fast, List.of()), new double[] {1}, 1));
            stepper.advance(0, 1);
            assertThat(stepper.state().get(0, 0)).isCloseTo(1, within(1e-3));
            stepper.advance(0, 3);
            assertThat(stepper.state().get(0, 0)).isCloseTo(1, within(1e-8));
        }
    }

    @Test
    void aStepAcrossZeroEndsAtZeroIsCountedAndStaysThere() {
        Stepper stepper = new EulerMaruyama(
                block(
                        single(-3, 0),
                        List.of(NoiseSource.white(Scaling.CONSTANT, 0.01, 0), NoiseSource.white(Scaling.ROOT, 0.01, 0)),
                        0),
                new double[] {1},
                1);
        stepper.advance(0, 50);
        assertThat(stepper.state().get(0, 7)).isZero();
        assertThat(stepper.floored(7).count()).isEqualTo(1);
        // The step went from 1 to -2, give or take noise with a standard deviation of 0.014.
        assertThat(stepper.floored(7).created()).isCloseTo(2, within(Z * 0.0142));
    }

    @Test
    void stepsAllocateNothingOnceCompiled() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Block block = Block.of(
                StochasticSystem.of(single(1, 1), List.of(NoiseSource.white(Scaling.ROOT, 1e-3, 0))),
                1,
                0,
                8,
                Kernel.SCALAR);
        Stepper stepper = new EulerMaruyama(block, new double[] {1}, 1e-3);
        stepper.advance(0, 10);
        long before = threads.getCurrentThreadAllocatedBytes();
        stepper.advance(0, 100_000);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .as("bytes in 100,000 steps")
                .isLessThan(10_000);
    }
}
