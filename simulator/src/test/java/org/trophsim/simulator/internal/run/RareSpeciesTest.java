package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;

/** Biomass far below the absolute tolerance still grows and declines on time. */
class RareSpeciesTest {
    private static final String PAIR = """
            model: {type: lotka-volterra, growth: 1, interactions: [[-1, 0], [0, -1]]}
            landscape: {type: line, patches: 2}
            dispersal: {rate: 10}
            time: {end: 1e4, record-every: 1}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"rk45, 1e-15", "rosenbrock, 1e-10", "rosenbrock, 1e-15", "bdf, 1e-15", "auto, 1e-100"})
    void anInvaderFollowsTheLogistic(String method, double start) {
        int half = (int) -Math.log(start);
        assertThat(Runs.run(folder, PAIR, "integrator=" + method, "start=[1, " + start + "]")
                        .series(0, 1)[half])
                .isCloseTo(1 / (1 + Math.exp(-half) / start), withinPercentage(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void aDeclineGoesOnAndMeetsALowThresholdOnTime(String method) {
        String declining =
                PAIR.replace("growth: 1, interactions: [[-1, 0], [0, -1]]", "growth: -1, interactions: [[0]]")
                        + "start: 1\nintegrator: " + method;
        assertThat(Runs.run(folder, declining).series(0, 0)[200]).isCloseTo(Math.exp(-200), withinPercentage(0.1));
        assertThat(((double[][][]) Runs.run(folder, declining, "extinction.threshold=1e-20")
                                .get("extinction/time"))
                        [0][0][0])
                .isCloseTo(Math.log(1e20), within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void theUnitOfBiomassDoesNotMatter(String method) {
        assertThat(Runs.run(
                                folder,
                                PAIR,
                                "integrator=" + method,
                                "model.interactions=[[-1e15, 0], [0, -1e15]]",
                                "start=3e-15")
                        .series(0, 0)[1])
                .isCloseTo(1e-15 / (1 - 2 / (3 * Math.E)), withinPercentage(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void aHarvestReachesZeroUnderAnyTolerance(String method) {
        assertThat(Runs.run(
                                folder,
                                PAIR,
                                "integrator=" + method,
                                "tolerances.absolute=1e-40",
                                "time.end=20",
                                "events=[{type: press, from: 10, species: 2, add: -5}]")
                        .series(0, 1)[20])
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf"})
    void aFrontSpreadsThroughEmptyPatches(String method) {
        String start = "start=[[1]" + ", [0]".repeat(149) + "]";
        double[] last = Runs.run(
                        folder,
                        PAIR,
                        "integrator=" + method,
                        "model.interactions=[[-1]]",
                        "landscape.patches=150",
                        "dispersal.rate=1",
                        start,
                        "time.end=120")
                .series(149, 0);
        assertThat(last[40]).isLessThan(1e-10);
        assertThat(last[120]).isCloseTo(1, within(1e-6));
    }
}
