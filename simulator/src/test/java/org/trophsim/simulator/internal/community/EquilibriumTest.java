package org.trophsim.simulator.internal.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;

class EquilibriumTest {
    @TempDir
    Path folder;

    private static Equilibrium of(String... overrides) {
        return Equilibrium.of(Runs.read(Runs.CHAIN, overrides).community());
    }

    @Test
    void aSinkPatchIsHeldUpByDispersal() {
        // x (1 - x) + (y - x) = 0 and y (-0.5 - y) + (x - y) = 0 give y = x^2 and x^3 + 1.5 x - 1 = 0.
        double[] x = of("model={type: food-chain, levels: 1, ea: 1, ma: 1, growth: [1, -0.5]}")
                .biomass();
        double root = Math.cbrt(0.5 + Math.sqrt(0.375)) + Math.cbrt(0.5 - Math.sqrt(0.375));
        assertThat(x).containsExactly(new double[] {root, root * root}, within(1e-14));
    }

    @Test
    void unequalPatchesSettleWhereALongRunDoes() {
        String[] unequal = {
            "model.ea=[1, 2, 0.5]",
            "model.ma=[1, 3, 2]",
            "landscape={type: line, patches: 3}",
            "noise=null",
            "start=0.1",
            "time={end: 5000}",
            "replicates=1",
            "integrator=rosenbrock"
        };
        double[] settled = Arrays.stream(Runs.run(folder, Runs.CHAIN, unequal).biomass()[0][1000])
                .flatMapToDouble(Arrays::stream)
                .toArray();
        assertThat(of(unequal).biomass()).containsExactly(settled, within(1e-9));
    }

    @Test
    void anInfeasibleEquilibriumNamesThePopulation() {
        assertThat(of("model.mortality=0.4").obstacle()).contains("infeasible", "level 4 in patch 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "ring", "line"})
    void dispersalAloneConservesMass(String type) {
        double[][] last = Runs.run(
                        folder,
                        Runs.CHAIN,
                        "model={type: lotka-volterra, growth: 0, interactions: [[0]]}",
                        "noise=null",
                        "landscape={type: " + type + ", patches: 4}",
                        "start=[[8], [0], [0], [0]]",
                        "time={end: 60}")
                .biomass()[0][1000];
        assertThat(Arrays.stream(last).mapToDouble(patch -> patch[0]).toArray())
                .containsExactly(new double[] {2, 2, 2, 2}, within(1e-6));
    }
}
