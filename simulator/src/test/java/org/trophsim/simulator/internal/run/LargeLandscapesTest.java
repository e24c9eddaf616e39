package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** Landscapes that are large enough for sparse factors, against closed forms and against the explicit method. */
class LargeLandscapesTest {
    private static final String GRID = """
            model: {type: food-chain, levels: 4, ea: 10, ma: 0.1}
            landscape: {type: grid, rows: 7, columns: 7}
            dispersal: {rate: [0.01, 1e3, 1e3, 1e3]}
            start: [0.3, 2, 10, 100]
            events: [{type: pulse, at: 0, patches: [1], multiply: 5}]
            time: {end: 100, record-every: 10}
            seed: 1
            """;

    @TempDir
    Path folder;

    private static double[] flat(Runs.Result result) {
        return Arrays.stream(result.biomass()[0])
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static Choice choice(String... overrides) {
        return Plan.of(Runs.read(GRID, overrides)).choice();
    }

    /** A pulse on a ring is a sum of cosines, each of which decays at its own rate. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "bdf", "rosenbrock"})
    void aPulseSpreadsRoundARingAsItsModesSay(String method) {
        int patches = 300;
        Runs.Result result = Runs.run(
                folder,
                GRID,
                "model={type: lotka-volterra, growth: -0.01, interactions: [[0]]}",
                "landscape={type: ring, patches: " + patches + "}",
                "dispersal.rate=500",
                "start=1",
                "integrator=" + method);
        for (int patch : new int[] {0, 70, 150}) {
            double sum = IntStream.range(0, patches)
                    .mapToDouble(k -> 2 * Math.PI * k / patches)
                    .map(angle -> Math.cos(angle * patch) * Math.exp(-1000 * (1 - Math.cos(angle)) * 10))
                    .sum();
            assertThat(result.series(patch, 0)[1]).isCloseTo(Math.exp(-0.1) * (1 + 4 * sum / patches), within(2e-7));
        }
        assertThat(method.equals("auto") ? (double[]) result.get("provenance/bdf_from") : new double[1])
                .doesNotContain(Double.NaN);
    }

    /** An absent species must stay exactly absent, an invader must fill the empty patches, and a harvest must stop at zero. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "events=[{type: pulse, at: 0, species: 3, set: 0}]",
                "start=[0.3, 0, 0, 0];events=[{type: pulse, at: 5, species: 2, patches: [1], set: 1e-20}];time.end=400",
                "events=[{type: press, species: 1, patches: [3, 20], from: 3, until: 50, add: -0.5}]",
                "model={type: generalized, web: {species: 4, connectance: 0.3}};start=0.9;dispersal.rate=3"
            })
    void theImplicitMethodsFollowTheExplicitOne(String changes) {
        double[] expected =
                flat(Runs.run(folder, GRID, (changes + ";integrator=rk45;tolerances.relative=1e-11").split(";")));
        for (String method : List.of("bdf", "rosenbrock")) {
            double[] actual = flat(Runs.run(folder, GRID, (changes + ";integrator=" + method).split(";")));
            assertThat(IntStream.range(0, actual.length)
                            .filter(i -> !(Math.abs(actual[i] - expected[i]) <= 1e-4 * expected[i]))
                            .mapToObj(i -> method + " gives " + actual[i] + " for " + expected[i] + " at " + i)
                            .limit(3))
                    .isEmpty();
        }
    }

    /** Every patch follows one orbit of the Lotka-Volterra predator and prey, which keeps x - ln x + y - ln y as it is. */
    @Test
    void theErrorsOfBdfDoNotAddUpOverALongCycle() {
        double[][][] path = Runs.run(
                        folder,
                        GRID,
                        "model={type: lotka-volterra, growth: [1, -1], interactions: [[0, -1], [1, 0]]}",
                        "landscape={type: ring, patches: 3}",
                        "dispersal.rate=1e3",
                        "start=[6, 1]",
                        "events=null",
                        "integrator=bdf",
                        "time={end: 2000, record-every: 2000}")
                .biomass()[0];
        assertThat(Arrays.stream(path[1][0]).map(x -> x - Math.log(x)).sum()).isCloseTo(7 - Math.log(6), within(1e-5));
    }

    @Test
    void autoKeepsToOneStepMethodsWhereThePathHasKinks() {
        assertThat(choice().explanation()).contains("changes to bdf");
        assertThat(choice("extinction.threshold=1e-6").explanation()).contains("changes to rosenbrock");
        assertThat(choice("landscape={type: ring, patches: 40}", "time.end=1").explanation())
                .contains("changes to rosenbrock");
    }

    /** These sizes lie on both sides of where the rule's ways of estimating change. */
    @ParameterizedTest
    @ValueSource(ints = {40, 41, 51, 150, 151, 1001})
    void underWeakNoiseAutoTakesTheSameLongStepAtEverySize(int patches) {
        Choice choice = choice(
                "landscape={type: grid, rows: 1, columns: " + patches + "}",
                "dispersal.rate=1e3",
                "noise=[{type: demographic, sigma: 1e-3}]",
                "start=null",
                "events=null",
                "time={end: 1e5}");
        assertThat(choice.explanation()).startsWith("auto chose trapezoid with step 100:");
    }

    /** Alone, each patch would scatter by over a tenth. Dispersal evens that out, so the run is nearly linear and needs no short steps. */
    @Test
    void fastDispersalMakesStrongLocalNoiseWeak() {
        Choice choice = choice(
                "model={type: lotka-volterra, growth: 1, interactions: [[-1]]}",
                "landscape={type: grid, rows: 30, columns: 30}",
                "dispersal.rate=1e4",
                "noise=[{type: demographic, sigma: 0.2}]",
                "start=null",
                "events=null",
                "time={end: 1e3}");
        assertThat(choice.explanation()).startsWith("auto chose trapezoid with step 0.1:");
    }

    @Test
    void aRunThatTakesAWhileSaysSoBeforeItStarts() {
        List<String> notes = new ArrayList<>();
        Execution listening = new Execution(
                1,
                new Progress() {
                    @Override
                    public void note(String message) {
                        notes.add(message);
                    }
                },
                false,
                false);
        new Ensemble(Runs.read(GRID), 0, 1).announce(listening);
        assertThat(notes).noneMatch(note -> note.contains("will take"));
        new Ensemble(
                        Runs.read(
                                GRID,
                                "noise=[{type: demographic, sigma: 0.1}]",
                                "integrator=splitting",
                                "time={end: 1e5, step: 0.01}"),
                        0,
                        1)
                .announce(listening);
        assertThat(notes)
                .anyMatch(note -> note.matches(
                        "This run has 1e7 steps, and will take about .* on 1 thread, and .* MB of memory."));
    }

    /** Mode k of a ring has the variance sigma^2 / (2 (1 + rate_k)). The first samples, before the scatter has built up, are left out. */
    @Test
    void theSparseTrapezoidGivesTheVarianceOfTheModes() {
        int patches = 200;
        int replicates = 16;
        Runs.Result result = Runs.run(
                folder,
                GRID,
                "model={type: lotka-volterra, growth: 1, interactions: [[-1]]}",
                "landscape={type: ring, patches: " + patches + "}",
                "dispersal.rate=1e4",
                "noise=[{type: demographic, sigma: 0.01}]",
                "start=null",
                "events=null",
                "integrator=trapezoid",
                "replicates=" + replicates,
                "time={end: 510, step: 1, burn-in: 10, record-every: 1}");
        double expected = IntStream.range(0, patches)
                .mapToDouble(k -> 1e-4 / (2 + 4e4 * (1 - Math.cos(2 * Math.PI * k / patches))) / patches)
                .sum();
        DescriptiveStatistics squares = new DescriptiveStatistics(result.squaresAbout(1, 0, 0));
        assertThat(squares.getMean())
                .isCloseTo(expected, within(4 * squares.getStandardDeviation() / Math.sqrt(replicates)));
    }

    /** The poorest patches could not keep the top of the chain alone, so the search cannot start from each patch's own balance. */
    @Test
    void anUnevenLandscapeHasTheEquilibriumThatItsDynamicsReach() {
        String growth = IntStream.range(0, 420)
                .mapToObj(p -> Double.toString(1 + 0.9 * Math.sin(p * p)))
                .collect(Collectors.joining(", "));
        String[] uneven = {
            "landscape={type: grid, rows: 20, columns: 21}",
            "model.growth=[" + growth + "]",
            "dispersal.rate=1",
            "events=null",
            "time={end: 1e7, record-every: 1e7}"
        };
        Equilibrium equilibrium = Equilibrium.of(Runs.read(GRID, uneven).community());
        double[] reached = Arrays.stream(Runs.run(folder, GRID, uneven).biomass()[0][1])
                .flatMapToDouble(Arrays::stream)
                .toArray();
        assertThat(equilibrium.obstacle()).isEmpty();
        assertThat(equilibrium.biomass()).containsExactly(reached, within(1e-5));
    }
}
