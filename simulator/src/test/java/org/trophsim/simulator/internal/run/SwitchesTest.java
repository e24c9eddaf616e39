package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.Statistics;

/** Typed rates that switch as the state moves, or that are very small, against closed forms. */
class SwitchesTest {
    @TempDir
    Path folder;

    private static String typed(String equations, String rest) {
        return "model: {type: equations, equations: \"" + equations + "\"}\n" + rest + "\n";
    }

    private double last(String yaml, String... overrides) {
        double[] series = Runs.run(folder, yaml, overrides).series(0, 0);
        return series[series.length - 1];
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "if(z > 61 and z < 61.1, 1, 0); 0.1",
                "(z > 61) - (z > 61.1); 0.1",
                "if(abs(z - 61) < 0.05, 1, 0); 0.1",
                "if(z * z - 122 * z + 3720.9975 < 0, 1, 0); 0.1",
                "if(sqrt(z) > 7 and z / (1 + z) < 49.1 / 50.1, 1, 0); 0.1",
                "if(1 / (1 + ((z - 61) / 0.05)^2) > 0.5, 1, 0); 0.1",
                "max(0, 1 - abs(z - 61) / 0.1); 0.1",
                "4 * sin(pi / 8) / pi / (1 + ((z - 61) / 0.01)^8); 0.01",
                "exp(-((z - 61) / 0.05)^2) / sqrt(pi); 0.05",
                "exp(-abs(z - 61) / 0.01); 0.02",
                "2^(-((z - 61) / 0.05)^2) * sqrt(log(2) / pi); 0.05",
                "tanh((z - 61) / 0.001) - tanh((z - 61.1) / 0.001); 0.2",
                "1 / (1 + exp(-(z - 61) / 0.01)) - 1 / (1 + exp(-(z - 61.1) / 0.01)); 0.1",
                "if(sin(2 * pi * z) > cos(pi / 100), 0.1, 0); 0.1"
            })
    void noWindowOfTheStateIsSteppedOver(String rate, double integral) {
        String yaml = typed("x' = x * (" + rate + ")\\nz' = 1", "start: [1, 0]\ntime: {end: 100, record-every: 100}");
        for (String method : List.of("rk45", "rosenbrock", "bdf")) {
            assertThat(Math.log(last(yaml, "integrator=" + method))).as(method).isCloseTo(integral, within(1e-4));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "50 * exp(-((z - 61) / 0.05)^2) / sqrt(pi); 2.5",
                "tanh((z - 61) / 0.1) - tanh((z - 60) / 0.1); -2",
                "tanh((z - 24) / 0.1) - tanh((z - 23) / 0.1); -2",
                "-8 * sin(pi / 8) / pi / (1 + ((z - 37) / 0.1)^8); -0.2",
                "if(z > 61 and z < 63, -0.1, 0); -0.2",
                "-0.08 * z^39 / 50^40 / (1 + (z / 50)^40)^2 * 5000; -10"
            })
    void aWindowOfTheStateIsResolvedUnderNoise(String rate, double integral) {
        String yaml = typed(
                "x' = x * (" + rate + ")\\nz' = 1",
                "start: [1, 0]\ntime: {end: 100, record-every: 100}\nseed: 1\nnoise: [{type: environmental, species: x, sigma: 1e-7}]");
        assertThat(last(yaml)).isCloseTo(Math.exp(integral), withinPercentage(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void aSignedVariableThatAlmostVanishesComesBackOnTime(String method) {
        // It shrinks by 100 e-folds, and grows by as many.
        String yaml =
                "model: {type: equations, variables: {z: {signed: true}}, equations: \"z' = (t - 100) / 50 * z\"}\n"
                        + "start: -1\ntime: {end: 200}\nintegrator: " + method;
        assertThat(last(yaml)).isCloseTo(-1, within(1e-3));
    }

    @Test
    void theEscapeFromAnUnstableEquilibriumHasTheRightVariance() {
        Runs.Result result = Runs.run(
                folder,
                "model: {type: equations, variables: {z: {signed: true}}, equations: \"z' = z - z^3 + xi\"}\nstart: 0\n"
                        + "noise: [{name: xi, sigma: 1e-8}]\ntime: {end: 14, record-every: 14}\nreplicates: 20000\nseed: 1");
        Statistics.assertMean(
                "the variance",
                Arrays.stream(result.biomass())
                        .mapToDouble(path -> Math.pow(path[1][0][0], 2))
                        .toArray(),
                1e-16 * Math.expm1(28) / 2);
    }

    @Test
    void anEquilibriumOnAKinkCostsNoEndlessSteps() {
        String yaml = typed(
                "x' = 1e4 * (min(a, b) - x)\\na' = 0.3 - a * x\\nb' = 0.1 * 3 - b * x",
                "start: [1, 2, 0.1]\ntime: {end: 1e7}");
        assertThat(last(yaml)).isCloseTo(Math.sqrt(0.3), within(1e-7));
    }

    @Test
    void slidingAlongAJumpStopsTheRun() {
        assertThatThrownBy(() ->
                        last(typed("x' = x * (1 - x) - if(x > 0.5, 0.8 * x, 0)", "start: 0.1\ntime: {end: 2000}")))
                .hasMessageContaining("slides along a level");
    }

    @Test
    void anOscillatorThatPassesAJumpThousandsOfTimesIsNotStopped() {
        // Under a force of constant size the period is 4 sqrt(2), and the path is back at its start after each.
        String yaml = "model: {type: equations, variables: {x: {signed: true}, v: {signed: true}},"
                + " equations: \"x' = v\\nv' = if(x > 0, -1, 1)\"}\nstart: [1, 0]\ntime: {end: 4000 * sqrt(2)}";
        assertThat(last(yaml, "tolerances.relative=1e-10")).isCloseTo(1, within(1e-3));
    }

    @Test
    void aRatioOfVanishingPopulationsDoesNotUnderflow() {
        // The two stay equal, and both decline at the rate 1/2.
        String yaml = typed(
                "eaten = if(x + y > 0, 3 * x * y / (x + y), 0)\\nx' = x - eaten\\ny' = y - eaten",
                "start: 1\ntime: {end: 1200}");
        assertThat(Math.log(last(yaml))).isCloseTo(-600, within(1e-2));
    }

    @Test
    void aGuardIsNoJumpButTheSignOfASignedVariableIs() {
        String noisy = "start: 1\ntime: {end: 1}\nseed: 1\nnoise: [{type: exogenous, sigma: 1e-3}]";
        assertThat(Runs.warnings(
                        folder, typed("x' = if(x + 2 * y > 0, x * y / (x + 2 * y), 0) - x\\ny' = 1 - y", noisy)))
                .isEmpty();
        assertThat(Runs.warnings(folder, typed("x' = if(x > 0, -1, -2)", noisy), "model.variables={x: {signed: true}}"))
                .singleElement()
                .asString()
                .contains("may jump");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "if(sqrt(x - 2) > 1, 1, 0)",
                "log(x - 2) < 0",
                "x > 0 and sqrt(x - 2) != 1",
                "if(sqrt(x - 2), 1, 0)"
            })
    void aComparisonDoesNotHideAnUndefinedValue(String rate) {
        assertThatThrownBy(() -> last(typed("x' = " + rate, "start: 1\ntime: {end: 1}")))
                .hasMessageContaining("gave no finite number");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void aPathThatMeetsTheEdgeOfItsRatesStops(String method) {
        String yaml = typed(
                "x' = x * (2 - x)",
                "landscape: {patches: 2}\ndispersal: {rate: 1 - x}\nstart: 0.5\ntime: {end: 5}\nintegrator: " + method);
        // The logistic path reaches 1 at the time ln(3) / 2.
        assertThatThrownBy(() -> last(yaml)).hasMessageContaining("at time 0.5493");
    }

    @Test
    void aConditionMayGuardWhatIsUndefined() {
        assertThat(last(typed("x' = if(x > 2 and sqrt(x - 2) > 1, 0, 1)", "start: 1\ntime: {end: 5}")))
                .isCloseTo(3, within(1e-6));
    }

    @Test
    void aTinySignedVariableIsResolved() {
        String yaml = "model: {type: equations, variables: {x: {signed: true}, v: {signed: true}},"
                + " equations: \"x' = v\\nv' = -x\"}\nstart: [-1e-14, 0]\ntime: {end: 100}";
        assertThat(last(yaml) / -1e-14).isCloseTo(Math.cos(100), within(1e-4));
    }

    @Test
    void aSignedVariableThatIsOnlyRoundingErrorCostsNoEndlessSteps() {
        String yaml = "model: {type: equations, variables: {z: {signed: true}},"
                + " equations: \"z' = (x + 0.1) * 3 - 3 * x - 0.3 - z\\nx' = 1 + sin(t) - x\"}\nstart: [0, 1]\ntime: {end: 1000}";
        assertThat(last(yaml)).isCloseTo(0, within(1e-12));
    }

    @Test
    void aStartAtAnUnstableEquilibriumIsPointedOut() {
        assertThat(Runs.warnings(folder, typed("x' = x * (x - 1)", "time: {end: 1}")))
                .singleElement()
                .asString()
                .contains("unstable equilibrium");
        assertThat(Runs.warnings(folder, typed("x' = x * (1 - x)", "time: {end: 1}")))
                .isEmpty();
    }

    @Test
    void twoVariablesThatShareTheirNoiseKeepTheirSumNearZero() {
        Runs.Result result = Runs.run(
                folder,
                typed(
                        "flow = xi * sqrt(x * y)\\nx' = flow\\ny' = -flow",
                        "noise: [{name: xi, sigma: 0.3}]\nstart: [0.02, 0.98]\ntime: {end: 1, record-every: 1}\nreplicates: 2000\nseed: 1"));
        double[][] ends =
                Arrays.stream(result.biomass()).map(path -> path[1][0]).toArray(double[][]::new);
        assertThat(Arrays.stream(ends)
                        .mapToDouble(end -> Math.abs(end[0] + end[1] - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-12);
        // The heterozygosity of the Wright-Fisher diffusion decays at the rate sigma^2.
        Statistics.assertMean(
                "the heterozygosity",
                Arrays.stream(ends).mapToDouble(end -> end[0] * end[1]).toArray(),
                0.02 * 0.98 * Math.exp(-0.09));
    }
}
