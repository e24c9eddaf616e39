package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.jump.JumpProcess;
import org.trophsim.integrators.internal.jump.JumpSystem;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.Statistics;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.sweep.RunJob;

/** The exact process and its diffusion approximation, against closed forms. The exact one is allowed no bias at all. */
class IndividualsTest {
    private static final String BASE = """
            model: {type: equations}
            noise: [{type: individual}]
            integrator: gillespie
            start: 0
            time: {end: 2, record-every: 2}
            record: summary
            replicates: 4000
            seed: 1
            """;

    @TempDir
    Path folder;

    private Runs.Result run(String equations, String... changes) {
        return Runs.run(
                folder,
                BASE,
                Stream.concat(Stream.of("model.equations=[" + equations + "]"), Stream.of(changes))
                        .toArray(String[]::new));
    }

    private static double[] finals(Runs.Result result, int patch, int species) {
        return result.byReplicate("summary/final_biomass", patch, species);
    }

    private static void assertMean(String what, double[] values, double expected) {
        assertThat(StatUtils.mean(values))
                .as(what)
                .isCloseTo(expected, within(Statistics.Z * Statistics.standardError(values)));
    }

    private static double[] products(double[] a, double meanA, double[] b, double meanB) {
        return IntStream.range(0, a.length)
                .mapToDouble(r -> (a[r] - meanA) * (b[r] - meanB))
                .toArray();
    }

    private static void assertMoments(double[] values, double mean, double variance) {
        assertMean("mean", values, mean);
        assertMean("variance", products(values, mean, values, mean), variance);
    }

    private static double[] zeros(double[] values) {
        return Arrays.stream(values).map(x -> x == 0 ? 1 : 0).toArray();
    }

    @Test
    void birthsAndDeathsFollowKendallsLaw() {
        double[] x = finals(run("'x -> 2 x; 1.2 * x', 'x -> ; x'", "start=3"), 0, 0);
        double growth = Math.exp(0.2 * 2);
        assertMoments(x, 3 * growth, 3 * 2.2 / 0.2 * growth * (growth - 1));
        assertMean("extinct", zeros(x), Math.pow((growth - 1) / (1.2 * growth - 1), 3));
        assertThat(Arrays.stream(x)).allMatch(count -> count == Math.rint(count));
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1e-9, 1", "1, 1", "3.5, 4"})
    void theTimeOfExtinctionIsThatOfTheEventThatCrossesTheThreshold(double threshold, int lastCount) {
        Runs.Result result =
                run("'x -> ; x'", "start=10", "time={end: 40}", "replicates=1000", "extinction.threshold=" + threshold);
        assertMoments(
                result.byReplicate("extinction/time", 0, 0),
                IntStream.rangeClosed(lastCount, 10).mapToDouble(n -> 1.0 / n).sum(),
                IntStream.rangeClosed(lastCount, 10)
                        .mapToDouble(n -> 1.0 / n / n)
                        .sum());
        assertThat((double[]) result.get("summary/events")).containsOnly(11 - lastCount);
    }

    @Test
    void aPatchThatIsRecolonisedDiesOutAsOftenAsItsLastIndividualDies() {
        // At stationarity one individual is left with the Poisson chance 1/e, and it dies at rate 1.
        Runs.Result result =
                run("'-> x; 1', 'x -> ; x'", "start=1", "time={end: 2000}", "replicates=100", "extinction.threshold=0");
        // The start adds the integral of (P(1 at t) - 1/e), which is below one.
        double[] counts = result.byReplicate("extinction/count", 0, 0);
        assertThat(StatUtils.mean(counts))
                .isCloseTo(2000 / Math.E, within(1 + Statistics.Z * Statistics.standardError(counts)));
    }

    @Test
    void aNonlinearProcessReachesTheLawThatDetailedBalanceGives() {
        // Splitting at rate 3 x against merging at rate x (x - 1) gives a Poisson law of mean 3 without its zero.
        double[] x = finals(run("'x -> 2 x; 3 * x', '2 x -> x; x * (x - 1)'", "start=1", "time={end: 6}"), 0, 0);
        double mean = 3 / -Math.expm1(-3);
        assertMoments(x, mean, mean * (4 - mean));
    }

    @Test
    void individualsSpreadOverWeightedAndDirectedLinksIndependently() throws IOException {
        Files.writeString(folder.resolve("links.csv"), "from,to,weight\na,b,3\na,c,1\nb,c,2\n");
        Runs.Result result = run(
                "'x -> ; 0.5 * x'",
                "landscape={type: file, file: links.csv, directed: true}",
                "dispersal.rate=0.25",
                "start=[[20], [0], [0]]");
        double alive = Math.exp(-1);
        double inA = alive * Math.exp(-2);
        double inB = alive * 0.75 / 0.5 * (Math.exp(-1) - Math.exp(-2));
        double[] chances = {inA, inB, alive - inA - inB};
        for (int patch = 0; patch < 3; patch++) {
            assertMoments(finals(result, patch, 0), 20 * chances[patch], 20 * chances[patch] * (1 - chances[patch]));
        }
        assertMean(
                "covariance",
                products(finals(result, 1, 0), 20 * inB, finals(result, 2, 0), 20 * chances[2]),
                -20 * inB * chances[2]);
    }

    @Test
    void patchesWhoseRatesSpanDecadesEachKeepTheirOwn() {
        double[] rates = {0.01, 0.3, 1, 1.06, 7, 200};
        Runs.Result result = run(
                "'-> x; a', 'x -> ; x'",
                "parameters={a: {by-patch: " + Arrays.toString(rates) + "}}",
                "landscape={patches: 6}");
        for (int patch = 0; patch < rates.length; patch++) {
            assertMoments(finals(result, patch, 0), rates[patch] * -Math.expm1(-2), rates[patch] * -Math.expm1(-2));
        }
    }

    @Test
    void dispersalMayDependOnTheCounts() {
        // Two together leave at rate 4 in all, and two apart join at rate 2.
        double[] x = finals(
                run("'x -> ; 0'", "landscape={patches: 2}", "dispersal.rate=x", "start=1", "time={end: 4}"), 0, 0);
        assertMean("apart", Arrays.stream(x).map(count -> count == 1 ? 1 : 0).toArray(), 2.0 / 3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "4 * (1 + sin(pi * t / 2)) | 13.092958178940651",
                "5 * t | 10",
                "if(t > 0, 5 * sin(t) / t, 5) | 8.027064884013475",
                "1 / sqrt(abs(t - 1)) | 4",
                "if(t > 1.3 and t < 1.3001, 5e4, 0) | 5",
                "1000 * exp(-((t - 0.7) / 0.002)^2) | 3.5449077018110318",
                "1 / (2.001 - t) | 7.601402334583733"
            })
    void arrivalsAtARateThatVariesArePoissonWithItsIntegral(String rate, double integral) {
        assertMoments(finals(run("'-> x; " + rate + "'", "replicates=2000"), 0, 0), integral, integral);
    }

    @Test
    void aSeasonalDeathRateThinsByItsIntegral() {
        double survival = Math.exp(-(2 + Math.sin(10) / 5) / 2);
        assertMoments(
                finals(run("'x -> ; (1 + cos(5 * t)) / 2 * x'", "start=30"), 0, 0),
                30 * survival,
                30 * survival * (1 - survival));
    }

    /** Arrivals at the rate 5 exp(w) are Poisson given the path of w, whose covariance is known. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1 | 0 | 0", "0.02 | 0.7 | 0.7", "1 | 1 | 1", "50 | -0.6 | -0.6", "1 | [[1, 0.5], [0.5, 1]] | 0.5"
            })
    void arrivalsUnderColouredNoiseHaveTheMomentsOfACoxProcess(double timescale, String correlation, double rho) {
        Runs.Result result = run(
                "'-> x; 5 * exp(w)'",
                "landscape={patches: 2}",
                "noise=[{type: individual}, {name: w, sd: 0.7, timescale: " + timescale + ", correlation: "
                        + correlation + "}]");
        double mean = 10 * Math.exp(0.49 / 2);
        DoubleUnaryOperator shared = r -> mean
                * mean
                / 2
                * new SimpsonIntegrator()
                        .integrate(
                                1_000_000, lag -> (2 - lag) * Math.expm1(r * 0.49 * Math.exp(-lag / timescale)), 0, 2);
        assertMoments(finals(result, 1, 0), mean, mean + shared.applyAsDouble(1));
        assertMean(
                "covariance",
                products(finals(result, 0, 0), mean, finals(result, 1, 0), mean),
                shared.applyAsDouble(rho));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gillespie", "splitting", "euler-maruyama"})
    void pressesAndPulsesActOnIndividuals(String method) {
        Runs.Result result = run(
                "'a -> ; 0', 'b -> ; 0', 'c -> ; 0', 'd -> ; 0', 'e -> ; 0'",
                "start=[100, 100, 100, 100, 100]",
                "integrator=" + method,
                "time.step=0.01",
                "replicates=1500",
                """
                events=[{type: press, species: a, add: 20, from: 0.5, until: 1.5}, {type: press, species: b, add: -10 * t},
                {type: press, species: c, growth: -0.1, from: 1}, {type: pulse, species: d, at: 1, multiply: 0.3},
                {type: pulse, species: e, at: 1, multiply: 2.5}, {type: pulse, species: e, at: 2, add: -50}]""");
        assertMoments(finals(result, 0, 0), 120, 20);
        assertMoments(finals(result, 0, 1), 80, 20);
        assertMoments(finals(result, 0, 2), 100 * Math.exp(-0.1), 100 * Math.exp(-0.1) * -Math.expm1(-0.1));
        assertMoments(finals(result, 0, 3), 30, 21);
        assertMoments(finals(result, 0, 4), 200, 25);
    }

    @Test
    void theApproximationTimesExtinctionsAtTheStepThatAutoTakes() {
        Runs.Result result = run(
                "'x -> 2 x; x', 'x -> ; 1.5 * x'",
                "start=20",
                "time={end: 40}",
                "extinction.threshold=0",
                "integrator=splitting");
        // Feller's diffusion with growth r and variance v has died out by t with the chance exp(-2 r x / v / (1 -
        // exp(-r t))).
        double mean = new SimpsonIntegrator().integrate(1_000_000, t -> -Math.expm1(-8 / Math.expm1(t / 2)), 0, 40);
        Statistics.assertMean("time", result.byReplicate("extinction/time", 0, 0), mean);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"auto", "local-trapezoid"})
    void aTrapezoidKeepsThePoissonLawOfAStiffNetwork(String method) {
        Runs.Result result = run(
                "'-> a; 1e5', 'a -> b; 2000 * a', 'b -> a; 2000 * b', 'b -> ; b'",
                "start=null",
                "integrator=" + method,
                "time={end: 40}",
                "replicates=512");
        assertThat((String) result.get("provenance/method")).endsWith("trapezoid");
        assertMoments(finals(result, 0, 1), 1e5, 1e5);
    }

    @Test
    void aHarvestStopsAtZero() {
        double[] x = finals(run("'x -> ; 0'", "start=2", "events=[{type: press, add: -1}]"), 0, 0);
        assertMean("left", x, 4 * Math.exp(-2));
    }

    @Test
    void aCeilingIsMetExactlyAlthoughItsReciprocalIsNot() {
        assertThat(finals(
                        run("'-> x; if(x / 49 < 1, 1000, 0)', '-> y; 1000 * (1 - y / 10 - 0.7)'", "replicates=5"),
                        0,
                        0))
                .containsOnly(49);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'x -> 2 x; x', 'x -> ; x'",
                "'x -> 2 x; 0.2 * x', 'x -> 2 x; 0.8 * x', 'x -> ; 0.5 * x', 'x -> ; 0.5 * x'"
            })
    void nearZeroTheApproximationIsFellersDiffusionAndCreatesNothing(String equations) {
        Runs.Result result = run(equations, "start=2", "integrator=splitting", "time.step=0.1");
        assertMoments(finals(result, 0, 0), 2, 8);
        assertMean("extinct", zeros(finals(result, 0, 0)), Math.exp(-1));
    }

    @Test
    void theApproximationKeepsWhatTheProcessesAndMovesConserve() {
        Runs.Result result = run(
                "'2 a -> b; 0.1 * a * (a - 1)', 'b -> 2 a; b'",
                "landscape={patches: 2}",
                "dispersal.rate=1",
                "start=[[6, 0], [0, 0]]",
                "integrator=splitting");
        for (double[][] state : (double[][][]) result.get("summary/final_biomass")) {
            assertThat(state[0][0] + state[1][0] + 2 * (state[0][1] + state[1][1]))
                    .isCloseTo(6, within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"splitting", "euler-maruyama"})
    void theApproximationHasTheCovarianceOfAConversionAndOfMoves(String method) {
        Runs.Result result = run(
                "'a -> b; 0.5 * a'",
                "landscape={patches: 2}",
                "dispersal.rate=[0, 50]",
                "start=[[1000, 500], [0, 500]]",
                "integrator=" + method,
                "time={end: 0.5, record-every: 0.5, step: 0.0004}",
                "replicates=1024");
        double left = Math.exp(-0.25);
        // The moves share b out by the toss of a coin, but for those that were made a moment ago.
        double share = (1 - left - 0.5 * left / 99.5) / 2;
        assertMoments(finals(result, 0, 0), 1000 * left, 1000 * left * (1 - left));
        assertMoments(finals(result, 1, 1), 500 + 1000 * share, 250 + 1000 * share * (1 - share));
        assertMean(
                "covariance",
                products(finals(result, 0, 0), 1000 * left, finals(result, 1, 1), 500 + 1000 * share),
                -1000 * left * share);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gillespie", "splitting"})
    void thePathDependsOnNeitherThreadsNorOtherReplicatesNorWhatIsRecorded(String method) {
        String[] changes = {
            "model.equations=['-> x; 3 * exp(w)', 'x -> ; (1 + sin(t)) * x']",
            "landscape={type: ring, patches: 4}",
            "dispersal.rate=1",
            "noise=[{type: individual}, {name: w, sd: 0.5, timescale: 1}]",
            "events=[{type: pulse, every: 3, multiply: 0.6}]",
            "time={end: 20, step: 0.05, record-every: 20}",
            "replicates=20",
            "integrator=" + method
        };
        double[][][] all = (double[][][])
                Runs.run(folder, new RunJob(0), Runs.on(3), BASE, changes).get("summary/final_biomass");
        changes[5] = "time={end: 20, step: 0.05, record-every: 0.05}";
        double[][][] alone = (double[][][])
                Runs.run(folder, new RunJob(17), Runs.on(1), BASE, changes).get("summary/final_biomass");
        assertThat(alone[0]).isDeepEqualTo(all[16]);
        assertThat(all[15]).isNotEqualTo(all[16]);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 5})
    void generatedCodeGivesTheBitsOfTheGeneralLoop(double watchedBelow) {
        Scenario scenario = Runs.read(BASE, """
                model.equations=['-> x; 20 * exp(-y / 9) + tanh(y)', 'x + y -> 2 y; x * y / (3 + sqrt(x))', '2 y -> ; 0.02 * y^1.3 * (y - 1)',
                '-> y; if(y < 2, 1, 0.1 * abs(sin(x)))', 'x -> ; min(x, 4) * log(2 + y)']""");
        List<List<Double>> paths = new ArrayList<>();
        for (boolean compiled : new boolean[] {false, true}) {
            List<Double> path = new ArrayList<>();
            JumpProcess process = new JumpProcess(
                    new JumpSystem(scenario.noise(), watchedBelow, compiled),
                    new double[] {10, 10},
                    1,
                    0,
                    (i, counts, time) -> !path.add(time));
            for (int end = 1; end <= 200; end++) {
                process.advance(end, Long.MAX_VALUE);
                Collections.addAll(
                        path, process.counts()[0], process.counts()[1], process.time(), (double) process.events());
            }
            paths.add(path);
        }
        assertThat(paths.get(1)).isEqualTo(paths.get(0));
        assertThat(paths.get(0).get(paths.get(0).size() - 1)).isGreaterThan(2000);
    }
}
