package org.trophsim.validation.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.model.Model;
import org.trophsim.validation.internal.Cases;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.verdict.Verdict;

class VerdictsTest {
    /** Logistic prey and its predator, at the equilibrium (1, 1), with a Jacobian that can be spoiled. */
    private record Pair(UnaryOperator<Matrix> spoil) implements Model {
        @Override
        public List<String> species() {
            return List.of("prey", "predator");
        }

        @Override
        public void drift(double[] x, double[] rate) {
            rate[0] = x[0] * (2 - x[0] - x[1]);
            rate[1] = x[1] * (0.5 * x[0] - 0.3 - 0.2 * x[1]);
        }

        @Override
        public void jacobian(double[] x, JacobianEntries entries) {
            SparseMatrix.of(spoil.apply(Matrix.of(
                            new double[] {2 - 2 * x[0] - x[1], -x[0]},
                            new double[] {0.5 * x[1], 0.5 * x[0] - 0.3 - 0.4 * x[1]})))
                    .forEach(entries);
        }
    }

    private static Outcome pair(UnaryOperator<Matrix> spoil) {
        return Cases.validate(Cases.read(Cases.CHAIN, new Pair(spoil), "model=null", "landscape=null"));
    }

    private static void assertOutcome(Outcome outcome, Verdict verdict, String... words) {
        assertThat(outcome.verdict()).as(outcome.explanation()).isEqualTo(verdict);
        assertThat(outcome.explanation()).contains(words);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "0.1, 10, 1e5", "10, 0.1, 1e-5", "0.1, 0.1, 1e5", "10, 10, 0.01"})
    void weakNoiseAgreesHoweverStiffTheChain(String ea, String ma, String d) {
        assertOutcome(
                Cases.validate(
                        Cases.chain("model.ea=" + ea, "model.ma=" + ma, "dispersal.rate=" + d, "noise.sigma=1e-5")),
                Verdict.AGREES,
                "covariance, presses, pulses");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "noise.correlation=0.7",
                "noise={type: environmental, sigma: [1e-4, 3e-3], species: [1, 3], patches: 1, correlation: [[1, -0.8], [-0.8, 1]]}",
                "noise.timescale=5",
                "noise.timescale=1e-4",
                "noise.timescale=1e5;noise.correlation=1",
                "noise.timescale=2;integrator=euler-maruyama"
            })
    @Tag("slow")
    void correlatedAndColouredNoiseAgree(String changes) {
        assertOutcome(Cases.validate(Cases.chain(changes.split(";"))), Verdict.AGREES, "covariance");
    }

    @Test
    void aGivenIntegratorAndStepAreHonoured() {
        Outcome outcome = Cases.validate(Cases.chain("integrator=euler-maruyama", "time.step=0.005"));
        assertOutcome(outcome, Verdict.AGREES, "within 0.05");
        assertThat(outcome.check("covariance").orElseThrow().method()).isEqualTo("euler-maruyama, step 0.005");
        assertThat(Cases.validate(Cases.chain("integrator=trapezoid", "time.step=2"))
                        .check("covariance")
                        .orElseThrow()
                        .method())
                .isEqualTo("trapezoid, step 2");
    }

    @Test
    void strongNoiseIsCaughtAndBlamedOnTheNonlinearity() {
        // The stationary law is a Gamma with variance 0.125 (1 - 0.125), where linear theory says 0.125.
        assertOutcome(
                Cases.validate(Cases.chain(
                        "model={type: lotka-volterra, growth: 1, interactions: [[-1]]}",
                        "landscape=null",
                        "noise={type: environmental, sigma: 0.5}")),
                Verdict.DISAGREES,
                "The cause is the nonlinearity",
                "splitting");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"integrator=auto", "integrator=euler-maruyama;time.step=0.01", "integrator=trapezoid;time.step=1"
            })
    void anExtinctionIsTheFindingAndEndsTheSampling(String changes) {
        Outcome outcome = Cases.validate(Cases.chain(("noise.sigma=0.2;" + changes).split(";")));
        assertOutcome(outcome, Verdict.DISAGREES, "dies out");
        assertThat(outcome.explanation()).startsWith("Under this noise, level ").doesNotContain("nonlinearity");
    }

    /** The fast species has the exact variance 0.0196, against a linear 0.02. Long implicit steps get it far wrong. */
    @Test
    void aFastSpeciesWithSizeableFluctuationsIsResolvedAndNotBlamed() {
        String[] stiff = {
            "model={type: lotka-volterra, growth: [0.1, 100], interactions: [[-0.1, 0], [0, -100]]}",
            "landscape=null",
            "noise={type: environmental, sigma: [0.02, 2]}"
        };
        assertOutcome(Cases.validate(Cases.chain(stiff)), Verdict.AGREES, "covariance");
        assertOutcome(
                Cases.validate(Cases.chain(stiff[0], stiff[1], stiff[2], "integrator=trapezoid", "time.step=5")),
                Verdict.DISAGREES,
                "The cause is the step");
    }

    @ParameterizedTest
    @CsvSource({"0.01, 0.02", "0.01, 0", "0.2, 1", "5, 0"})
    void runAndValidateTakeTheSameMethodAtAGivenStep(String step, String timescale) {
        Scenario scenario = Cases.chain("time={end: 1e4, step: " + step + "}", "noise.timescale=" + timescale);
        Outcome outcome = Outcome.of(
                Analysis.of(scenario),
                scenario,
                List.of(new CovarianceCheck()),
                new ValidationContext.Standard(0.05, 1),
                Execution.standard());
        assertThat(outcome.check("covariance").orElseThrow().method())
                .isEqualTo(Plan.of(scenario).choice().method().key() + ", step " + step);
    }

    @Test
    void aCoarseEulerStepIsCaughtAndBlamedOnTheStep() {
        assertOutcome(
                Cases.validate(Cases.chain("integrator=euler-maruyama", "time.step=0.6")),
                Verdict.DISAGREES,
                "The cause is the step");
    }

    @Test
    void pressesSettleOnAWeaklyDampedCycle() {
        assertOutcome(
                Cases.validate(Cases.chain(
                        "model={type: lotka-volterra, growth: [1, -1], interactions: [[-1e-4, -1], [1, 0]]}",
                        "landscape=null",
                        "noise=null")),
                Verdict.AGREES,
                "presses");
    }

    @ParameterizedTest
    @ValueSource(strings = {"noise.sigma=1e-3", "noise=null"})
    void anUnstableEulerStepIsRefusedWithOrWithoutNoise(String noise) {
        assertThatThrownBy(() -> Cases.validate(Cases.chain("integrator=euler-maruyama", "time.step=1", noise)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("unstable");
    }

    @Test
    void withoutNoisePulsesAreFollowedAtAGivenStep() {
        Outcome outcome = Cases.validate(Cases.chain("integrator=euler-maruyama", "time.step=0.005", "noise=null"));
        assertOutcome(outcome, Verdict.AGREES, "presses, pulses");
        assertThat(outcome.check("pulses").orElseThrow().method()).isEqualTo("euler-maruyama, step 0.005");
    }

    @Test
    void aCorrectJacobianAgrees() {
        assertOutcome(pair(j -> j), Verdict.AGREES, "within 0.05");
    }

    @Test
    void oneWrongEntryIsCaughtAndNamed() {
        Outcome outcome = pair(j -> Matrix.from(2, 2, (a, b) -> j.get(a, b) * (a == 1 && b == 0 ? 1.3 : 1)));
        assertOutcome(
                outcome,
                Verdict.DISAGREES,
                "effect of prey in patch 1 on predator in patch 1 it gives 0.65, and finite differences give 0.5");
        assertThat(outcome.findings())
                .allMatch(finding -> finding.result().verdict() == Verdict.DISAGREES)
                .hasSize(3);
    }

    @Test
    void aTransposedJacobianIsCaught() {
        Outcome outcome = pair(Matrix::transposed);
        assertOutcome(outcome, Verdict.DISAGREES, "does not match its drift");
        assertThat(outcome.findings())
                .allMatch(finding -> finding.result().verdict() == Verdict.DISAGREES)
                .hasSize(3);
    }

    @Test
    void aSigmaOffByATenthIsCaught() {
        assertOutcome(
                Outcome.of(
                        Analysis.of(Cases.chain("noise.sigma=1.1e-3")),
                        Cases.chain(),
                        List.of(new CovarianceCheck()),
                        ValidationContext.Standard.DEFAULT,
                        Execution.standard()),
                Verdict.DISAGREES,
                "neither the step nor the nonlinearity");
    }

    @Test
    void theSlowChainUnderThePapersNoiseDoesNotAgree() {
        assertThat(Cases.validate(Cases.chain("model.ea=0.1", "model.ma=0.1")).verdict())
                .isNotEqualTo(Verdict.AGREES);
    }

    @Test
    void anUnstableNeutralOrInfeasibleEquilibriumIsExplained() {
        assertOutcome(
                Cases.validate(
                        Cases.chain("model={type: lotka-volterra, growth: 3, interactions: [[-1, -2], [-2, -1]]}")),
                Verdict.INCONCLUSIVE,
                "unstable",
                "leading eigenvalue is 1.");
        assertOutcome(
                Cases.validate(
                        Cases.chain("model={type: lotka-volterra, growth: [1, -1], interactions: [[0, -1], [1, 0]]}")),
                Verdict.INCONCLUSIVE,
                "neutral");
        assertOutcome(
                Cases.validate(Cases.chain("model.mortality=0.4")), Verdict.INCONCLUSIVE, "infeasible", "level 4");
    }

    @Test
    void aSmallBudgetSaysHowMuchMoreWouldDo() {
        Analysis analysis = Analysis.of(Cases.chain());
        Outcome outcome = Outcome.of(analysis, new ValidationContext.Standard(0.02, 5e4), Execution.standard());
        assertOutcome(outcome, Verdict.INCONCLUSIVE, "--max-steps");
        CheckResult doubtful = outcome.check("covariance").orElseThrow();
        assertThat(doubtful.error() + doubtful.margin())
                .as("the entry reported is one that is in doubt")
                .isGreaterThan(0.02);
        double advised = Double.parseDouble(outcome.explanation().replaceAll(".*--max-steps ([\\de]+).*", "$1"));
        assertOutcome(
                Outcome.of(analysis, new ValidationContext.Standard(0.02, advised), Execution.standard()),
                Verdict.AGREES,
                "within 0.02");
    }

    @Test
    void fluctuationsLostInRoundingAreNotCalledADisagreement() {
        assertOutcome(Cases.validate(Cases.chain("noise.sigma=1e-15")), Verdict.INCONCLUSIVE, "rounding");
    }

    @Test
    @Tag("slow")
    void ninetyFivePercentIntervalsCoverTheTruthAtThatRate() {
        // dx = (1 - x) dt + 0.01 dW in two patches with d = 1: the variance is 1e-4 (1/4 + 1/12), the covariance 1e-4
        // (1/4 - 1/12).
        Model linear = new Model() {
            @Override
            public List<String> species() {
                return List.of("x");
            }

            @Override
            public void drift(double[] x, double[] rate) {
                rate[0] = 1 - x[0];
            }

            @Override
            public void jacobian(double[] x, JacobianEntries entries) {
                entries.add(0, 0, -1);
            }
        };
        int covered = 0;
        for (int seed = 1; seed <= 200; seed++) {
            Scenario scenario = Cases.read(
                    Cases.CHAIN, linear, "model=null", "noise=[{type: exogenous, sigma: 0.01}]", "seed=" + seed);
            Analysis analysis = Analysis.of(scenario);
            Estimate estimate = new CovarianceDiagnosis(
                            ValidationContext.of(
                                    scenario,
                                    analysis.equilibrium().biomass(),
                                    ValidationContext.Standard.DEFAULT,
                                    Execution.standard()),
                            analysis.theory().covariance())
                    .run()
                    .estimate();
            for (int k = 0; k < 4; k++) {
                double truth = k % 3 == 0 ? 1e-4 / 3 : 1e-4 / 6;
                covered += k != 2
                                && Math.abs(estimate.covariance().data()[k] - truth)
                                        <= Estimate.quantile95()
                                                * estimate.standardError().data()[k]
                        ? 1
                        : 0;
            }
        }
        assertThat(covered / 600.0).isBetween(0.92, 0.98);
    }
}
