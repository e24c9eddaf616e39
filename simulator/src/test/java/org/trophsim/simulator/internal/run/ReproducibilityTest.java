package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.sweep.RunJob;

class ReproducibilityTest {
    @TempDir
    Path folder;

    static Stream<List<String>> variants() {
        String events =
                "events=[{type: pulse, at: 1.234, multiply: 0.5, species: [2]}, {type: press, from: 2, until: 3.005, add: 0.01}]";
        String mixed =
                "noise=[{type: exogenous, sigma: 0.01, species: [1, 3]}, {type: environmental, sigma: 0.05, patches: [1]}, {type: demographic, sigma: 0.02, correlation: 0.5, timescale: 0.3}]";
        String strong =
                "noise=[{type: demographic, sigma: 0.5}, {type: demographic, sigma: 0.3, correlation: 0.4, species: [3, 2]}, {type: exogenous, sigma: 0.1, species: 4}, {type: environmental, sigma: 1, timescale: 0.02}]";
        return Stream.of(
                List.of("integrator=euler-maruyama"),
                List.of("integrator=euler-maruyama", events, mixed, "extinction.threshold=0.15"),
                List.of("integrator=splitting", events, mixed, "extinction.threshold=0.15"),
                List.of("integrator=splitting", events, strong, "extinction.threshold=1e-3"),
                List.of(
                        "integrator=splitting",
                        strong,
                        "extinction.threshold=0",
                        "model={type: generalized, web: {species: 6, connectance: 0.2}, seed: 1}"),
                List.of(
                        "integrator=splitting",
                        strong,
                        "events=[{type: pulse, at: 1, multiply: 300}, {type: press, add: -0.05, species: 4}]"),
                List.of("integrator=trapezoid", "dispersal.rate=1e4"),
                List.of("integrator=trapezoid", events, mixed),
                List.of("model.levels=3", "landscape={type: ring, patches: 7}"));
    }

    private double[][][][] run(List<String> variant, int threads, int replicate, String kernel, String... more) {
        System.setProperty("trophsim.kernel", kernel);
        try {
            return Runs.run(
                            folder,
                            new RunJob(replicate),
                            Runs.on(threads),
                            Runs.CHAIN,
                            Stream.concat(variant.stream(), Stream.of(more)).toArray(String[]::new))
                    .biomass();
        } finally {
            System.clearProperty("trophsim.kernel");
        }
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aSeedGivesTheSameBitsHoweverTheWorkIsDone(List<String> variant) {
        double[][][][] reference = run(variant, 1, 0, "scalar");
        assertThat(reference[0][50]).isNotEqualTo(reference[1][50]);
        assertThat(run(variant, 2, 0, "vector")).isEqualTo(reference);
        assertThat(run(variant, 3, 0, "vector")).isEqualTo(reference);
        assertThat(run(variant, 1, 0, "vector", "replicates=5")).isEqualTo(Arrays.copyOf(reference, 5));
        assertThat(run(variant, 1, 37, "vector")[0]).isEqualTo(reference[36]);
        assertThat(run(variant, 1, 37, "scalar")[0]).isEqualTo(reference[36]);
        assertThat(run(variant, 2, 0, "scalar", "time.record-every=0.7", "time.burn-in=0.3")[9][6])
                .isEqualTo(reference[9][45]);
        assertThat(run(variant, 2, 0, "scalar", "seed=2")[0][50]).isNotEqualTo(reference[0][50]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void recordingDoesNotChangeAnAdaptivePath(String method) {
        String[] common = {
            "noise=null", "start=0.1", "time={end: 8, record-every: 0.25}", "replicates=1", "integrator=" + method
        };
        assertThat(run(List.of(common), 1, 0, "scalar", "time.record-every=2")[0][3])
                .isEqualTo(run(List.of(common), 1, 0, "vector")[0][24]);
    }

    /** One long path moves to generated code if the model is small, and has its populations in the lanes if not. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.end=2000",
                "time.end=3000;noise.sigma=0.3;events=[{type: press, add: [0.01, 0.01, 0.01, 0]}]",
                "time.end=2000;noise.type=environmental;events=[{type: press, from: 1, add: 0.01}]",
                "landscape={type: ring, patches: 11}",
                "landscape={type: ring, patches: 10};model={type: food-web, web: {species: 15, connectance: 0.16}, foraging: 0.5};noise.patches=[2, 5]",
                "landscape={type: ring, patches: 5};model={type: generalized, web: {species: 12, connectance: 0.2}}"
            })
    void onePathAloneHasTheBitsThatItHasInABlock(String changes) {
        for (String method : List.of("euler-maruyama", "splitting")) {
            List<String> variant =
                    List.of(("replicates=8;time.record-every=5;integrator=" + method + ";" + changes).split(";"));
            assertThat(run(variant, 1, 3, "vector")[0]).isEqualTo(run(variant, 1, 0, "scalar")[2]);
        }
    }

    @Test
    void aThresholdOfZeroOnlyLogsAndItsTimesDoNotDependOnTheBlock() {
        String[] strong = {"noise.sigma=0.8", "extinction.threshold=0"};
        Runs.Result logged = Runs.run(folder, Runs.CHAIN, strong);
        assertThat(logged.biomass())
                .isEqualTo(Runs.run(folder, Runs.CHAIN, strong[0]).biomass());
        double[][][] times = (double[][][]) logged.get("extinction/last_time");
        assertThat(Arrays.stream(times[36]).flatMapToDouble(Arrays::stream)).anyMatch(time -> time > 0);
        assertThat(((double[][][]) Runs.run(folder, new RunJob(37), Runs.on(1), Runs.CHAIN, strong)
                                .get("extinction/last_time"))
                        [0])
                .satisfies(alone -> assertThat(Arrays.deepToString(alone)).isEqualTo(Arrays.deepToString(times[36])));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 40})
    void theDriftForLongRunsHasTheSameBits(int patches) {
        Equations form = Runs.read(Runs.CHAIN, "landscape={type: line, patches: " + patches + "}")
                .community()
                .equations();
        double[] x = new Random(1).doubles(form.dimension()).toArray();
        double[] expected = new double[x.length];
        double[] actual = new double[x.length];
        form.drift(0, x, expected);
        form.forLongRuns().evaluate(0, x, actual);
        assertThat(actual).containsExactly(expected);
    }

    @Test
    void wholeFilesAreEqualAcrossThreadCounts() {
        assertThat(Runs.run(folder, new RunJob(0), Runs.on(1), Runs.CHAIN).path())
                .hasSameBinaryContentAs(
                        Runs.run(folder, new RunJob(0), Runs.on(5), Runs.CHAIN).path());
    }

    /** The fingerprint digests only what a user wrote or typed, so that renaming a class cannot change it. */
    @Test
    void aSweepsFingerprintIsADigestOfTheVersionTheCommandAndTheScenario() throws Exception {
        Runs.Result result = Runs.run(folder, new RunJob(3), Runs.on(1), Runs.CHAIN, "sweep.model.ma=[1, 2]");
        String job = String.join(
                "\0", Provenance.version(), "run", (String) result.get("provenance/scenario"), "1", "--replicate 3");
        assertThat(result.get("provenance/fingerprint"))
                .isEqualTo(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(job.getBytes(StandardCharsets.UTF_8))));
    }

    @Test
    void summariesSurviveFluctuationsOfATenBillionth() {
        Runs.Result result = Runs.run(folder, Runs.CHAIN, "noise.sigma=1e-10");
        double[] values = Arrays.stream(result.biomass())
                .flatMap(Arrays::stream)
                .mapToDouble(sample -> sample[1][2] - 0.2)
                .toArray();
        assertThat(((double[][]) result.get("summary/variance"))[1][2])
                .isCloseTo(StatUtils.variance(values), withinPercentage(1e-3));
        assertThat(((double[][]) result.get("summary/mean"))[1][2])
                .isCloseTo(0.2 + Arrays.stream(values).average().orElseThrow(), within(1e-16));
        assertThat((long[]) result.get("samples_written")).hasSize(40).containsOnly(51);
    }
}
