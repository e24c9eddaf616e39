package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.community.Equilibrium;

/** Faults that users of similar tools have met. */
class KnownFaultsTest {
    private static final String ALONE = """
            model: {type: lotka-volterra, growth: -1, interactions: [[0]]}
            start: 1
            time: {end: 20, step: 0.01, record-every: 0.1}
            seed: 1
            """;

    @TempDir
    Path folder;

    static Stream<String> methods() {
        return EventsTest.methods();
    }

    private static double[][] extinction(Runs.Result result, String name) {
        return ((double[][][]) result.get("extinction/" + name))[0];
    }

    private static double[] last(Runs.Result result, int species) {
        return Arrays.stream(result.biomass())
                .mapToDouble(path -> path[path.length - 1][0][species])
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void anExtinctSpeciesDoesNotComeBack(String method) {
        Runs.Result result = Runs.run(
                folder,
                Runs.CHAIN,
                "integrator=" + method,
                "replicates=1",
                "time.end=200",
                "dispersal.rate=10",
                "model.ma=[1, 3]",
                "events=[{type: pulse, at: 1, species: [2], multiply: 0}]",
                method.matches("r.*|bdf") ? "noise=null" : "noise={type: exogenous, sigma: 0.001, correlation: 0.5}");
        assertThat(result.series(0, 1)[9]).isPositive();
        assertThat(DoubleStream.concat(
                        Arrays.stream(result.series(0, 1)).skip(10),
                        Arrays.stream(result.series(1, 1)).skip(10)))
                .containsOnly(0.0);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void extinctionTimesAreLoggedAndAStartAtZeroCountsAsAbsent(String method) {
        Runs.Result result = Runs.run(
                folder,
                ALONE,
                "integrator=" + method,
                "model.growth=[-1, 1, 0]",
                "model.interactions=[[0, 0, 0], [0, 0, 0], [0, 0, 0]]",
                "start=[1, 0, 1]",
                "extinction.threshold=1e-3");
        assertThat(extinction(result, "time")[0][0])
                .isCloseTo(Math.log(1000), within(method.matches("r.*|bdf") ? 1e-6 : 0.04));
        assertThat(extinction(result, "time")[0][1]).isZero();
        assertThat(extinction(result, "time")[0][2]).isNaN();
        assertThat(result.series(0, 0)[68]).isPositive();
        assertThat(result.series(0, 0)[70]).isZero();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void theThresholdNeitherStopsRecolonisationNorDestroysMigrants(String method) {
        String[] two = {
            "integrator=" + method,
            "landscape.patches=2",
            "start=[[1], [0]]",
            "dispersal.rate=1e-4",
            "extinction.threshold=0.01"
        };
        double[][] drifting =
                Runs.run(folder, ALONE.replace("growth: -1", "growth: 0"), two).biomass()[0][200];
        assertThat(drifting[1][0]).isCloseTo((1 - Math.exp(-4e-3)) / 2, within(1e-8));
        assertThat(drifting[0][0] + drifting[1][0]).isCloseTo(1, within(1e-12));
        assertThat(Runs.run(folder, ALONE.replace("-1, interactions: [[0]]", "1, interactions: [[-1]]"), two)
                        .series(1, 0)[200])
                .isCloseTo(1, within(1e-3));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void biomassDoesNotLingerAmongTheSubnormals(String method) {
        double[] x = Runs.run(
                        folder,
                        ALONE,
                        "integrator=" + method,
                        "start=1e-300",
                        "time.end=200",
                        "tolerances.absolute=1e-307")
                .series(0, 0);
        assertThat(Arrays.stream(x)).noneMatch(v -> v != 0 && v < Double.MIN_NORMAL);
        assertThat(x[2000]).isZero();
    }

    @Test
    void ratesPerSecondDoNotPassForASteadyState() {
        String[] slow = {
            "model={type: food-chain, levels: 1, ea: 1, ma: 1, growth: [1e-9, -0.5e-9], self-regulation: 1e-9}",
            "landscape.patches=2",
            "dispersal.rate=1",
            "time={end: 1e11}"
        };
        double root = Math.cbrt(0.5 + Math.sqrt(0.375)) + Math.cbrt(0.5 - Math.sqrt(0.375));
        assertThat(Equilibrium.of(Runs.read(ALONE, slow).community()).biomass())
                .containsExactly(new double[] {root, root * root}, within(1e-13));
        assertThat(Runs.run(folder, ALONE, slow).series(0, 0)[1000]).isCloseTo(root, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"euler-maruyama", "trapezoid"})
    void strongDemographicNoiseNeverTakesTheRootOfANegativeBiomass(String method) {
        Runs.Result result = Runs.run(
                folder,
                ALONE,
                "integrator=" + method,
                "noise={type: demographic, sigma: 3}",
                "replicates=16",
                "events=[{type: pulse, at: 0.05, add: -0.9}, {type: press, add: 0.01}]");
        assertThat(Arrays.stream(result.biomass()).flatMap(Arrays::stream)).allMatch(sample -> sample[0][0] >= 0);
        assertThat(Arrays.stream((long[]) result.get("summary/floored")).sum()).isPositive();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e4, 1e17})
    void colouredNoiseKeepsItsVarianceWhenTheStepIsTinyAgainstItsTimescale(double tau) {
        // The integral of eta over a time T has variance T - tau (1 - exp(-T/tau)), which tends to T^2 / (2 tau).
        double sigma = Math.sqrt(tau);
        double[] x = last(
                Runs.run(
                        folder,
                        ALONE,
                        "model.growth=0",
                        "start=1000",
                        "time={end: 2, step: 0.01, record-every: 2}",
                        "replicates=4000",
                        "noise={type: exogenous, sigma: " + sigma + ", timescale: " + tau + "}"),
                0);
        assertThat(StatUtils.variance(x) / (tau > 1e8 ? 2 : tau * (2 + tau * Math.expm1(-2 / tau))))
                .isCloseTo(1, within(4 * Math.sqrt(2.0 / 4000)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-0.6", "[[1, -0.6], [-0.6, 1]]"})
    void aCorrelationIsNotTakenForACovarianceWhenSigmasDiffer(String correlation) {
        Runs.Result result = Runs.run(
                folder,
                ALONE,
                "model={type: lotka-volterra, growth: 0, interactions: [[0, 0], [0, 0]]}",
                "start=1000",
                "time={end: 1, step: 0.5}",
                "replicates=4000",
                "noise={type: exogenous, sigma: [0.01, 5], correlation: " + correlation + "}");
        assertThat(new PearsonsCorrelation().correlation(last(result, 0), last(result, 1)))
                .isCloseTo(-0.6, within(4 * (1 - 0.36) / Math.sqrt(4000)));
        assertThat(StatUtils.variance(last(result, 1)) / 25).isCloseTo(1, within(4 * Math.sqrt(2.0 / 4000)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-0.9 | between -0.5 and 1",
                "[[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]] | positive semi-definite",
                "[[4, 0, 0], [0, 4, 0], [0, 0, 4]] | If it is a covariance",
                "[[1, 0.2, 0], [0.3, 1, 0], [0, 0, 1]] | not symmetric"
            })
    void whatIsNoCorrelationMatrixIsRefused(String correlation, String words) {
        assertThatThrownBy(() -> Runs.read(
                        ALONE,
                        "landscape.patches=3",
                        "noise={type: exogenous, sigma: 1, correlation: " + correlation + "}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
