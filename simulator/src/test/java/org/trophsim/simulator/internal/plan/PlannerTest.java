package org.trophsim.simulator.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.method.Choice;

class PlannerTest {
    private static final String LOGISTIC = """
            model: {type: lotka-volterra, growth: 1, interactions: [[-1]]}
            noise: [{type: demographic, sigma: 1e-3}]
            time: {end: 100}
            seed: 1
            """;

    @TempDir
    Path folder;

    private static double step(Plan plan) {
        return ((Choice.FixedStep) plan.choice()).step();
    }

    private static Plan plan(String yaml, String... overrides) {
        return Plan.of(Runs.read(yaml, overrides));
    }

    @Test
    void autoChoosesByNoiseAndStiffness() {
        String[] stiff = {"model.ea=0.1", "model.ma=10", "dispersal.rate=1e5", "time={end: 100}"};
        assertThat(plan(Runs.CHAIN, "time={end: 1e4}").choice().method().key()).isEqualTo("splitting");
        assertThat(plan(Runs.CHAIN, "noise=null").choice().method().key()).isEqualTo("rk45");
        assertThat(plan(Runs.CHAIN, stiff).choice().explanation()).startsWith("auto chose trapezoid");
        assertThat(plan(Runs.CHAIN.replaceAll("noise.*\n", ""), stiff)
                        .choice()
                        .method()
                        .key())
                .isEqualTo("rosenbrock");
    }

    @Test
    void autoCopesWithAZeroJacobian() {
        assertThat(step(plan(LOGISTIC, "model={type: lotka-volterra, growth: 0, interactions: [[0]]}", "start=1")))
                .isEqualTo(0.1);
    }

    @Test
    void autoSeesAFarStartAndALaterPulse() {
        assertThat(step(plan(LOGISTIC, "start=1000", "integrator=euler-maruyama")))
                .isLessThan(2e-5);
        assertThat(step(plan(LOGISTIC, "events=[{type: pulse, at: 90, multiply: 1000}]", "integrator=euler-maruyama")))
                .isLessThan(2e-5);
        assertThat(Runs.run(folder, LOGISTIC, "start=1e6").series(0, 0)[10])
                .isCloseTo(1 / (1 - Math.exp(-1)), within(0.02));
    }

    @Test
    void stiffnessThatAppearsLaterIsMet() {
        // The second species is held in place ever faster as the first grows.
        String model = "model={type: lotka-volterra, growth: [1, 0], interactions: [[-1, 0], [1e7, -1e7]]}";
        Runs.Result quiet = Runs.run(folder, LOGISTIC, model, "start=1e-9", "noise=null", "time.end=1000");
        assertThat(quiet.series(0, 1)[1000]).isCloseTo(1, within(1e-6));
        assertThat(((double[]) quiet.get("provenance/rosenbrock_from"))[0]).isBetween(1.0, 30.0);
        assertThat(Runs.run(folder, LOGISTIC, model, "start=1e-9", "noise.type=environmental")
                        .series(0, 1)[1000])
                .isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"1e-3, 3", "0, 6"})
    void aWideCycleIsNeitherPumpedUpNorDamped(String crowding, int prey) {
        String[] cycle = {
            "model={type: lotka-volterra, growth: [1, -1], interactions: [[-" + crowding + ", -1], [1, 0]]}",
            "start=[" + prey + ", 1]",
            "time.end=2000"
        };
        ToDoubleFunction<String> energy =
                noise -> Arrays.stream(Runs.run(folder, LOGISTIC.replace("demographic, sigma: 1e-3", noise), cycle)
                                .biomass()[0][1000][0])
                        .map(x -> x - Math.log(x))
                        .sum();
        assertThat(energy.applyAsDouble("environmental, sigma: 1e-9"))
                .isCloseTo(energy.applyAsDouble("environmental, sigma: 0"), withinPercentage(0.5));
    }

    @Test
    void anUnstableStepIsRefusedWithOneThatWouldDo() {
        assertThatThrownBy(() -> plan(LOGISTIC, "integrator=euler-maruyama", "time.step=2.5"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("unstable", "from a step of 2", "Use 0.02");
    }

    @Test
    void rk45OnAStiffModelStopsWithAdvice() {
        assertThatThrownBy(() -> Runs.run(
                        folder,
                        Runs.CHAIN,
                        "noise=null",
                        "integrator=rk45",
                        "dispersal.rate=1e7",
                        "start=[[1, 1, 1, 1], [2, 2, 2, 2]]",
                        "time={end: 1e4}"))
                .isInstanceOf(SimulationException.class)
                .hasMessageContainingAll("too stiff", "rosenbrock");
    }

    @Test
    void aChosenStepFitsTheRecordedTimes() {
        Plan plan = plan(LOGISTIC, "time={end: 100, record-every: 0.07, burn-in: 0.105}", "integrator=euler-maruyama");
        assertThat(step(plan)).isCloseTo(0.0175, within(1e-15));
        assertThat(plan(LOGISTIC, "time={end: 0.3, step: 0.1, record-every: 0.1}")
                        .samples()
                        .count())
                .isEqualTo(4);
    }
}
