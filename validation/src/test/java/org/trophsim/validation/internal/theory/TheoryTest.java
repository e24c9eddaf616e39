package org.trophsim.validation.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.internal.yaml.YamlReader;
import org.trophsim.simulator.internal.yaml.YamlWriter;
import org.trophsim.validation.internal.Cases;

class TheoryTest {
    /** Chains solved in 60-digit arithmetic. JSON is YAML. */
    static Stream<Setting> references() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/two-patch-chain.jsonl")).stream()
                .map(line -> Setting.root(YamlReader.readInline("reference", line)));
    }

    private static Theory theory(String... overrides) {
        return Analysis.of(Cases.chain(overrides)).theory();
    }

    private static Theory theory(Setting reference) {
        return theory(
                "model.ea=" + reference.at("ea").text(),
                "model.ma=" + reference.at("ma").text(),
                "dispersal.rate=" + YamlWriter.inline(reference.at("dispersal").value()),
                "noise=" + YamlWriter.inline(reference.at("noise").value()));
    }

    private static Matrix matrix(Setting rows) {
        return Matrix.of(rows.items().stream()
                .map(row -> row.each(8, "", Setting::number))
                .toArray(double[][]::new));
    }

    @ParameterizedTest(name = "case {index}")
    @MethodSource("references")
    void matchesTheReference(Setting reference) {
        Theory theory = theory(reference);
        Matrix covariance = matrix(reference.at("covariance"));
        Matrix effects = matrix(reference.at("net_effects"));
        Matrix jacobian = matrix(reference.at("jacobian"));
        for (int i = 0; i < 8; i++) {
            assertThat(theory.equilibrium()[i])
                    .isCloseTo(reference.at("equilibrium").items().get(i % 4).number(), withinPercentage(1e-11));
            for (int j = 0; j < 8; j++) {
                assertThat(theory.covariance().get(i, j))
                        .isCloseTo(
                                covariance.get(i, j),
                                within(1e-6 * Math.sqrt(covariance.get(i, i) * covariance.get(j, j))));
                assertThat(theory.jacobian().get(i, j))
                        .isCloseTo(jacobian.get(i, j), within(1e-11 * Math.abs(jacobian.get(i, j))));
                assertThat(theory.netEffects().get(i, j))
                        .isCloseTo(effects.get(i, j), within(1e-6 * Math.abs(effects.get(i, j))));
            }
        }
    }

    @ParameterizedTest(name = "case {index}")
    @MethodSource("references")
    void thePartitionRebuildsTheCorrelation(Setting reference) {
        Theory theory = theory(reference);
        Partition partition = Partition.of(theory).orElseThrow();
        for (int s = 0; s < 4; s++) {
            assertThat(partition.rebuilt(s))
                    .isCloseTo(Fluctuations.correlation(theory.covariance()).get(s, s + 4), within(1e-9));
        }
    }

    @Test
    void theCorrelationsOfThePapersFigureFourAreAsExpected() {
        Map.of("1e-4", new double[] {-0.404, 0.890, -0.992, 1.000}, "0.0025", new double[] {0.431, -0.861, 0.999, 1.000
                })
                .forEach((d, expected) -> {
                    Matrix correlation = Fluctuations.correlation(theory(
                                    "model.ea=0.1",
                                    "model.ma=10",
                                    "dispersal.rate=" + d,
                                    "noise.species=1",
                                    "noise.patches=1")
                            .covariance());
                    assertThat(IntStream.range(0, 4)
                                    .mapToDouble(s -> correlation.get(s, s + 4))
                                    .toArray())
                            .containsExactly(expected, within(5.1e-4));
                });
    }

    @Test
    void twoLogisticPatchesFollowTheClosedForms() {
        // The sum of the patches relaxes at rate 1 and their difference at 1 + 2 d = 3.
        Analysis analysis = Analysis.of(Cases.chain("model.levels=1", "noise.sigma=0.1"));
        Theory theory = analysis.theory();
        assertThat(theory.resilience()).isCloseTo(1, within(1e-14));
        assertThat(theory.m1()).containsExactly(new double[] {0.5, 0.5}, within(1e-14));
        assertThat(theory.variability(2, i -> i)[0]).isCloseTo(0.1 * Math.sqrt(1 / 4.0 + 1 / 12.0), within(1e-14));
        assertThat(theory.variability(1, i -> 0)[0]).isCloseTo(0.05, within(1e-14));
        for (int k = 0; k < analysis.pulses().times().length; k++) {
            double t = analysis.pulses().times()[k];
            assertThat(analysis.pulses().response().get(k).get(1, 0))
                    .isCloseTo((Math.exp(-t) - Math.exp(-3 * t)) / 2, within(1e-13));
        }
    }

    @Test
    void colouredAndCorrelatedNoiseFollowTheClosedForms() {
        // A mode of rate a under coloured noise has variance sigma^2 / (2 a (1 + a tau)).
        assertThat(theory("model.levels=1", "landscape=null", "noise.timescale=3")
                        .covariance()
                        .get(0, 0))
                .isCloseTo(1e-6 / 8, within(1e-20));
        assertThat(theory("model.levels=1", "dispersal=null", "noise.correlation=0.4")
                        .covariance()
                        .get(0, 1))
                .isCloseTo(0.4e-6 / 2, within(1e-20));
    }

    @Test
    void aStableSystemCanBeReactive() {
        Theory theory = theory(
                "model={type: lotka-volterra, growth: [-9, 1], interactions: [[-1, 10], [0, -1]]}", "landscape=null");
        assertThat(theory.reactivity()).isCloseTo(4, within(1e-12));
        assertThat(theory.resilience()).isCloseTo(1, within(1e-12));
    }

    @Test
    void theCorrelationIsUndefinedWhereNoNoiseArrives() {
        Matrix correlation = Fluctuations.correlation(
                theory("dispersal=null", "noise.patches=1").covariance());
        assertThat(correlation.get(0, 4)).isNaN();
        assertThat(correlation.get(4, 4)).isNaN();
        assertThat(correlation.get(0, 0)).isEqualTo(1);
    }
}
