package org.trophsim.integrators.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.ode.OdeSolver.Strategy;
import org.trophsim.integrators.internal.state.IntegrationFailure;

class AdaptiveMethodsTest {
    static Stream<EmbeddedMethod> methods() {
        RightHandSide rightHandSide = new RightHandSide(Problems.spiral(), false);
        return Stream.of(new DormandPrince(rightHandSide), new Rosenbrock(rightHandSide));
    }

    private static double distance(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElseThrow();
    }

    private static double[] step(EmbeddedMethod method, Equations equations, double[] x, double h) {
        double[] rate = new double[2];
        double[] next = new double[2];
        equations.drift(0, x, rate);
        method.prepare(0, x, rate);
        method.attempt(0, x, rate, h, next, new double[2]);
        return next;
    }

    private static double[] solve(
            Equations equations,
            boolean nonNegative,
            Strategy strategy,
            Tolerances tolerances,
            double[] start,
            double end) {
        OdeSolver solver = new OdeSolver(new RightHandSide(equations, nonNegative), strategy, tolerances, start, end);
        solver.advanceTo(end);
        return solver.state();
    }

    private static double fittedOrder(Strategy strategy, Equations equations, double[] start, double[] exactAtTwo) {
        RightHandSide rightHandSide = new RightHandSide(equations, false);
        EmbeddedMethod method =
                strategy == Strategy.EXPLICIT ? new DormandPrince(rightHandSide) : new Rosenbrock(rightHandSide);
        SimpleRegression fit = new SimpleRegression();
        for (int steps = 16; steps <= 128; steps *= 2) {
            double[] x = start;
            for (int k = 0; k < steps; k++) {
                x = step(method, equations, x, 2.0 / steps);
            }
            fit.addData(-Math.log(steps), Math.log(distance(x, exactAtTwo)));
        }
        return fit.getSlope();
    }

    /** On the spiral, Dormand-Prince's fifth-order term all but cancels, so there the order is only a lower bound. */
    @ParameterizedTest
    @CsvSource({"EXPLICIT, 5", "IMPLICIT, 4"})
    void theGlobalErrorFallsWithTheOrder(Strategy strategy, double order) {
        Equations rotation = Problems.of(
                2,
                (x, f) -> {
                    f[0] = -x[1];
                    f[1] = x[0];
                },
                (x, j) -> {
                    j.add(0, 1, -1);
                    j.add(1, 0, 1);
                });
        assertThat(fittedOrder(strategy, rotation, new double[] {1, 0}, new double[] {Math.cos(2), Math.sin(2)}))
                .isCloseTo(order, within(0.1));
        assertThat(fittedOrder(strategy, Problems.spiral(), Problems.spiralAt(0), Problems.spiralAt(2)))
                .isGreaterThan(order - 0.2);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void denseOutputIsOneOrderLower(EmbeddedMethod method) {
        SimpleRegression fit = new SimpleRegression();
        for (double h = 0.05; h > 0.005; h /= 2) {
            double[] inside = new double[2];
            method.interpolate(
                    Problems.spiralAt(0), step(method, Problems.spiral(), Problems.spiralAt(0), h), 0.4, inside);
            fit.addData(Math.log(h), Math.log(distance(inside, Problems.spiralAt(0.4 * h))));
        }
        assertThat(fit.getSlope())
                .as("local error of an interpolant of order p - 1")
                .isCloseTo(method.order(), within(0.2));
    }

    @Test
    void rk45ClosesTheArenstorfOrbit() {
        double[] end = solve(
                Problems.arenstorf(),
                false,
                Strategy.EXPLICIT,
                new Tolerances(1e-13, 1e-13),
                Problems.ARENSTORF_START,
                Problems.ARENSTORF_PERIOD);
        assertThat(end).containsExactly(Problems.ARENSTORF_START, within(1e-7));
    }

    @Test
    void rk45AgreesWithCommonsMath() {
        double[] expected = new double[4];
        new DormandPrince54Integrator(1e-14, 1, 1e-12, 1e-12)
                .integrate(
                        new FirstOrderDifferentialEquations() {
                            @Override
                            public int getDimension() {
                                return 4;
                            }

                            @Override
                            public void computeDerivatives(double t, double[] x, double[] rate) {
                                Problems.arenstorf().drift(0, x, rate);
                            }
                        },
                        0,
                        Problems.ARENSTORF_START,
                        10,
                        expected);
        assertThat(solve(
                        Problems.arenstorf(),
                        false,
                        Strategy.EXPLICIT,
                        new Tolerances(1e-12, 1e-12),
                        Problems.ARENSTORF_START,
                        10))
                .containsExactly(expected, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(names = {"IMPLICIT", "SWITCHING"})
    void robertsonReachesThePublishedValues(Strategy strategy) {
        double[] end =
                solve(Problems.robertson(), true, strategy, new Tolerances(1e-8, 1e-20), new double[] {1, 0, 0}, 1e11);
        double[] published = {2.083340149701255e-8, 8.333360770334713e-14, 0.9999999791665050};
        for (int i = 0; i < 3; i++) {
            assertThat(end[i] / published[i]).isCloseTo(1, within(1e-5));
        }
    }

    @Test
    void rk45GivesUpOnAStiffProblem() {
        assertThatThrownBy(() -> solve(
                        Problems.robertson(),
                        true,
                        Strategy.EXPLICIT,
                        Tolerances.DEFAULT,
                        new double[] {1, 0, 0},
                        1e11))
                .isInstanceOfSatisfying(
                        IntegrationFailure.class, e -> assertThat(e.kind()).isEqualTo(IntegrationFailure.Kind.STIFF));
    }

    @Test
    void rosenbrockDampsAnInfinitelyFastMode() {
        Equations decay = Problems.of(2, (x, f) -> f[0] = -1e12 * x[0], (x, j) -> j.add(0, 0, -1e12));
        assertThat(step(new Rosenbrock(new RightHandSide(decay, false)), decay, new double[] {1, 0}, 1)[0])
                .isCloseTo(0, within(1e-10));
    }

    @ParameterizedTest
    @EnumSource
    void aFiniteTimeBlowUpIsReportedAtItsTime(Strategy strategy) {
        Equations square = Problems.of(1, (x, f) -> f[0] = x[0] * x[0], (x, j) -> j.add(0, 0, 2 * x[0]));
        assertThatThrownBy(() -> solve(square, true, strategy, Tolerances.DEFAULT, new double[] {1}, 2))
                .isInstanceOfSatisfying(
                        IntegrationFailure.class, e -> assertThat(e.time()).isCloseTo(1, within(1e-5)));
    }
}
