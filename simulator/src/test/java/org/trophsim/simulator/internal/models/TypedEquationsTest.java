package org.trophsim.simulator.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.Runs;

/** Typed models without noise, against closed forms and published values. */
class TypedEquationsTest {
    @TempDir
    Path folder;

    private static String model(String lines) {
        return "model:\n  type: equations\n  equations: |\n" + lines.indent(4);
    }

    private double[][] last(String yaml, String... overrides) {
        double[][][] path = Runs.run(folder, yaml, overrides).biomass()[0];
        return path[path.length - 1];
    }

    @Test
    void operatorsBindAsInMathematics() {
        Map.of(
                        "-2^2",
                        -4.0,
                        "2^3^2",
                        512.0,
                        "2 ** -1",
                        0.5,
                        "8 / 4 / 2",
                        1.0,
                        "8 - 4 - 2",
                        2.0,
                        "1 + 2 * 3 > 6",
                        1.0,
                        "1 or 1 and 0",
                        1.0,
                        "cos(pi) * -3 +\n 1",
                        4.0,
                        "(1\n+ 2) \u2212 1",
                        2.0)
                .forEach((formula, value) -> {
                    double[] rate = new double[1];
                    Runs.read(model("x' = " + formula)).equations().drift(0, new double[] {1}, rate);
                    assertThat(rate[0]).as(formula).isEqualTo(value);
                });
    }

    /** The values at time 40 are those of Hairer and Wanner (1996), doi:10.1007/978-3-642-05221-7. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "a' = -0.04 * a + 1e4 * b * c\nb' = 0.04 * a - 1e4 * b * c - 3e7 * b^2\nc' = 3e7 * b^2",
                "a -> b; 0.04 * a\n2 b -> b + c; 3e7 * b^2\nb + c -> a + c; 1e4 * b * c"
            })
    void robertsonsProblemGivesItsPublishedValues(String lines) {
        String yaml = model(lines)
                + "start: {a: 1, b: 0, c: 0}\ntolerances: {relative: 1e-10, absolute: 1e-22}\ntime: {end: 40}";
        double[] early = last(yaml)[0];
        double[] published = {0.7158270687193, 0.9185534764557e-5, 0.2841637457458};
        IntStream.range(0, 3).forEach(i -> assertThat(early[i]).isCloseTo(published[i], withinPercentage(1e-6)));
        double[] late = last(yaml, "time.end=1e11")[0];
        double[] atTheEnd = {0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050};
        IntStream.range(0, 3).forEach(i -> assertThat(late[i]).isCloseTo(atTheEnd[i], withinPercentage(1e-4)));
    }

    @Test
    void aGroupFollowsTheSamePathAsTheBuiltInModel() {
        String shared = """
                parameters:
                  r: {uniform: [0.5, 1], size: 20, by-patch: true}
                  A: {normal: [-0.05, 0.1], size: [20, 20], connectance: 0.8, diagonal: -1, by-patch: true}
                landscape: {type: line, patches: 3}
                dispersal: {rate: 0.1}
                start: 0.1
                time: {end: 10}
                seed: 1
                """;
        double[][] builtIn = last(shared + "model: {type: lotka-volterra, growth: r, interactions: A}");
        for (String lines : List.of(
                "N[i]' = N[i] * (r[i] + sum(j, A[i, j] * N[j]))",
                "N[i]' = r[i] * N[i] + sum(j, F[i, j])\nF[i, j] = A[i, j] * N[j] * N[i]",
                "N[i] -> 2 N[i]; r[i] * N[i]\nN[i] + N[j] -> N[j]; -A[i, j] * N[i] * N[j]")) {
            double[][] typed = last(shared + model(lines));
            IntStream.range(0, 3)
                    .forEach(patch -> assertThat(typed[patch]).containsExactly(builtIn[patch], within(1e-8)));
        }
        assertThat(builtIn[0][0]).isNotCloseTo(builtIn[1][0], within(1e-3));
    }

    @Test
    void aGroupsNameSelectsItsMembers() {
        String yaml = model("R' = 0\nN[i]' = if(i > 1, N[i - 1], 0)") + """
                  variables: {N: {names: [egg, larva, adult]}}
                start: {R: 7, N: 0, egg: 1}
                events: [{type: pulse, at: 2, species: N, multiply: 10}]
                time: {end: 2}
                """;
        assertThat(Runs.read(yaml).labels().species()).containsExactly("R", "egg", "larva", "adult");
        assertThat(last(yaml)[0]).containsExactly(new double[] {7, 10, 20, 20}, within(1e-7));
    }

    @Test
    void dispersalDependsOnThePatchThatIsLeft() {
        // The hare leaves at the rate of the lynx where it is, so it relaxes at rate 1 + 3 to shares of 3 and 1.
        String yaml = model("hare' = 0\nlynx' = 0")
                + "landscape: {patches: 2}\ndispersal: {rate: {hare: lynx}}\nstart: [[0, 1], [4, 3]]\ntime: {end: 0.5}";
        double first = 3 * (1 - Math.exp(-2));
        for (String method : List.of("rk45", "rosenbrock", "bdf")) {
            double[][] end = last(yaml, "integrator=" + method);
            assertThat(new double[] {end[0][0], end[1][0]})
                    .containsExactly(new double[] {first, 4 - first}, within(1e-7));
        }
        assertThatThrownBy(() -> last(yaml, "dispersal.rate.hare=2 - lynx"))
                .hasMessageContainingAll("hare", "dispersal.rate comes to -1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf", "splitting", "trapezoid", "local-trapezoid"})
    void aSignedVariablePassesThroughZero(String method) {
        String yaml = model("u' = v\nv' = -u\nx' = u * x") + """
                  variables: {u: {signed: true}, v: {signed: true}}
                start: {u: 0, v: -1, x: 1}
                events: [{type: pulse, at: 4, species: v, add: -5}]
                extinction: {threshold: 1e-3}
                time: {end: 4, step: 0.001}
                """;
        assertThat(last(yaml, "integrator=" + method)[0])
                .containsExactly(
                        new double[] {-Math.sin(4), -Math.cos(4) - 5, Math.exp(Math.cos(4) - 1)}, within(2e-6));
    }

    @Test
    void theThresholdSparesWhatIsAbioticOrStillBeingMade() {
        String yaml = model("R' = -R\nweed' = -weed\nadult' = 0\nyoung' = 1e-4 * adult") + """
                  variables: {R: {abiotic: true}}
                start: {R: 1, weed: 1, adult: 1, young: 0}
                extinction: {threshold: 0.01}
                time: {end: 10}
                """;
        for (String method : List.of("rk45", "splitting")) {
            assertThat(last(yaml, "integrator=" + method)[0])
                    .containsExactly(new double[] {Math.exp(-10), 0, 1, 1e-3}, within(1e-7));
        }
    }

    @Test
    void aRootAtZeroAndAGuardedHarvestAreNoFaults() {
        // The first falls as (1 - t/2)^2, and the second in a straight line.
        String yaml = model("x' = -sqrt(x)\ny' = if(y > 0, -1, 0)\nz' = sqrt(z) * x")
                + "start: [1, 1, 0]\ntime: {end: 3, record-every: 0.5}";
        for (String method : List.of("rk45", "rosenbrock", "bdf", "splitting")) {
            double[][][] path = Runs.run(folder, yaml, "integrator=" + method, "time.step=0.001")
                    .biomass()[0];
            assertThat(path[1][0]).containsExactly(new double[] {0.5625, 0.5, 0}, within(1e-6));
            assertThat(path[6][0]).containsExactly(new double[] {0, 0, 0}, within(1e-6));
        }
    }
}
