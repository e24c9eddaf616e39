package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.Statistics;

/** Equations and presses that depend on time, against closed forms. */
class ForcingTest {
    private static final String ALL = "rk45 rosenbrock bdf splitting trapezoid local-trapezoid euler-maruyama";
    private static final String STILL = "model: {type: lotka-volterra, growth: 0, interactions: [[0]]}\nstart: 1\n";

    @TempDir
    Path folder;

    static String[] methods() {
        return ALL.split(" ");
    }

    private static String typed(String rate) {
        return "model: {type: equations, equations: \"x' = " + rate + "\"}\nstart: 1\n";
    }

    private double last(String yaml, String... overrides) {
        double[] series = Runs.run(folder, yaml, overrides).series(0, 0);
        return series[series.length - 1];
    }

    @Test
    void timeIsFollowedAlsoWhereItMeetsTheStateInsideAFunction() {
        String time = "time: {end: 100, record-every: 100}\nseed: 1\n";
        assertThat(last(typed("1e-3 * exp(-((x - t + 50) / 0.05)^2)") + time) - 1)
                .isCloseTo(5e-5 * Math.sqrt(Math.PI), withinPercentage(0.2));
        assertThat(last(typed("if(x * t > 50 and x * t < 50.5, 1e-4, 0)") + time) - 1)
                .isCloseTo(5e-5, withinPercentage(2));
        // Every fixed step that divides the period would otherwise see the same phase again and again.
        assertThat(last(typed("cos(2 * pi * t + 1e-9 * x)") + time, "noise=[{type: environmental, sigma: 1e-6}]"))
                .isCloseTo(1, within(0.01));
    }

    @Test
    void theStepResolvesRatesThatOnlyTheForcingRaises() {
        // The state rests at 1 while its rate of return peaks at 41, where the variance is sigma^2 / 82.
        Runs.Result result = Runs.run(
                folder,
                typed("(1 + 40 * exp(-(t - 4.7)^2)) * x * (1 - x)")
                        + "noise: [{type: environmental, sigma: 0.01}]\ntime: {end: 10, record-every: 4.7}\nreplicates: 4000\nseed: 1");
        Statistics.assertMean(
                "the variance",
                Arrays.stream(result.biomass())
                        .mapToDouble(path -> Math.pow(path[1][0][0] - 1, 2))
                        .toArray(),
                1e-4 / 82);
    }

    /** Whatever the swings, the mean of a logistic population over whole seasons is its mean growth rate. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "model: {type: equations, equations: \"x' = x * (0.01 + 5 * sin(2 * pi * t) - x)\"}\nstart: 1",
                "model: {type: equations, equations: \"x' = x * (0.01 + if(sin(2 * pi * t) > 0, 5, -5) - x)\"}\nstart: 0.01",
                "model: {type: lotka-volterra, growth: 0.01, interactions: [[-1]]}\nstart: 1e-3\nevents: [{type: press, growth: 5 * sin(2 * pi * t)}]",
                "model: {type: lotka-volterra, growth: 2.01, interactions: [[-1]]}\nstart: 0.01\nevents: [{type: pulse, at: 0.01, every: 1, multiply: exp(-2)}]",
                "model: {type: equations, variables: {u: {signed: true}, v: {signed: true}}, equations: \"x' = x * (0.01 + 5 * u - x)\\nu' = 6 * v + u * (1 - u^2 - v^2)\\nv' = -6 * u + v * (1 - u^2 - v^2)\"}\nstart: [0.01, 0, 1]"
            })
    void errorsDoNotAddUpOverManySeasons(String model) {
        Runs.Result result = Runs.run(
                folder,
                model + "\nnoise: [{type: environmental, species: 1, sigma: 1e-7}]\nseed: 1\n"
                        + "time: {end: 3000, burn-in: 1000, record-every: 0.1}");
        double[] exact = Runs.run(folder, model + "\ntime: {end: 3000, burn-in: 1000, record-every: 0.1}")
                .byReplicate("summary/replicate_mean", 0, 0);
        // The samples miss the true mean a little where the path has jumps or kinks.
        assertThat(exact[0]).isCloseTo(0.01, withinPercentage(10));
        assertThat(result.byReplicate("summary/replicate_mean", 0, 0)[0]).isCloseTo(exact[0], withinPercentage(1));
    }

    @Test
    void aBriefWindowOfFastGrowthIsResolvedUnderNoise() {
        String yaml = typed("if(t > 5 and t < 5.2, 25 * x, 0)")
                + "noise: [{type: environmental, sigma: 1e-6}]\ntime: {end: 10, record-every: 1}\nseed: 1";
        assertThat(last(yaml)).isCloseTo(Math.exp(5), withinPercentage(2));
    }

    @Test
    void aDeclineAndARescueBetweenTwoSamplesAreFollowed() {
        String yaml = typed("x * if(t < 30, -1, 1) * (2 - x) / 2")
                + "noise: [{type: environmental, sigma: 1e-6}]\ntime: {end: 60, record-every: 60}\nseed: 1";
        assertThat(last(yaml)).isCloseTo(1, withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource({"splitting, 2", "trapezoid, 2", "local-trapezoid, 2", "euler-maruyama, 1"})
    void aFixedStepKeepsItsOrderAcrossAJumpAndAKink(String method, int order) {
        // The growth rate's integral is known, and neither its jump at 0.37 nor its kink at 1.13 falls on a step.
        String yaml =
                typed("x * (cos(t) + if(t > 0.37, -0.5, 0) + abs(t - 1.13) / 4)") + "time: {end: 2, record-every: 2}";
        double exact = Math.exp(Math.sin(2) - 0.5 * 1.63 + (1.13 * 1.13 + 0.87 * 0.87) / 8);
        double coarse = last(yaml, "integrator=" + method, "time.step=0.025") - exact;
        double fine = last(yaml, "integrator=" + method, "time.step=0.003125") - exact;
        assertThat(Math.log(coarse / fine) / Math.log(8)).isCloseTo(order, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void anAdaptiveMethodMeetsItsToleranceOnAStiffForcedProblem(String method) {
        // The problem of Prothero and Robinson, whose solution is 1 + sin(t)/2 at any stiffness.
        String yaml = typed("-200 * (x - 1 - sin(t) / 2) + cos(t) / 2") + "time: {end: 10}";
        assertThat(last(yaml, "integrator=" + method)).isCloseTo(1 + Math.sin(10) / 2, within(3e-8));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void noBriefSpellIsSteppedOver(String method) {
        String time = "time: {end: 100, step: 0.5, record-every: 100}\nintegrator: " + method;
        assertThat(last(typed("if(t > 61.2 and t <= 61.201, 1000, 0)") + time)).isCloseTo(2, within(1e-9));
        assertThat(last(typed("t >= 50") + time)).isCloseTo(51, within(1e-9));
        assertThat(last(typed("t > 50") + time)).isCloseTo(51, within(1e-9));
        assertThat(last(typed("sin(2 * pi * t) > 0.5") + time)).isCloseTo(1 + 100 / 3.0, within(1e-9));
    }

    @Test
    void aSmoothBumpIsFoundToo() {
        String yaml = typed("exp(-((t - 61.2) / 0.05)^2)") + "time: {end: 1000, record-every: 1000}";
        double exact = 1 + 0.05 * Math.sqrt(Math.PI);
        for (String method : List.of("rk45", "rosenbrock", "bdf", "splitting")) {
            assertThat(last(yaml, "integrator=" + method)).isCloseTo(exact, within(1e-6));
        }
        assertThat(Runs.warnings(folder, yaml, "integrator=splitting", "time.step=1"))
                .singleElement()
                .asString()
                .contains("forcing changes too much");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf", "splitting", "trapezoid"})
    void aSeriesIsLinearBetweenItsRows(String method) throws IOException {
        Files.writeString(
                folder.resolve("s.csv"), "day,south,north\n0,0,1\n3.01,0,1\n3.02,100,1\n3.03,0,1\n8,0,1\n9,2,1\n");
        String yaml = typed("rain")
                + "parameters: {rain: {series: s.csv}}\nlandscape: {patches: [north, south]}\ntime: {end: 10, step: 1, record-every: 10}";
        Runs.Result result = Runs.run(folder, yaml, "integrator=" + method);
        assertThat(result.series(0, 0)[1]).isCloseTo(11, within(1e-9));
        // The others integrate a straight line exactly. The first steps of bdf after each kink are only within the
        // tolerance.
        assertThat(result.series(1, 0)[1])
                .isCloseTo(1 + 1 + 1 + 2, within(method.equals("bdf") ? 5 * 10 * 1e-8 : 1e-9));
        assertThat(Runs.warnings(folder, yaml, "time.step=null"))
                .singleElement()
                .asString()
                .contains("from 0 to 9 only");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf", "splitting", "trapezoid"})
    void aBuiltInModelTakesSeasonsRampsAndPressesPerHead(String method) {
        String yaml = STILL + "time: {end: 3, step: 0.001}\nintegrator: " + method + "\nevents: ";
        assertThat(last(yaml + "[{type: press, growth: -0.5, from: 0.3, until: 2.3}]"))
                .isCloseTo(Math.exp(-1), within(1e-6));
        assertThat(last(yaml + "[{type: press, growth: cos(t)}]")).isCloseTo(Math.exp(Math.sin(3)), within(1e-6));
        assertThat(last(yaml + "[{type: press, add: t, until: 2}]")).isCloseTo(3, within(1e-6));
        // The harvest empties the patch and stops, and the inflow that follows it from time 2 on starts from nothing.
        assertThat(last(yaml + "[{type: press, add: 2 * (t - 2)}]")).isCloseTo(1, within(1e-5));
    }

    @Test
    void aPulseSetsAndRepeats() {
        String yaml =
                "model: {type: lotka-volterra, species: [a, b], growth: 0, interactions: [[0, 0], [0, 0]]}\nstart: 1\ntime: {end: 1, record-every: 0.1}\nevents: ";
        assertThat(Runs.run(folder, yaml + "[{type: pulse, at: 0.1, every: 0.2, until: 0.7, multiply: 2}]")
                        .series(0, 0))
                .containsExactly(1, 2, 2, 4, 4, 8, 8, 16, 16, 16, 16);
        assertThat(Runs.run(folder, yaml + "[{type: pulse, at: 0.5, set: {b: 5}}]")
                        .biomass()[0][10][0])
                .containsExactly(1, 5);
    }
}
