package org.trophsim.validation.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.Cases;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.BlindSpots;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/** Theory and verdicts for typed equations. */
class TypedTheoryTest {
    private static final String CHAIN = """
            parameters: {ea: 1, ma: 1, m: ma * 0.65 / ea}
            model:
              type: equations
              equations: |
                B1' = B1 * (1 - B1 - ma * B2)
                B2' = m * B2 * (ea * B1 - B2 - ma * B3)
                B3' = m^2 * B3 * (ea * B2 - B3 - ma * B4)
                B4' = m^3 * B4 * (ea * B3 - B4)
            landscape: {type: complete, patches: 2}
            dispersal: {rate: [1, m, m^2, m^3]}
            noise: [{type: demographic, sigma: 1e-3}]
            seed: 1
            """;

    private static Theory theory(Scenario scenario) {
        return Objects.requireNonNull(Analysis.of(scenario).theory());
    }

    private static void assertAlike(double[] typed, double[] builtIn) {
        double largest = Arrays.stream(builtIn).map(Math::abs).max().orElseThrow();
        assertThat(typed).containsExactly(builtIn, within(1e-12 * largest));
    }

    @Test
    void theTypedChainHasTheTheoryOfTheBuiltInOne() {
        Theory typed = theory(Cases.read(CHAIN, null));
        Theory builtIn = theory(Cases.chain());
        assertAlike(typed.equilibrium(), builtIn.equilibrium());
        assertAlike(typed.jacobian().data(), builtIn.jacobian().data());
        assertAlike(typed.netEffects().data(), builtIn.netEffects().data());
        assertAlike(typed.covariance().data(), builtIn.covariance().data());
        assertAlike(typed.spectrum().real(), builtIn.spectrum().real());
        assertAlike(typed.m1(), builtIn.m1());
    }

    private static List<String> warnings(String yaml) {
        List<String> warnings = new ArrayList<>();
        Analysis.of(Cases.read(yaml, null)).warn(Progress.warningsTo(warnings::add));
        return warnings;
    }

    @Test
    void aSecondEquilibriumAndAKinkAreWarnedOf() {
        String yaml = "model: {type: equations, equations: \"x' = %s\"}";
        assertThat(warnings(yaml.formatted("x * (x / 2 - 1) * (1 - x / 10)")))
                .singleElement()
                .asString()
                .contains("more than one equilibrium", "at 2", "at 10");
        assertThat(warnings(yaml.formatted("1 - x - abs(x - 1) / 2")))
                .singleElement()
                .asString()
                .contains("kink");
        assertThat(warnings(yaml.formatted("2 - x - abs(x - 1) / 2"))).isEmpty();
        String weather = "\nnoise: [{name: w, sd: 0.01, timescale: 1}]";
        assertThat(warnings(yaml.formatted("1 - x + abs(w)") + weather))
                .singleElement()
                .asString()
                .contains("kink");
        assertThat(warnings(yaml.formatted("exp(w) - x") + weather)).isEmpty();
        assertThat(warnings(CHAIN)).isEmpty();
    }

    @Test
    void theTypedChainHasTheNoiselessPathsOfTheBuiltInOne() {
        double[] start = {0.1, 0.2, 0.3, 0.4, 1, 0.5, 0, 0.01};
        List<OdeSolver> solvers = Stream.of(Cases.read(CHAIN, null), Cases.chain())
                .map(scenario -> new OdeSolver(
                        RightHandSide.ofPopulations(scenario.equations()),
                        OdeSolver.Strategy.EXPLICIT,
                        Tolerances.DEFAULT,
                        start,
                        50))
                .toList();
        for (double time : new double[] {1, 5, 50}) {
            solvers.forEach(solver -> solver.advanceTo(time));
            assertThat(solvers.get(0).state()).containsExactly(solvers.get(1).state(), within(1e-9));
        }
    }

    @Test
    void namedNoiseEntersTheLyapunovEquation() {
        // At x = 1 the slope is -2. White noise of gain 0.03 gives 0.03^2 / 4, and the coloured 0.02^2 / (2 (2 + 1/3)).
        String yaml = """
                model: {type: equations, equations: "x' = exp(w) - x^2 + (2 + x^2) * xi"}
                noise: [{name: w, sd: 0.02, timescale: 3}, {name: xi, sigma: 0.01}]
                seed: 1
                """;
        Scenario scenario = Cases.read(yaml, null);
        assertThat(theory(scenario).covariance().get(0, 0))
                .isCloseTo(0.0009 / 4 + 0.0004 / (14 / 3.0), withinPercentage(1e-10));
        assertThat(Cases.validate(scenario).verdict()).isEqualTo(Verdict.AGREES);
    }

    @Test
    void signedAndAbioticVariablesAndMovingDispersalValidate() {
        String yaml = """
                parameters: {optimum: {by-patch: [-1, 0, 1]}}
                model:
                  type: equations
                  variables: {R: {abiotic: true}, z: {signed: true}}
                  equations: |
                    R' = 2 - R - R * N
                    N' = N * (R * exp(-(z - optimum)^2) - 0.5)
                    z' = 2 * (optimum - z)
                landscape: {type: line, patches: 3}
                dispersal: {rate: {N: 0.2 / (1 + R), z: 0.1}}
                noise: [{type: exogenous, sigma: 1e-3}]
                seed: 1
                """;
        Scenario scenario = Cases.read(yaml, null);
        Theory theory = theory(scenario);
        // The trait is linear: 2 (1 - z) = 0.1 z in the last patch, and zero in the middle one.
        assertThat(new double[] {theory.equilibrium()[2], theory.equilibrium()[5]})
                .containsExactly(new double[] {-2 / 2.1, 0}, within(1e-12));
        assertThat(Cases.validate(scenario).verdict()).isEqualTo(Verdict.AGREES);
    }

    @Test
    void forcingLeavesNoEquilibrium() {
        Scenario seasonal = Cases.read(
                "model: {type: equations, equations: \"x' = x * (1 + sin(t) / 2 - x)\"}", null, "theory.at=interior");
        assertThat(Analysis.of(seasonal).obstacle()).contains("depend on time", "no equilibrium");
        assertThat(Cases.validate(seasonal).verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(Analysis.of(Cases.chain("events=[{type: press, growth: 0.1 * sin(t)}]"))
                        .obstacle())
                .contains("events.1 varies in time");
        assertThat(Analysis.of(Cases.chain("events=[{type: press, growth: 0.1 * sin(t), until: 9}]"))
                        .obstacle())
                .isEmpty();
    }

    private static String withNoise(String rate, String noise) {
        return "model: {type: equations, equations: \"x' = " + rate + "\"}\nnoise: " + noise + "\nseed: 1";
    }

    @Test
    void aSourceWithoutASlopeIsWarnedOf() {
        String noise =
                "[{type: exogenous, sigma: 1e-3}, {name: v, sd: 0.1, timescale: 1}, {name: w, sd: 0.1, timescale: 1}]";
        for (String term : List.of("w^2", "w^3", "cos(w) - 1", "v * w", "if(w > 0.2, 1, 0)")) {
            assertThat(warnings(withNoise("1 - x + v + " + term, noise)))
                    .as(term)
                    .singleElement()
                    .asString()
                    .contains("sees no effect of the noise w in the equation for x in patch 1");
        }
        for (String term : List.of("w + w^2", "w * (x - 1)", "exp(w) - 1")) {
            assertThat(warnings(withNoise("1 - x + v + " + term, noise)))
                    .as(term)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 - x - 0.8 * abs(x - 1) + w        | likely cause is a kink or a jump in the equation for x
            1 - x - 4 * max(0, x - 1.00002) + w | likely cause is a kink or a jump in the equation for x
            1 - x + w + 2 * abs(w)              | where a named source of noise passes through zero
            1 - x + w^2                         | sees no effect of the noise w
            """)
    void aDisagreementThatWeakNoiseDoesNotCureIsTracedToTheFormula(String rate, String cause) {
        Outcome outcome = Cases.validate(Cases.read(withNoise(rate, "[{name: w, sd: 0.01, timescale: 1}]"), null));
        assertThat(outcome.verdict()).isEqualTo(Verdict.DISAGREES);
        assertThat(outcome.explanation())
                .contains(cause)
                .doesNotContain("prediction itself", "does not match its drift");
    }

    @Test
    void aKinkIsNamedWithoutNoiseAndACurveIsNoKink() {
        assertThat(Cases.validate(Cases.read(withNoise("1 - x - 4 * max(0, x - 1.00002)", "[]"), null))
                        .explanation())
                .contains("presses fails", "kink or a jump at or very near the equilibrium");
        for (String rate : List.of("1 - x^30", "1 - x - max(0, x - 1.01)", "1e-3 * (1 - x) - (x - 1)^2")) {
            assertThat(new BlindSpots(Cases.read(withNoise(rate, "[]"), null), new double[] {1}).nearKink())
                    .as(rate)
                    .isEmpty();
        }
    }
}
