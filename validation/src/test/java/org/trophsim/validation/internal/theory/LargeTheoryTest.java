package org.trophsim.validation.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.Cases;
import org.trophsim.validation.internal.job.ValidateJob;

/** The ways past the dense limit, forced on small models and set against the dense theory and closed forms. */
class LargeTheoryTest {
    private static final String BASE = """
            model: {type: food-chain, levels: 3, ea: 2, ma: 0.5}
            landscape: {type: grid, rows: 2, columns: 3}
            dispersal: {rate: 0.7}
            noise: [{type: demographic, sigma: 1e-3}]
            seed: 1
            """;

    private static final String TYPED =
            "noise=[{name: w, sd: 0.01, timescale: 2, correlation: 0.3}, {name: xi, sigma: 0.01, correlation: 0.2}];"
                    + "model={type: equations, variables: {r: {abiotic: true}}, equations: \"r' = 2 - r - r * n + xi * r\\n"
                    + "n' = n * (r * exp(w) - 0.2 * n - p) - xi * n\\np' = p * (n - 0.5 - p) + w * n * p\"}";

    private static final String LOGISTIC = "model={type: lotka-volterra, growth: [1], interactions: [[-1]]}";

    @TempDir
    private Path folder;

    private Scenario read(String changes) {
        ScenarioSource source = ScenarioSource.parse("test.yaml", BASE, folder, null);
        for (String assignment : changes.split(";", -1)) {
            source = source.override(assignment.strip());
        }
        return source.read();
    }

    private ResultFile analyse(Scenario scenario, boolean dense) {
        Path path = folder.resolve(dense + ".h5");
        try (Output output = Output.claim(path, true)) {
            output.write(Analysis.of(scenario, dense, Progress.SILENT).store(scenario.describe("analyze", "")));
        }
        return ResultFile.open(path);
    }

    private static void assertClose(String what, double[] actual, double[] expected, double relative, double absolute) {
        assertThat(actual).as(what).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            if (Double.isNaN(expected[i])) {
                assertThat(actual[i]).as(what).isNaN();
            } else {
                assertThat(actual[i])
                        .as(what)
                        .isCloseTo(expected[i], within(relative * Math.abs(expected[i]) + absolute));
            }
        }
    }

    private static void assertSameRates(ResultFile large, ResultFile dense) {
        assertThat(large.text(TheoryDatasets.STATE)).isEqualTo(dense.text(TheoryDatasets.STATE));
        for (Dataset.Real rate : List.of(TheoryDatasets.RESILIENCE, TheoryDatasets.REACTIVITY)) {
            assertClose(rate.path(), new double[] {large.number(rate)}, new double[] {dense.number(rate)}, 1e-7, 1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.7", "{n: 0.01 * p, p: 0.3}"})
    void theModesHaveTheNoiseOfIndividualsAndOfTheirMoves(String rate) {
        assertModesMatchDense(
                Cases.read(
                        BASE,
                        null,
                        "theory.at=interior",
                        "noise=[{type: individual}]",
                        "dispersal.rate=" + rate,
                        "model={type: equations, equations: ['n -> 2 n; n', 'n -> ; n^2 / 90', 'n + p -> 2 p; n * p / 50', 'p -> ; p']}"));
    }

    private void assertModesMatchDense(String changes) {
        assertModesMatchDense(read(changes));
    }

    private void assertModesMatchDense(Scenario scenario) {
        try (ResultFile dense = analyse(scenario, true);
                ResultFile large = analyse(scenario, false)) {
            assertThat(large.text(TheoryDatasets.METHOD))
                    .as("%s", TheoryDatasets.leftOutOf(large))
                    .isEqualTo("modes");
            assertThat(dense.text(TheoryDatasets.STATE)).isEqualTo("stable");
            assertSameRates(large, dense);
            for (int part = 0; part < 2; part++) {
                assertClose(
                        "eigenvalues",
                        Arrays.stream(large.matrix(TheoryDatasets.EIGENVALUES).column(part))
                                .sorted()
                                .toArray(),
                        Arrays.stream(dense.matrix(TheoryDatasets.EIGENVALUES).column(part))
                                .sorted()
                                .toArray(),
                        1e-8,
                        1e-10);
            }
            for (Dataset.Numeric dataset : List.of(
                    TheoryDatasets.VARIANCE,
                    TheoryDatasets.POPULATION_CV,
                    TheoryDatasets.PATCH_CV,
                    TheoryDatasets.SPECIES_CV)) {
                assertClose(dataset.path(), large.numbers(dataset), dense.numbers(dataset), 1e-9, 0);
            }
            assertClose(
                    "synchrony",
                    large.numbers(TheoryDatasets.SYNCHRONY),
                    dense.numbers(TheoryDatasets.SYNCHRONY),
                    0,
                    1e-9);
            List<Dataset.Real> whole = Stream.concat(
                            Stream.of(TheoryDatasets.TOTAL_CV),
                            CommunityMeasure.ofTheory().stream().map(CommunityMeasure::predicted))
                    .toList();
            assertClose(
                    "community",
                    whole.stream().mapToDouble(large::number).toArray(),
                    whole.stream().mapToDouble(dense::number).toArray(),
                    1e-9,
                    0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "landscape={type: grid, rows: 3, columns: 5}",
                "landscape={type: line, patches: 7, decay: 2}",
                "landscape={type: ring, patches: 6}",
                "landscape={type: complete, patches: 5}",
                "landscape=null",
                "landscape={type: random-geometric, patches: 12, radius: 0.5, decay: 0.3}",
                "dispersal.rate=0; noise.correlation=0.4",
                "dispersal.rate=[0, 30, 0]",
                "dispersal.rate=0; noise=[{type: exogenous, sigma: 1e-3, species: [3]}]",
                "noise=[{type: environmental, sigma: [0.01, 0.02, 0], correlation: -0.05}, {type: exogenous, sigma: 0.01, correlation: 1}]",
                "noise=[{type: environmental, sigma: 0.01, species: [3, 1], patches: [6, 2, 3, 1, 5, 4], timescale: 3, correlation: 0.5}]",
                "landscape={patches: 3}; noise=[{type: exogenous, sigma: 0.01, species: [1], correlation: [[1, 0.2, 0.2], [0.2, 1, 0.2], [0.2, 0.2, 1]]}]",
                "model={type: lotka-volterra, growth: [1, 2], interactions: [[-1, 0], [0, -1]]}; noise.species=[1]",
                "model={type: bioenergetic, species: [plant, grazer], web: {eats: {grazer: [plant]}}, interference: 1}",
                "model={type: food-web, web: {species: 5, connectance: 0.2}, heterogeneity: 0, reach: 1, foraging: 0.3}; landscape={type: ring, patches: 4}",
                "model={type: generalized, species: [plant, grazer], web: {eats: {grazer: [plant]}}, phi: 0.3, psi: 0.8, gamma: 1, mu: 1.5, predation-share: 0.6}",
                TYPED,
                TYPED + "; dispersal.rate={n: 0.3 * p, p: 0.1 / (1 + n), r: 0}"
            })
    void modesGiveWhatTheDenseTheoryGives(String changes) {
        assertModesMatchDense(changes);
    }

    @Test
    void soDoTheyOnALandscapeInPiecesAndWithAVeryWeakLink() throws IOException {
        Files.writeString(
                folder.resolve("links.csv"),
                "from,to,weight\na,d,1\nb,e,2\ne,g,0.5\nc,f,1\nf,h,1\nh,c,1\nh,i,1e-18\ni,j,3\n");
        assertModesMatchDense("landscape={type: file, file: links.csv}; noise.correlation=0.3");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "model.growth=[1, 1, 1, 1.000001, 1, 1] | search | the patches differ",
                "model.growth=[1, 1, 1, 1.000001, 1, 1]; dispersal.rate=1e3 | search | the patches differ",
                "model.growth=[1, 1.2, 0.9, 1, 1.1, 1] | search | has the equilibrium",
                "landscape={type: file, file: links.csv, directed: true} | search | dispersal is directed",
                "noise.patches=[1, 2, 3, 4, 5] | modes | only some of the patches",
                "noise=[{name: w, sigma: 0.01}]; parameters={a: {by-patch: [1, 1, 1.000001, 1, 1, 1]}}; model={type: equations, equations: \"n' = n * (1 - n) + a * w\"} | modes | differs from that in",
                "noise=[{name: w, sigma: 0.01, correlation: 0.5}]; parameters={a: {by-patch: [-1, 1, 1, 1, 1, 1]}}; model={type: equations, equations: \"n' = n * (1 - n) + a * w\"} | modes | every pair",
                "landscape={patches: 3}; noise=[{type: exogenous, sigma: 0.01, species: [1], correlation: [[1, 0.2, 0.2], [0.2, 1, 0.21], [0.2, 0.21, 1]]}] | modes | every pair"
            })
    void aNearMissGetsNoVariancesAndIsToldWhy(String changes, String method, String reason) throws IOException {
        Files.writeString(folder.resolve("links.csv"), "from,to,weight\na,b,1\nb,a,1\nb,c,1\nc,b,1\nc,a,1e-6\n");
        Scenario scenario = read(changes);
        try (ResultFile dense = analyse(scenario, true);
                ResultFile large = analyse(scenario, false)) {
            assertThat(large.text(TheoryDatasets.METHOD)).isEqualTo(method);
            assertThat(large.has(TheoryDatasets.VARIANCE) || large.has(TheoryDatasets.TOTAL_CV))
                    .isFalse();
            assertThat(TheoryDatasets.leftOutOf(large))
                    .anyMatch(text -> text.startsWith("Variances") && text.contains(reason));
            assertSameRates(large, dense);
        }
    }

    /** On a complete landscape of P logistic patches, the uniform mode decays at 1 and all others at 1 + d P. */
    @Test
    void logisticPatchesHaveTheirClosedForm() {
        Scenario scenario = read(LOGISTIC
                + "; landscape={patches: 5}; noise.sigma=0.1; events=[{type: press, patches: [2], add: 0.01}]");
        double uniform = 0.01 / 2;
        double other = uniform / (1 + 0.7 * 5);
        double variance = (uniform + 4 * other) / 5;
        double between = (uniform - other) / 5;
        double elsewhere = 0.01 * (1 - 1 / 4.5) / 5;
        for (boolean dense : List.of(true, false)) {
            try (ResultFile file = analyse(scenario, dense)) {
                assertThat(file.numbers(TheoryDatasets.VARIANCE)[3]).isCloseTo(variance, within(1e-15));
                assertThat(file.numbers(TheoryDatasets.SYNCHRONY)[3])
                        .isCloseTo(4 * between / Math.sqrt(variance * (4 * variance + 12 * between)), within(1e-13));
                assertThat(file.numbers(TheoryDatasets.PRESS_SHIFT))
                        .containsExactly(
                                new double[] {elsewhere, elsewhere + 0.01 / 4.5, elsewhere, elsewhere, elsewhere},
                                within(1e-16));
            }
        }
    }

    @Test
    void aPressShiftsByItsColumnsOfTheNetEffects() {
        Scenario scenario = read("landscape={type: grid, rows: 7, columns: 8}; noise=null;"
                + "events=[{type: pulse, at: 1, add: 1}, {type: press, species: [2], patches: [3, 1], add: -1e-3}]");
        try (ResultFile dense = analyse(scenario, true);
                ResultFile large = analyse(scenario, false)) {
            Matrix effects = dense.matrix(TheoryDatasets.NET_EFFECTS);
            double[] expected = IntStream.range(0, effects.rows())
                    .mapToDouble(i -> -1e-3 * (effects.get(i, 1) + effects.get(i, 7)))
                    .toArray();
            assertClose("shift", large.numbers(TheoryDatasets.PRESS_SHIFT), expected, 1e-9, 1e-16);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{type: lotka-volterra, growth: [1, 1], interactions: [[-1, -2], [-2, -1]]} | unstable",
                "{type: lotka-volterra, growth: [1, -1], interactions: [[0, -1], [1, 0]]} | neutral"
            })
    void withoutStabilityThereIsNoVarianceAndNoLastingShift(String model, String state) {
        try (ResultFile file = analyse(read("events=[{type: press, add: 1e-3}]; model=" + model), false)) {
            assertThat(file.text(TheoryDatasets.STATE)).isEqualTo(state);
            assertThat(file.has(TheoryDatasets.PRESS_SHIFT) || file.has(TheoryDatasets.VARIANCE))
                    .isFalse();
            assertThat(TheoryDatasets.leftOutOf(file))
                    .anyMatch(text -> text.startsWith("The shifts under presses are left out"));
        }
    }

    @Test
    void aSearchThatDidNotSettleShowsInstabilityButNeverStability() {
        DoubleFunction<Stability> found =
                real -> new Stability(new Spectrum(new double[] {real}, new double[1]), 1e-12, false);
        assertThat(found.apply(-1).state()).isEqualTo(Stability.State.UNDECIDED);
        assertThat(found.apply(1).obstacle()).contains("unstable", "one of its eigenvalues");
        assertThat(new Stability(new Spectrum(new double[0], new double[0]), 0, false).obstacle())
                .contains("undecided");
    }

    @Test
    void validationPastTheLimitSaysWhatToDoInstead() {
        assertThatThrownBy(
                        () -> ValidateJob.requireRoom(read("landscape={type: ring, patches: 700}; noise.timescale=1")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("4200", "coloured", "`analyze`");
    }
}
