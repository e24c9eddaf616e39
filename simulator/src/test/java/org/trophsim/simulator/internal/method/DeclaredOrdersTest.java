package org.trophsim.simulator.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.LotkaVolterra;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.integrators.internal.ode.EmbeddedMethod;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.system.JacobianEntries;

/** Every listed method, against every kind of noise that it takes. A new method is tested as soon as it is listed. */
class DeclaredOrdersTest {
    private static final double Z = 4;
    private static final int WIDTH = 32;

    /** Two populations under dx = g (x + 1/2) dt and one kind of noise, whose second moments obey closed equations. */
    private enum Noise {
        EXOGENOUS(0.01, 0, 0, 0, 0),
        DEMOGRAPHIC(0, 0.02, 0, 0, 0),
        ENVIRONMENTAL(0, 0, 0.02, 0, 0),
        MIXED(0.005, 0.01, 0.01, 0, 0),
        CORRELATED(0, 0, 0.02, 0.8, 0),
        COLOURED(0.01, 0, 0, 0, 2);

        /** Over the whole run, the noise adds a variance of constant + root x + linear x^2. */
        final double constant;

        final double root;
        final double linear;
        final double correlation;

        /** In units of the run's length. */
        final double timescale;

        Noise(double constant, double root, double linear, double correlation, double timescale) {
            this.constant = constant;
            this.root = root;
            this.linear = linear;
            this.correlation = correlation;
            this.timescale = timescale;
        }

        List<NoiseSource> sources() {
            double[] variances = {constant, root, linear};
            return IntStream.range(0, 3)
                    .filter(k -> variances[k] > 0)
                    .mapToObj(k -> new NoiseSource(
                            Scaling.values()[k],
                            new int[] {0, 1},
                            new double[] {Math.sqrt(variances[k]), Math.sqrt(variances[k])},
                            new Correlation.Uniform(correlation),
                            timescale))
                    .toList();
        }

        /** The variance of the first population at time 1 or, under correlated noise, its covariance with the second. */
        double exact(double growth) {
            double[] moments = {1, 0, 0};
            new DormandPrince853Integrator(0, 0.1, 1e-14, 1e-13)
                    .integrate(
                            new FirstOrderDifferentialEquations() {
                                @Override
                                public int getDimension() {
                                    return 3;
                                }

                                /** The mean, the variance, and the covariance with the memory of a coloured source. */
                                @Override
                                public void computeDerivatives(double t, double[] m, double[] rate) {
                                    double white = (constant + root * m[0] + linear * (m[1] + m[0] * m[0]))
                                            * (correlation > 0 ? correlation : 1);
                                    rate[0] = growth * (m[0] + 0.5);
                                    rate[1] = 2 * growth * m[1] + (timescale > 0 ? 2 * m[2] : white);
                                    rate[2] = timescale > 0
                                            ? (growth - 1 / timescale) * m[2] + constant / (2 * timescale)
                                            : 0;
                                }
                            },
                            0,
                            moments,
                            1,
                            moments);
            return moments[1];
        }
    }

    /** dx/dt = x (1 - x) cos t, which depends on time and is not linear. From 1/2 its solution is 1/(1 + exp(-sin t)). */
    private record Seasonal() implements Equations {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void drift(double time, double[] x, double[] rate) {
            rate[0] = x[0] * (1 - x[0]) * Math.cos(time);
        }

        @Override
        public void jacobian(double time, double[] x, JacobianEntries entries) {
            entries.add(0, 0, (1 - 2 * x[0]) * Math.cos(time));
        }

        @Override
        public boolean timeDerivative(double time, double[] x, double[] change) {
            change[0] = -x[0] * (1 - x[0]) * Math.sin(time);
            return true;
        }

        @Override
        public SparsityPattern pattern() {
            return SparsityPattern.full(1);
        }
    }

    /** A multistep method chooses its order as it goes, so it is tested by how its steps grow as the tolerance falls. */
    static Stream<IntegrationMethod> methods() {
        return Methods.ALL.stream()
                .filter(method -> method instanceof FixedStepMethod
                        || (method instanceof AdaptiveMethod adaptive && !adaptive.multistep()));
    }

    static Stream<Arguments> methodsAndNoise() {
        return Stream.of(Noise.values())
                .flatMap(noise ->
                        Methods.taking(new Diffusion(2, noise.sources())).map(method -> Arguments.of(method, noise)));
    }

    private static Stepper stepper(
            FixedStepMethod method, StochasticSystem system, double[] start, double step, long first, int lanes) {
        Problem problem = Problems.of(system, start, 1);
        return method.steppers(problem, step).apply(Block.of(system, 1, first, lanes, Kernels.fastest()), start);
    }

    private static double seasonalError(IntegrationMethod method, int steps) {
        double end = 2;
        double h = end / steps;
        double[] x = {0.5};
        if (method instanceof FixedStepMethod fixed) {
            Stepper stepper = stepper(fixed, StochasticSystem.of(new Seasonal(), List.of()), x, h, 0, 1);
            stepper.advance(0, steps);
            stepper.sample().getLane(0, x);
        } else {
            EmbeddedMethod pair =
                    ((AdaptiveMethod) method).start(new RightHandSide(new Seasonal(), false), Tolerances.DEFAULT);
            for (int k = 0; k < steps; k++) {
                double[] before = x.clone();
                double[] rate = new double[1];
                new Seasonal().drift(k * h, before, rate);
                pair.prepare(k * h, before, rate);
                pair.attempt(k * h, before, rate, h, x, new double[1]);
            }
        }
        return Math.abs(x[0] - 1 / (1 + Math.exp(-Math.sin(end))));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void withoutNoiseTheErrorFallsWithTheDeclaredOrder(IntegrationMethod method) {
        SimpleRegression fit = new SimpleRegression();
        for (int steps = 16; steps <= 64; steps *= 2) {
            fit.addData(-Math.log(steps), Math.log(seasonalError(method, steps)));
        }
        int order = method instanceof FixedStepMethod fixed ? fixed.order() : ((AdaptiveMethod) method).order();
        assertThat(fit.getSlope()).isCloseTo(order, within(0.25));
    }

    @Test
    void theStepsOfAMultistepMethodGrowWithItsDeclaredOrder() {
        List<AdaptiveMethod> multistep = Methods.ALL.stream()
                .filter(method -> method instanceof AdaptiveMethod adaptive && adaptive.multistep())
                .map(AdaptiveMethod.class::cast)
                .toList();
        assertThat(multistep).isNotEmpty().allSatisfy(method -> {
            SimpleRegression fit = new SimpleRegression();
            for (double tolerance = 1e-4; tolerance > 1e-9; tolerance /= 3) {
                OdeSolver solver = new Choice.Adaptive(method, Optional.empty(), "", List.of())
                        .solver(
                                new RightHandSide(new Seasonal(), false),
                                new Tolerances(tolerance, 1e-300),
                                new double[] {0.5},
                                1e4);
                // The first steps are of lower orders, and the tolerance is still being tightened. They are not
                // counted.
                while (solver.steps() < 4000) {
                    solver.step(1e4);
                }
                double end = solver.time() + 60;
                solver.advanceTo(end);
                assertThat(solver.state()[0])
                        .isCloseTo(1 / (1 + Math.exp(-Math.sin(end))), within(solver.steps() * tolerance));
                fit.addData(Math.log(solver.steps() - 4000.0), -Math.log(tolerance));
            }
            // The tolerance bounds the error of one step, which is of one order more than the error at the end.
            assertThat(fit.getSlope() - 1).isCloseTo(method.order(), within(0.5));
        });
    }

    /** For each of many paths, its product of deviations at time 1, as a share of the exact expectation. */
    private static double[] products(FixedStepMethod method, Noise noise, double growth, int steps, int paths) {
        LotkaVolterra form = new LotkaVolterra(new double[] {growth, growth}, SparseMatrix.empty(2), Dispersal.none(2));
        double[] start = {1, 1};
        Stepper stepper = stepper(method, StochasticSystem.of(form, noise.sources()), start, 1.0 / steps, 0, WIDTH);
        stepper.setInflow(new double[] {growth / 2, growth / 2});
        double[][] ends = new double[2][paths];
        for (int path = 0; path < paths; path += WIDTH) {
            stepper.state().setAll(start);
            stepper.advance(0, steps);
            for (int i = 0; i < 2; i++) {
                Lanes sample = stepper.sample();
                System.arraycopy(sample.data(), sample.index(i), ends[i], path, WIDTH);
            }
        }
        double[] other = ends[noise.correlation > 0 ? 1 : 0];
        double mean = StatUtils.mean(ends[0]);
        double exact = noise.exact(growth);
        return IntStream.range(0, paths)
                .mapToDouble(k -> (ends[0][k] - mean) * (other[k] - mean) / exact)
                .toArray();
    }

    /**
     * The same random numbers without a drift serve as a control, which takes most of the chance out of the error. A method of
     * higher order needs faster growth for its error to show, and more paths, since the control then helps less.
     */
    @ParameterizedTest
    @MethodSource("methodsAndNoise")
    @Tag("slow")
    void underNoiseTheErrorOfTheVarianceFallsWithTheDeclaredWeakOrder(FixedStepMethod method, Noise noise) {
        boolean firstOrder = method.weakOrder() == 1;
        double growth = firstOrder ? 0.06 : 3;
        int paths = WIDTH * (firstOrder ? 1000 : 40_000);
        int coarsest = firstOrder ? 1 : 8;
        double[] error = new double[2];
        double[] uncertainty = new double[2];
        for (int k = 0; k < 2; k++) {
            int steps = coarsest << (2 * k);
            double[] grown = products(method, noise, growth, steps, paths);
            double[] control = products(method, noise, 0, steps, paths);
            // Paths in one lane follow each other, and coloured noise links them, so the scatter is taken between
            // lanes.
            SummaryStatistics lanes = new SummaryStatistics();
            for (int lane = 0; lane < WIDTH; lane++) {
                lanes.addValue(IntStream.iterate(lane, path -> path < paths, path -> path + WIDTH)
                        .mapToDouble(path -> grown[path] - control[path])
                        .average()
                        .orElseThrow());
            }
            error[k] = Math.abs(lanes.getMean());
            uncertainty[k] = Z * lanes.getStandardDeviation() / Math.sqrt(WIDTH);
        }
        // The step falls fourfold. At these long steps the next term of the error moves the fitted order by up to a
        // quarter.
        double lowest = Math.log(Math.max(0, error[0] - uncertainty[0]) / (error[1] + uncertainty[1])) / Math.log(4);
        double highest = Math.log((error[0] + uncertainty[0]) / Math.max(0, error[1] - uncertainty[1])) / Math.log(4);
        assertThat(highest).isGreaterThan(method.weakOrder() - 0.25);
        // A method may exceed its order under noise that does not depend on the state, and its error is then too small
        // to fit.
        if (noise.root + noise.linear > 0) {
            assertThat(lowest).isBetween(method.weakOrder() - 0.6, method.weakOrder() + 0.25);
        }
    }
}
