package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.method.GillespieMethod;
import org.trophsim.simulator.internal.method.IntegrationMethod;
import org.trophsim.simulator.internal.method.Methods;

class EventsTest {
    /** Nothing happens but the events. */
    private static final String STILL = """
            model: {type: lotka-volterra, growth: 0, interactions: [[0]]}
            start: 1
            time: {end: 3, step: 0.1, record-every: 0.1}
            """;

    @TempDir
    Path folder;

    /** The exact process needs whole counts, and has its events tested in {@link IndividualsTest}. */
    static Stream<String> methods() {
        return Methods.ALL.stream()
                .filter(method -> !(method instanceof GillespieMethod))
                .map(IntegrationMethod::key);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void eventsBetweenStepsAndCloseTogetherEachFireOnce(String method) {
        double[] x = Runs.run(folder, STILL, "integrator=" + method, """
                events=[{type: pulse, at: 1.2340000001, add: 1}, {type: pulse, at: 1.234, multiply: 3}, {type: pulse, at: 1.234, multiply: 2},
                {type: press, from: 2.01, until: 2.03, add: 100}, {type: pulse, at: 3, multiply: 10}]""").series(0, 0);
        assertThat(new double[] {x[12], x[13], x[20], x[21], x[29], x[30]})
                .containsExactly(new double[] {1, 7, 7, 9, 9, 90}, within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aSampleAtAnEventShowsTheStateAfterIt(String method) {
        double[] x = Runs.run(
                        folder,
                        STILL,
                        "integrator=" + method,
                        "time={end: 3, step: 0.1, record-every: 0.3}",
                        "events=[{type: pulse, at: 0, add: 1}, {type: pulse, at: 0.9, multiply: 2}]")
                .series(0, 0);
        assertThat(Arrays.copyOf(x, 5)).containsExactly(2, 2, 2, 4, 4);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aPulseAndAPressFollowTheClosedForm(String method) {
        double[] x = Runs.run(
                        folder,
                        STILL,
                        "integrator=" + method,
                        "model.growth=-1",
                        "time.step=1e-4",
                        "events=[{type: pulse, at: 0.50005, add: 2}, {type: press, from: 1, until: 2, add: 0.5}]")
                .series(0, 0);
        assertThat(x[30])
                .isCloseTo(
                        Math.exp(-3) + 2 * Math.exp(0.50005 - 3) + 0.5 * (Math.exp(-1) - Math.exp(-2)),
                        within(method.startsWith("euler") ? 1e-4 : 1e-7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rosenbrock", "bdf", "splitting"})
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aHarvestHoldsAPatchEmptyWhileMigrantsArrive(String method) {
        String harvested = """
        model: {type: food-chain, levels: 3, ea: 1, ma: 1}
        landscape: {type: ring, patches: 3}
        dispersal: {rate: 0.1}
        events: [{type: press, add: -2, from: 1, until: 9, species: 2, patches: 1}]
        time: {end: 20, step: 0.002, record-every: 1}
        """;
        double[] x = Runs.run(folder, harvested, "integrator=" + method).series(0, 1);
        assertThat(x[8]).isZero();
        assertThat(x)
                .containsExactly(Runs.run(folder, harvested, "integrator=rk45").series(0, 1), within(1e-5));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aHarvestStopsAtZero(String method) {
        double[] x = Runs.run(
                        folder,
                        STILL,
                        "integrator=" + method,
                        "events=[{type: press, add: -1, until: 2}, {type: press, from: 2.5, add: 1}]")
                .series(0, 0);
        assertThat(new double[] {x[5], x[15], x[25], x[30]})
                .containsExactly(new double[] {0.5, 0, 0, 0.5}, within(1e-7));
    }
}
