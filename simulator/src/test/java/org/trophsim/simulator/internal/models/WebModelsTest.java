package org.trophsim.simulator.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.scenario.Scenario;

class WebModelsTest {
    private static final String TURING = """
            model: {type: generalized, web: {eats: {consumer: [producer]}}, phi: 0.9, psi: 0.5, gamma: 0.6, mu: [1, 1.5], predation-share: 0.9}
            dispersal: {rate: 0.01, mass-exponent: 0.75}
            """;
    private static final String DRAWN =
            "model: {type: generalized, web: {species: 14, connectance: 0.2}}\ntime: {end: 10}\nseed: 7";

    @TempDir
    Path folder;

    private static Matrix jacobian(Scenario scenario) {
        return scenario.community()
                .equations()
                .denseJacobian(0, scenario.community().guess().get());
    }

    @Test
    void stablePatchesCanMakeAnUnstablePair() {
        assertThat(Lapack.eigenvalues(jacobian(Runs.read(TURING))).real()[0]).isCloseTo(-0.044458, within(5e-7));
        assertThat(Lapack.eigenvalues(jacobian(Runs.read(TURING, "landscape.patches=2")))
                        .real()[0])
                .isCloseTo(0.113118, within(5e-7));
    }

    @Test
    void theStoredParametersGiveThePapersJacobian() {
        Runs.Result file = Runs.run(folder, DRAWN, "landscape.patches=2");
        Function<String, double[]> second = name -> ((double[][]) file.get("model/" + name))[1];
        double[][] chi = ((double[][][]) file.get("model/chi"))[1];
        double[][] beta = ((double[][][]) file.get("model/beta"))[1];
        double[] mass = (double[]) file.get("model/mass");
        double[] gamma = second.apply("gamma");
        double[] psi = second.apply("psi");
        double[] sigma = second.apply("predation_share");
        double[] phi = second.apply("phi");
        double[] mu = second.apply("mu");
        Matrix expected = Matrix.from(14, 14, (i, j) -> {
            double rho = Arrays.stream(chi[i]).sum() > 0 ? 1 : 0;
            double shared = IntStream.range(0, 14)
                    .mapToDouble(m -> beta[m][i] * (gamma[m] - 1) * chi[m][j])
                    .sum();
            double own = (1 - rho) * phi[i] + rho * psi[i] - (1 - sigma[i]) * mu[i] - sigma[i];
            return Math.pow(mass[i], -0.25)
                    * (rho * gamma[i] * chi[i][j] - sigma[i] * (beta[j][i] * psi[j] + shared) + (i == j ? own : 0));
        });
        assertThat(jacobian(Runs.read(DRAWN, "landscape.patches=2"))
                        .block(14, 14, 14, 14)
                        .data())
                .containsExactly(expected.data(), within(1e-14));
        assertThat((double[][]) file.get("model/laplacian")).isEqualTo(new double[][] {{1, -1}, {-1, 1}});
    }

    @Test
    void aForagerSplitsItsEffortOverThePatchesInReach() {
        Matrix j = jacobian(
                Runs.read(
                        "model: {type: food-web, web: {eats: {b: [a]}}, strength: 0.4, heterogeneity: 0, foraging: 0.5}\nlandscape: {type: line, patches: 3}\ndispersal: {rate: [0, 1]}"));
        // Populations: a1 b1 a2 b2 a3 b3. The middle predator has two patches to share between; an end one has one.
        assertThat(j.row(3)).containsExactly(new double[] {0.1, 1, 0.2, -3, 0.1, 1}, within(1e-15));
        assertThat(j.row(0)).containsExactly(new double[] {-1, -0.2, 0, -0.1, 0, 0}, within(1e-15));
    }

    @Test
    void autoCopesWithDispersalRatesOfTensOfMillions() {
        String[] fast = {
            "landscape={type: ring, patches: 3}",
            "dispersal.rate=4e7",
            "time.end=20",
            "events=[{type: pulse, at: 1, patches: 1, multiply: 1.3}]"
        };
        double[][] quiet = Runs.run(folder, DRAWN, fast).biomass()[0][1000];
        double[][] noisy = Runs.run(folder, DRAWN + "\nnoise: [{type: demographic, sigma: 1e-6}]", fast)
                .biomass()[0][1000];
        assertThat(quiet[0]).containsExactly(quiet[2], within(1e-6));
        assertThat(noisy[0]).containsExactly(quiet[0], within(1e-3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model.web.connectance=0.6 | below 0.5
            model.web.connectance=0.01 | joining the species takes at least 13
            model={type: food-web, web: {species: 40, connectance: 0.002}} | gave no connected web
            landscape={type: random-geometric, patches: 30, radius: 0.01} | Try a radius of
            landscape={type: grid, patches: 7} | Give rows and columns
            model.psi=1.5 | at most 1
            model.web={eats: {a: [b], b: [a]}} | no food chain links to a producer
            """)
    void aRequestThatCannotBeMetEndsInAnError(String change, String words) {
        assertThatThrownBy(() -> Runs.read(DRAWN, change))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void aGridLinksEachPatchToThoseBesideIt() {
        SparseMatrix links = Landscape.grid(3, 4).links();
        assertThat(links.entries()).isEqualTo(2 * (3 * 3 + 2 * 4));
        assertThat(links.toDense().row(5)).containsExactly(0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0);
    }
}
