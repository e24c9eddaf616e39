package org.trophsim.cli.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.cli.internal.Cli;

/** Each scenario that is taken from a paper shows that paper's pattern, and a control does not. */
@Tag("slow")
class PublishedPatternsTest {
    @TempDir
    Path folder;

    /** The mean of independent values, with its standard error. */
    private record Estimate(double mean, double error) {
        static Estimate of(int count, IntToDoubleFunction value) {
            double[] values = IntStream.range(0, count).mapToDouble(value).toArray();
            double mean = Arrays.stream(values).average().orElseThrow();
            return new Estimate(mean, Math.sqrt(covariance(values, values) / count));
        }

        double low() {
            return mean - 4 * error;
        }

        double high() {
            return mean + 4 * error;
        }
    }

    private static double covariance(double[] a, double[] b) {
        double meanA = Arrays.stream(a).average().orElseThrow();
        double meanB = Arrays.stream(b).average().orElseThrow();
        return IntStream.range(0, a.length)
                        .mapToDouble(k -> (a[k] - meanA) * (b[k] - meanB))
                        .sum()
                / (a.length - 1);
    }

    private static double correlation(double[] a, double[] b) {
        return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
    }

    private HdfFile perform(String command, String name, String... changes) {
        Path out = folder.resolve(name + changes.length + ".h5");
        List<Object> words =
                new ArrayList<>(List.of(command, Cli.ROOT.resolve("runs/" + name + ".yaml"), "--out", out));
        Arrays.stream(changes).forEach(change -> words.addAll(List.of("--set", change)));
        Cli.run(words.toArray()).expect(0);
        return new HdfFile(out);
    }

    @SuppressWarnings("unchecked")
    private static <T> T read(HdfFile file, String path) {
        return (T) file.getDatasetByPath(path).getData();
    }

    private static Estimate synchronyOfPrey(HdfFile file, int point) {
        double[][][][] biomass = read(file, "points/" + point + "/biomass");
        return Estimate.of(
                biomass.length,
                r -> correlation(
                        Arrays.stream(biomass[r])
                                .mapToDouble(sample -> sample[0][0])
                                .toArray(),
                        Arrays.stream(biomass[r])
                                .mapToDouble(sample -> sample[1][0])
                                .toArray()));
    }

    @Test
    void moreSpeciesPersistWherePredatorsAreLargerThanTheirPrey() {
        try (HdfFile file = perform(
                "run",
                "body-mass-ratio",
                "sweep={model.mass-ratio: [0.1, 10, 1000], model.seed: {from: 1, to: 20, points: 20}}")) {
            double[] persistence = read(file, "community/persistence");
            // Each web is compared with itself at a ratio a hundred times as high.
            for (int first : new int[] {0, 20}) {
                assertThat(Estimate.of(20, web -> persistence[first + 20 + web] - persistence[first + web])
                                .low())
                        .isPositive();
            }
        }
    }

    @Test
    void removingAConsumerCanCostMoreSpeciesThanRemovingAResource() {
        try (HdfFile file = perform("run", "secondary-extinctions")) {
            // These were counted with SciPy's DOP853. Losing all food alone would give 1, 1, 2, 0, 0, 1, 0 and 0.
            assertThat(PublishedPatternsTest.<double[]>read(file, "community/secondary_extinctions"))
                    .containsExactly(1, 2, 2, 3, 1, 1, 0, 0);
        }
    }

    @Test
    void dispersalLocksCyclesInPhaseAndDoesLittleWithoutThem() {
        try (HdfFile cycling = perform("run", "phase-locking");
                HdfFile steady = perform("run", "phase-locking", "parameters.K=2")) {
            assertThat(synchronyOfPrey(cycling, 2).low()).isGreaterThan(0.9);
            assertThat(synchronyOfPrey(cycling, 1).high()).isLessThan(0.9);
            Estimate apart = synchronyOfPrey(cycling, 1);
            assertThat(apart.mean()).isCloseTo(0, within(4 * apart.error()));
            assertThat(synchronyOfPrey(steady, 2).high()).isLessThan(0.5);
        }
    }

    @Test
    void diversityAndBiomassPeakAtIntermediateDispersal() {
        double[] richness = new double[3];
        double[] biomass = new double[3];
        try (HdfFile file = perform("run", "spatial-insurance")) {
            for (int point = 0; point < 3; point++) {
                double[][] means = read(file, "points/" + (point + 1) + "/summary/mean");
                double[] competitors = Arrays.stream(means)
                        .flatMapToDouble(patch -> Arrays.stream(patch, 0, 7))
                        .toArray();
                richness[point] =
                        Arrays.stream(competitors).filter(mean -> mean > 0).count() / 7.0;
                biomass[point] = Arrays.stream(competitors).sum() / 7;
            }
        }
        assertThat(richness[0]).isLessThanOrEqualTo(1);
        assertThat(richness[1]).isGreaterThanOrEqualTo(3);
        assertThat(richness[2]).isEqualTo(1);
        assertThat(biomass[1]).isGreaterThan(1.1 * Math.max(biomass[0], biomass[2]));
    }

    /** The variance and the autocorrelation over a hundred samples, about the mean of all replicates at each time. */
    private static Estimate[] warningSigns(double[][][][] biomass, int from) {
        double[] trend = IntStream.rangeClosed(from, from + 100)
                .mapToDouble(time ->
                        Estimate.of(biomass.length, r -> biomass[r][time][0][0]).mean())
                .toArray();
        double[][] rest = Arrays.stream(biomass)
                .map(path -> IntStream.rangeClosed(0, 100)
                        .mapToDouble(k -> path[from + k][0][0] - trend[k])
                        .toArray())
                .toArray(double[][]::new);
        return new Estimate[] {
            Estimate.of(rest.length, r -> covariance(rest[r], rest[r])),
            Estimate.of(
                    rest.length,
                    r -> correlation(Arrays.copyOfRange(rest[r], 0, 100), Arrays.copyOfRange(rest[r], 1, 101)))
        };
    }

    @Test
    void aGrazedResourceWarnsAndThenCollapsesAtItsFold() {
        try (HdfFile file = perform("run", "tipping-point")) {
            double[][][][] biomass = read(file, "biomass");
            // The fold is the largest c = (1 - x / 10) (x^2 + 1) / x on the upper branch, which is 2.604, at t = 956.
            for (double[][][] path : biomass) {
                assertThat(path[850][0][0]).isGreaterThan(4);
                assertThat(path[1100][0][0]).isLessThan(1);
            }
            Estimate[] early = warningSigns(biomass, 50);
            Estimate[] late = warningSigns(biomass, 830);
            assertThat(late[0].low()).as("variance").isGreaterThan(early[0].high());
            assertThat(late[1].low()).as("autocorrelation").isGreaterThan(early[1].high());
        }
    }

    @Test
    void dispersalStabilisesRandomEcosystemsOnlyIfTheyDiffer() {
        try (HdfFile unlike = perform("analyze", "random-metaecosystem");
                HdfFile alike = perform("analyze", "random-metaecosystem", "parameters.A.by-patch=false")) {
            assertThat(PublishedPatternsTest.<String>read(unlike, "points/1/theory/state"))
                    .isEqualTo("unstable");
            assertThat(PublishedPatternsTest.<String>read(unlike, "points/5/theory/state"))
                    .isEqualTo("stable");
            double alone = read(alike, "points/1/theory/resilience");
            double joined = read(alike, "points/5/theory/resilience");
            assertThat(alone).isNegative();
            assertThat(joined).isCloseTo(alone, within(1e-9));
        }
    }

    @Test
    void inUnlikePatchesSynchronyDependsOnWhereTheNoiseIs() {
        try (HdfFile file = perform("analyze", "unlike-patches")) {
            double[] prey = IntStream.rangeClosed(1, 8)
                    .mapToDouble(point -> PublishedPatternsTest.<double[][]>read(
                            file, "points/" + point + "/theory/correlation")[0][2])
                    .toArray();
            assertThat(prey[0]).as("alike").isCloseTo(prey[4], within(1e-9));
            assertThat(Arrays.copyOfRange(prey, 0, 4))
                    .as("noise in the fast patch")
                    .isSorted();
            assertThat(prey[3]).isPositive();
            assertThat(new double[] {prey[7], prey[6], prey[5], prey[4]})
                    .as("noise in the slow patch")
                    .isSorted();
            assertThat(prey[7]).isLessThan(-0.9);
        }
    }
}
