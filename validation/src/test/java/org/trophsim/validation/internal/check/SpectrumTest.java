package org.trophsim.validation.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.Cases;
import org.trophsim.validation.internal.job.ValidateJob;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.SpectralPeak;
import org.trophsim.validation.verdict.Verdict;

/** Power spectra against closed forms, and the verdicts of their check. */
class SpectrumTest {
    private static final String DECAY = """
            parameters: {a: 2}
            model: {type: equations, equations: "x' = a * (1 - x)"}
            noise: [{type: exogenous, sigma: 0.01}]
            seed: 1
            """;

    private static final String OSCILLATOR = """
            parameters: {z: 0.2}
            model:
              type: equations
              variables: {x: {signed: true}, v: {signed: true}}
              equations: |
                x' = v
                v' = -x - 2 * z * v
            noise: [{type: exogenous, sigma: 0.01, species: [v]}]
            seed: 1
            """;

    private static PowerSpectra.Grid grid(Scenario scenario) {
        return PowerSpectra.of(Analysis.of(scenario).theory()).grid().orElseThrow();
    }

    private static void assertSpectrum(PowerSpectra.Grid grid, DoubleUnaryOperator exact) {
        for (int k = 0; k < grid.frequencies().length; k++) {
            assertThat(grid.values().get(k, 0))
                    .isCloseTo(exact.applyAsDouble(grid.frequencies()[k]), withinPercentage(1e-8));
        }
    }

    private static Outcome check(Scenario analysed, Scenario simulated, double tolerance, double steps, Check check) {
        return Outcome.of(
                Analysis.of(analysed),
                simulated,
                List.of(check),
                new ValidationContext.Standard(tolerance, steps),
                Execution.standard());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-5, 0.5, 1e5})
    void aDecayHasTheSpectrumOfAnOrnsteinUhlenbeckProcessTimesThatOfItsNoise(double tau) {
        PowerSpectra.Grid grid = grid(Cases.read(DECAY, null, "noise.timescale=" + tau));
        assertSpectrum(grid, w -> 1e-4 / (4 + w * w) / (1 + w * w * tau * tau));
        assertThat(SpectralPeak.of(grid.frequencies(), grid.values().column(0))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.2, 0.02, 0.002})
    void aDampedOscillatorPeaksWhereItsClosedFormDoes(double z) {
        PowerSpectra.Grid grid = grid(Cases.read(OSCILLATOR, null, "parameters.z=" + z));
        assertSpectrum(grid, w -> 1e-4 / (Math.pow(1 - w * w, 2) + 4 * z * z * w * w));
        SpectralPeak peak =
                SpectralPeak.of(grid.frequencies(), grid.values().column(0)).orElseThrow();
        assertThat(peak.frequency()).isCloseTo(Math.sqrt(1 - 2 * z * z), withinPercentage(0.05));
        assertThat(peak.power()).isCloseTo(1e-4 / (4 * z * z * (1 - z * z)), withinPercentage(0.05));
    }

    /** Four times the rate and twice the noise leave the variance, sigma^2 / 2a, as it was. */
    @Test
    void aWrongTimescaleWithTheRightVarianceFailsOnlyTheSpectrum() {
        Scenario right = Cases.read(DECAY, null);
        Scenario wrong = Cases.read(DECAY, null, "parameters.a=8", "noise.sigma=0.02");
        assertThat(check(right, wrong, 0.1, 0, new CovarianceCheck()).verdict()).isEqualTo(Verdict.AGREES);
        assertThat(check(right, right, 0.1, 0, new SpectrumCheck()).verdict()).isEqualTo(Verdict.AGREES);
        Outcome outcome = check(right, wrong, 0.1, 0, new SpectrumCheck());
        assertThat(outcome.verdict()).isEqualTo(Verdict.DISAGREES);
        assertThat(outcome.explanation()).contains("Neither a shorter step nor weaker noise helps");
    }

    @Test
    void aBandThatIsOnlyPartlyCoveredIsInconclusive() {
        Scenario slow = Cases.read(DECAY, null, "noise.timescale=1e5");
        Outcome outcome = check(slow, slow, 0.3, 5e6, new SpectrumCheck());
        assertThat(outcome.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(outcome.explanation()).contains("The widest band in which every population agrees", "--max-steps");
    }

    @Test
    void withoutNoiseTheCheckSaysThatItHasNothingToCompare() {
        Scenario quiet = Cases.read(DECAY, null, "noise=null");
        Outcome outcome = check(quiet, quiet, 0.05, 0, new SpectrumCheck());
        assertThat(outcome.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(outcome.explanation()).contains("No noise reaches");
    }

    @Test
    void theOptionCountsOnlyWhenItIsGiven() {
        ValidateJob usual = new ValidateJob(ValidationContext.Standard.DEFAULT);
        ValidateJob more = new ValidateJob(usual.standard(), List.of("spectrum", "spectrum"));
        assertThat(usual.options()).doesNotContain("--check");
        assertThat(more.options()).isEqualTo(usual.options() + " --check spectrum");
        assertThat(more.usefulShards(Cases.chain())).isEqualTo(usual.usefulShards(Cases.chain()) + 1);
        assertThatThrownBy(() -> new ValidateJob(usual.standard(), List.of("spectra")))
                .hasMessageContaining("--check cannot be");
    }

    @Test
    void theOptionReachesAnotherMachine() throws IOException, ClassNotFoundException {
        ValidateJob job = new ValidateJob(ValidationContext.Standard.DEFAULT, List.of("spectrum"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(job);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            assertThat(in.readObject()).isEqualTo(job);
        }
    }
}
