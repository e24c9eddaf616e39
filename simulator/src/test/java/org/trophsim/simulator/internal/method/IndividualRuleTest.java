package org.trophsim.simulator.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.plan.Plan;

/** What auto makes of individual noise, and what the user is told when a model cannot be followed. */
class IndividualRuleTest {
    private static final String BASE = """
            parameters: {K: 50}
            model: {type: equations, equations: ['x -> 2 x; x', 'x -> ; x^2 / K']}
            noise: [{type: individual}]
            time: {end: 20}
            seed: 1
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "parameters.K=999 | gillespie | as low as 999",
                "parameters.K=1000 | splitting | no count is expected to fall below 1000",
                "parameters.K=200&tolerances.bias=0.1 | splitting | diffusion approximation",
                "parameters.K=1e5&start=10 | gillespie | as low as 10",
                "parameters.K=1e5&events=[{type: pulse, at: 15, multiply: 1e-3}] | gillespie | as low as",
                "start=0&model.equations=['-> x; 1e4', 'x -> ; x'] | gillespie | as low as 0",
                "model.equations=['-> 500 x; 10', 'x -> ; x'] | gillespie | changes by 500 at a time",
                "start=2000&time.end=1e4&model.equations=['x -> 2 x; x', 'x -> ; x'] | gillespie | chance can take",
                "start=2000&time.end=1&model.equations=['x -> 2 x; x', 'x -> ; x'] | splitting | diffusion approximation",
                "start=[1e4, 0]&model.equations=['-> x; 1e4', 'x -> ; x', 'y -> ; y'] | splitting | diffusion approximation",
                "model.equations=['-> x; 1e4 * (1 + w)', 'x -> ; x']&noise=[{type: individual}, {name: w, sd: 0.25, timescale: 0.1}] | gillespie | close to where it reaches zero",
                "start=2000&model.equations=['x -> 2 x; x * max(0, 1 - x / 2000)', 'x -> ; 1e-4 * x'] | gillespie | close to where it reaches zero",
                "start=4999&model.equations=['I = max(0, 5000 - S)', 'S -> ; S * I / 2500', '-> S; I'] | gillespie | close to where it reaches zero",
                "start=3000&model.equations=['I = max(0, 5000 - S)', 'S -> ; S * I / 2500', '-> S; I'] | splitting | diffusion approximation",
                "start=[2000, 0]&model.equations=['-> x; 2000', 'x -> ; x', '-> y; max(0, x - 2100)'] | gillespie | close to where it reaches zero",
                "start=2000&model.equations=['x -> 2 x; x', 'x -> ; x * (x / 2000 + w^2)']&noise=[{type: individual}, {name: w, sd: 1, timescale: 3}] | gillespie | can make a population rare",
                "start=1e5&model.equations=['x -> 2 x; x * exp(w)', 'x -> ; x^2 / 1e5']&noise=[{type: individual}, {name: w, sd: 0.05, timescale: 30}] | splitting | diffusion approximation",
                "start=0&model.equations=['-> x; 1 / abs(t - 1)'] | gillespie | breaks off",
                "noise=[{type: individual}, {type: environmental, sigma: 0.1}] | splitting | does not keep counts whole"
            })
    void autoIsExactUnlessCountsAreLargeThroughout(String changes, String method, String reason) {
        Choice choice = Plan.of(Runs.read(BASE, changes.split("&"))).choice();
        assertThat(choice.method().key()).isEqualTo(method);
        assertThat(choice.explanation()).contains("auto chose " + method, reason);
    }

    @Test
    void theApproximationWarnsOfSmallCountsAndOnlyOfThose() {
        assertThat(Runs.warnings(folder, BASE, "integrator=splitting"))
                .singleElement()
                .asString()
                .contains("as low as 50", "gillespie");
        assertThat(Runs.warnings(folder, BASE, "integrator=splitting", "parameters.K=500"))
                .isEmpty();
        assertThat(Runs.warnings(folder, BASE)).isEmpty();
    }

    @Test
    void smallCountsThatNoiseLeadsToAreWarnedOfAfterwards() {
        String arrivals = "model.equations=['-> x; K', 'x -> ; x']";
        assertThat(Runs.warnings(folder, BASE, "integrator=splitting", "time.end=2000", "parameters.K=200", arrivals))
                .isEmpty();
        assertThat(Runs.warnings(folder, BASE, "integrator=splitting", "time.end=2000", "parameters.K=110", arrivals))
                .singleElement()
                .asString()
                .contains("In some replicate a count is as low as");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "start=2.5 | the value 2.5, and under individual noise it is a count",
                "events=[{type: pulse, at: 1, add: 0.5}] | with the amount 0.5",
                "model={type: food-chain, ea: 1, ma: 1} | this model has no processes",
                "model.equations=['x -> ; x * y', 'y'' = 1 - y'] | y has a line with a prime",
                "model.equations=['x -> 0.3 y; x', 'y -> ; y'] | by whole numbers",
                "model.variables={x: {signed: true}} | every variable is a count",
                "noise.sigma=0.1 | does not go with individual noise",
                "noise=[{type: individual}, {type: individual}] | a second source",
                "noise=null&integrator=gillespie | has no individual noise",
                "integrator=gillespie&noise=[{type: individual}, {type: demographic, sigma: 1}] | keeps counts whole",
                "integrator=gillespie&noise=[{type: individual}, {name: xi}]&model.equations=['-> x; 9 + xi', 'x -> ; x'] | keeps counts whole",
                "integrator=rk45 | which cannot take noise"
            })
    void aScenarioThatIsNotAboutWholeIndividualsIsRefused(String changes, String cause) {
        assertThatThrownBy(() -> Runs.run(folder, BASE, changes.split("&")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'x -> 2 x; x * (1 - x / 3)' | auto | The rate of the process `x -> 2 x; x * (1 - x / 3)` is negative",
                "'x -> 2 x; x * (1 - x / 3)' | splitting | The rate of the process `x -> 2 x; x * (1 - x / 3)` is negative",
                "'-> x; 5 * sin(t)' | auto | `-> x; 5 * sin(t)` is negative",
                "'-> x; 5 * sin(t)' | splitting | `-> x; 5 * sin(t)` is negative",
                "'x -> ; 5' | auto | An event of the process `x -> ; 5` would take x in patch 1 of replicate 1 below zero",
                "'2 x -> ; x' | auto | below zero",
                "'x -> ; x * (x - 1) / (x - 1)' | auto | is undefined or has no bound",
                "'-> x; 1 / abs(5 - t)' | auto | is undefined or has no bound",
                "'x -> 2 x; x^2' | auto | The run exploded: x",
                "'x -> 2 x; 3 * x' | auto | The run exploded: x",
                "'x -> y; 1e20 * x', 'y -> x; 1e20 * y' | auto | The run exploded"
            })
    void aRunThatCannotGoOnNamesTheCause(String equations, String method, String cause) {
        assertThatThrownBy(() -> Runs.run(
                        folder, BASE, "start=5", "model.equations=[" + equations + "]", "integrator=" + method))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anExplosionThatOnlyTheNoiseDrivesIsStopped() {
        assertThatThrownBy(() -> Runs.run(
                        folder,
                        BASE,
                        "start=1000",
                        "time.end=1000",
                        "integrator=gillespie",
                        "model.equations=['x -> 2 x; x * exp(w)', 'x -> ; x']",
                        "noise=[{type: individual}, {name: w, sd: 1, timescale: 0.1}]"))
                .hasMessageContaining("The run exploded");
    }

    @Test
    void aBoomThatEndsIsNoExplosion() {
        Runs.Result result = Runs.run(
                folder,
                BASE,
                "start=5",
                "time={end: 1e9}",
                "model.equations=['x -> 2 x; if(t < 12, x, 0)', 'x -> ; if(t < 12, 0, x)']");
        assertThat(((double[]) result.get("summary/events"))[0]).isGreaterThan(1 << 18);
        assertThat(result.series(0, 0)[1]).isZero();
    }
}
