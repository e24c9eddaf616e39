package org.trophsim.validation.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.Cases;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/** The linear noise of individuals against closed forms, and the verdicts on their exact process. */
class IndividualTheoryTest {
    /** The model of McKane and Newman (2005), doi:10.1103/PhysRevLett.94.218102. */
    private static final String CYCLES = """
            parameters: {N: 3200}
            model:
              type: equations
              equations: |
                prey -> 2 prey; 0.2 * prey * (N - predator - prey) / N
                predator + prey -> 2 predator; 0.5 * predator * prey / N
                predator + prey -> predator; 0.1 * predator * prey / N
                predator -> ; 0.1 * predator
            noise: [{type: individual}]
            start: 0.2 * N
            seed: 1
            """;

    private static final String ARRIVALS = """
            parameters: {a: 2}
            model: {type: equations, equations: ['-> x; a', 'x -> ; x']}
            noise: [{type: individual}]
            seed: 1
            """;

    private static CheckResult check(Scenario analysed, Scenario simulated, double tolerance, Check check) {
        return Outcome.of(
                        Analysis.of(analysed),
                        simulated,
                        List.of(check),
                        new ValidationContext.Standard(tolerance, 0),
                        Execution.standard())
                .check(check.name())
                .orElseThrow();
    }

    private static CheckResult covariance(String yaml, double tolerance, String... changes) {
        Scenario scenario = Cases.read(yaml, null, changes);
        return check(scenario, scenario, tolerance, new CovarianceCheck());
    }

    @Test
    void quasiCyclesHaveTheCovarianceAndSpectrumOfTheSystemSizeExpansion() {
        Theory theory = Analysis.of(Cases.read(CYCLES, null)).theory();
        // By hand, J = [[-0.04, -0.16], [0.1, 0]], and the events add B = [[153.6, -64], [-64, 128]].
        assertThat(theory.covariance().data()).containsExactly(new double[] {4480, -640, -640, 2560}, within(1e-6));
        PowerSpectra.Grid grid = PowerSpectra.of(theory).grid().orElseThrow();
        for (int k = 0; k < grid.frequencies().length; k++) {
            double w2 = Math.pow(grid.frequencies()[k], 2);
            double denominator = Math.pow(w2 - 0.016, 2) + 0.04 * 0.04 * w2;
            assertThat(grid.values().get(k, 0))
                    .isCloseTo((153.6 * w2 + 0.16 * 0.16 * 128) / denominator, withinPercentage(1e-6));
            assertThat(grid.values().get(k, 1))
                    .isCloseTo(
                            (128 * (w2 + 0.04 * 0.04) + 0.01 * 153.6 - 2 * 0.1 * 0.04 * 64) / denominator,
                            withinPercentage(1e-6));
        }
    }

    @Test
    void independentIndividualsArePoissonOnAnyLandscapeAndUnderLastingPresses() {
        Theory theory = Analysis.of(
                        Cases.read(
                                ARRIVALS,
                                null,
                                "landscape={type: line, patches: 3}",
                                "dispersal.rate=0.7",
                                "events=[{type: press, patches: [1], add: 5}, {type: press, patches: [3], growth: -2, from: 4}]"))
                .theory();
        assertThat(theory.equilibrium()[0]).isGreaterThan(2 * theory.equilibrium()[2]);
        assertThat(theory.covariance().data())
                .containsExactly(
                        Matrix.from(3, 3, (i, j) -> i == j ? theory.equilibrium()[i] : 0)
                                .data(),
                        within(1e-8));
    }

    @Test
    void aNegativeRateAtTheEquilibriumIsAnError() {
        Scenario scenario = Cases.read(ARRIVALS, null, "model.equations=['-> x; 50', 'x -> 2 x; x * (1 - x / 10)']");
        assertThatThrownBy(() -> Analysis.of(scenario)).hasMessageContaining("`x -> 2 x; x * (1 - x / 10)` is -50");
    }

    @Test
    void aLinearProcessAgreesAtAnySizeAlthoughItIsOftenEmpty() {
        CheckResult result = covariance(ARRIVALS, 0.05, "landscape={patches: 2}", "dispersal.rate=1");
        assertThat(result.verdict()).as(result.finding()).isEqualTo(Verdict.AGREES);
        assertThat(result.method()).startsWith("gillespie");
    }

    @Test
    void aWrongPredictionIsNotBlamedOnTheSize() {
        Scenario simulated = Cases.read(ARRIVALS, null, "parameters.a=40");
        Scenario analysed = Cases.read(ARRIVALS, null, "model.equations=['-> 2 x; 20', 'x -> ; x']");
        for (Check check : List.of(new CovarianceCheck(), new SpectrumCheck())) {
            CheckResult result = check(analysed, simulated, 0.15, check);
            assertThat(result.verdict()).isEqualTo(Verdict.DISAGREES);
            assertThat(result.finding()).contains("Small populations are not the cause");
        }
    }

    @Test
    void populationsThatDieOutAreCalledTooSmall() {
        CheckResult result = covariance(CYCLES, 0.15, "parameters.N=100");
        assertThat(result.verdict()).isEqualTo(Verdict.DISAGREES);
        assertThat(result.finding()).contains("dies out", "The populations are too small", "(agrees)");
    }

    @Test
    void aLastingButSmallNonlinearPopulationIsCalledTooSmall() {
        Scenario scenario =
                Cases.read(ARRIVALS, null, "model.equations=['-> x; 1', 'x -> 2 x; x', 'x -> ; 0.8 * x + x^2 / 4']");
        CheckResult result = check(scenario, scenario, 0.02, new CovarianceCheck());
        assertThat(result.verdict()).as(result.finding()).isEqualTo(Verdict.DISAGREES);
        assertThat(result.finding()).contains("The populations are too small", "differs from the exact process");
    }

    @Test
    void countsTooLargeToFollowAreApproximatedAndThatIsSaid() {
        CheckResult result = covariance(ARRIVALS, 0.05, "parameters.a=1e9");
        assertThat(result.verdict()).isEqualTo(Verdict.AGREES);
        assertThat(result.finding()).contains("the diffusion approximation and not the exact process");
    }

    @Test
    void theExactSpectrumAgreesUnderColouredNoise() {
        Scenario scenario = Cases.read(
                ARRIVALS,
                null,
                "model.equations=['-> x; 20 * (1 + w)', 'x -> ; x']",
                "noise=[{type: individual}, {name: w, sd: 0.15, timescale: 1}]");
        CheckResult result = check(scenario, scenario, 0.25, new SpectrumCheck());
        assertThat(result.verdict()).as(result.finding()).isEqualTo(Verdict.AGREES);
        assertThat(result.method()).startsWith("gillespie");
    }
}
