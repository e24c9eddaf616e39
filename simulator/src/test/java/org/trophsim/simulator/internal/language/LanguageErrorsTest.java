package org.trophsim.simulator.internal.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.Runs;

/** A mistake is shown in its line, with a mark under it and a remedy. */
class LanguageErrorsTest {
    private static final String HEAD = """
            parameters: {K: 2, r: [1, 2, 3], A: [[1, 2], [3, 4]]}
            noise: [{name: xi}]
            model:
              type: equations
              equations: |

            """;

    @TempDir
    Path folder;

    private static String scenario(String lines) {
        return HEAD + lines.replace("; ;", "\n").indent(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            prey' = prey * (1 - pray / K)            | 7 | pray      | not a known name        | Did you mean 'prey'
            x' = a; ;a = b + 1; ;b = 2 * a           | 9 | a         | cycle: a, b, and again  | a' =
            x' = 1; ;x' = 2                          | 8 | x         | also at test.yaml:7     | either
            x' = 1; ;x -> ; x                        | 8 | x         | defined twice           | processes
            x' = 1; ;x = 2                           | 8 | x         | also a variable         | Rename
            K' = 1                                   | 7 | K         | also a parameter        | Rename
            N[i]' = r[i] * sum(j, A[i, j] * N[j])    | 7 | A[i, j]   | to 2 here, and to 3     | equal sizes
            x' = exp(xi) * x                         | 7 | exp(xi)   | not enter linearly      | timescale
            x' = g * g; ;g = 1 + xi                  | 7 | g * g     | not enter linearly      | timescale
            x' = if(xi > 0, 1, 2)                    | 7 | xi > 0    | not enter linearly      | timescale
            x' = 2 x                                 | 7 | x         | operator is missing     | 2 * x
            x' = K (1 - x)                           | 7 | K (1 - x) | not a function          | K * (
            x' = ln(x)                               | 7 | ln(x)     | not a function          | log(x)
            x' = (1 - x; ;y' = 2                     | 7 | (         | never closes            | Close it
            x' = x; ;- x^2                           | 8 | -         | cannot start            | end the first
            dx/dt = x                                | 7 | dx        | prime                   | x' =
            x' = r * x                               | 7 | r         | a list of 3             | r[i]
            N[i]' = r[i] * N[i + 1]                  | 7 | i + 1     | comes to 4              | if(i > 1
            N[i] -> N[i + 1]; r[i] * N[i]            | 7 | i + 1     | comes to 4              | if(i < 3, g * N[i], 0)
            N[i]' = N[i]                             | 7 | N[i]      | size of the group       | size: 20
            N[K]' = r[K]                             | 7 | K         | cannot be an index      | another letter
            x' = sum(j, x)                           | 7 | j         | indexes nothing         | N[j]
            x' = 0 < x < 1                           | 7 | <         | chained                 | and
            x' = x % 2                               | 7 | %         | no meaning              | remainder
            x -> 2 x                                 | 7 | ""        | ';' is needed           | rate
            x' = System.exit(1)                      | 7 | .         | no meaning              | names, numbers
            """)
    void aMistakeIsMarked(String lines, int line, String marked, String cause, String remedy) {
        InputException error = Assertions.assertThrows(InputException.class, () -> Runs.read(scenario(lines)));
        List<String> message = error.getMessage().lines().toList();
        assertThat(message).hasSize(4);
        assertThat(message.get(0)).startsWith("test.yaml:" + line + ":").contains(cause);
        assertThat(message.get(1).strip())
                .isEqualTo(scenario(lines).lines().toList().get(line - 1).strip());
        String mark = message.get(2);
        assertThat((message.get(1) + " ")
                        .substring(mark.indexOf('^'), mark.length())
                        .strip())
                .isEqualTo(marked);
        assertThat(message.get(3)).contains(remedy);
    }

    @Test
    void sizeAndNestingHaveLimits() {
        Map.of(
                        "x' = " + "(".repeat(5000) + "x" + ")".repeat(5000), "limit of 100 levels",
                        "x' = " + "-".repeat(5000) + "x", "limit of 100 levels",
                        "x' = x" + " * x".repeat(5000), "limit of 100 levels",
                        "x' = x" + " + x".repeat(600_000), "limit of 2000000 characters")
                .forEach((lines, words) ->
                        assertThatThrownBy(() -> Runs.read(scenario(lines))).hasMessageContaining(words));
        String chain = IntStream.range(0, 5000)
                .mapToObj(k -> "h" + k + " = h" + (k + 1) + " + x")
                .collect(Collectors.joining("\n", "x' = h0\n", "\nh5000 = 0"));
        assertThat(Runs.read(scenario(chain))
                        .equations()
                        .denseJacobian(0, new double[] {1})
                        .get(0, 0))
                .isEqualTo(5000);
    }

    @Test
    void whatIsNeverUsedIsWarnedOf() {
        assertThat(Runs.warnings(folder, scenario("x' = x * (1 - x / K) * r[1]") + "time: {end: 1}"))
                .hasSize(2)
                .anyMatch(warning -> warning.contains("the parameter A is never used"))
                .anyMatch(warning -> warning.contains("noise xi has no effect"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rk45", "rosenbrock", "bdf", "splitting", "euler-maruyama", "trapezoid"})
    void aRunThatCannotGoOnNamesTheEquationPatchAndTime(String method) {
        String yaml = """
                parameters: {c: {by-patch: [0, 0.5]}}
                model: {type: equations, equations: ["a' = 0.1 * a * (b - a)", "b' = %s", "u' = c"]}
                landscape: {patches: [north, south]}
                start: {a: 1, b: 1, u: 0}
                time: {end: 5, step: 0.001}
                """;
        Map.of(
                        "-c",
                        "for b in south( of replicate 1)? drives it below zero",
                        "sqrt(1 - u) * b",
                        "for b in south( of replicate 1)? gave no finite number")
                .forEach((rate, words) -> {
                    String message = Assertions.assertThrows(
                                    SimulationException.class,
                                    () -> Runs.run(folder, yaml.formatted(rate), "integrator=" + method))
                            .getMessage();
                    Matcher found = Pattern.compile(words + " at time (?<time>[\\d.]*\\d)")
                            .matcher(message);
                    assertThat(found.find()).as(message).isTrue();
                    assertThat(Double.parseDouble(found.group("time"))).isCloseTo(2, within(0.0025));
                });
    }

    @Test
    void aSlideAlongAJumpIsStoppedOrWarnedOf() {
        String yaml = "model: {type: equations, equations: \"x' = if(x > 1, -1, 1)\"}\nstart: 0.5\ntime: {end: 1000}";
        assertThatThrownBy(() -> Runs.run(folder, yaml)).hasMessageContainingAll("slides", "tanh");
        assertThat(Runs.warnings(folder, yaml, "integrator=splitting", "time={end: 1, step: 0.001}"))
                .anyMatch(warning -> warning.contains("may jump"));
    }

    @Test
    void aMangledBlockGivesAModelOrARefusal() {
        String clean = "g = xi * x / (K + x)\nx' = if(t > 1, g, -x^2)\nN[i] + y -> 2 y; r[i] * sum(j, N[j])";
        List<String> pieces = List.of(
                "",
                "(",
                ")",
                "[",
                "]",
                ",",
                "'",
                "=",
                "->",
                ";",
                "\n",
                "x",
                "N",
                "i",
                "t",
                "0",
                "1e99",
                "sum",
                "negation(",
                " and ",
                "^");
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 3000; trial++) {
            StringBuilder text = new StringBuilder(clean);
            for (int edit = random.nextInt(2); edit < 2; edit++) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
            }
            try {
                Equations equations = Runs.read(scenario(text.toString())).equations();
                assertThat(equations.pattern().column().length).isGreaterThanOrEqualTo(equations.dimension());
            } catch (InputException e) {
                assertThat(e.getMessage().lines().count()).as(text.toString()).isIn(2L, 4L);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            events=[{type: press, add: -0.1 * x}]        | 'x' is a variable,   | A press may use only parameters and t
            events=[{type: press, growth: "sum(j, N[j])"}] | 'N' is a variable, | belongs in the equations
            events=[{type: press, growth: h}]            | 'h' is a helper,     | belongs in the equations
            events=[{type: press, add: xi}]              | 'xi' is a source of noise, | belongs in the equations
            events=[{type: pulse, at: 1, add: x / 2}]    | 'x' is a variable,   | a pulse only parameters
            parameters.K=2 * x                           | 'x' is a variable,   | Only parameters may stand here
            """, quoteCharacter = '~')
    void aNameOfTheModelOutsideItsEquationsIsExplained(String override, String cause, String remedy) {
        assertThatThrownBy(() -> Runs.read(scenario("x' = h; ;h = K - x; ;N[i]' = r[i] - N[i]"), override))
                .hasMessageContainingAll(cause, remedy);
    }

    @Test
    void aSpeciesOfABuiltInModelInAPressIsExplained() {
        assertThatThrownBy(
                        () -> Runs.read(
                                "model: {type: lotka-volterra, species: [hare], growth: 1, interactions: [[-1]]}\nevents: [{type: press, add: -0.1 * hare}]"))
                .hasMessageContainingAll("'hare' is a species", "A press may use only parameters and t");
    }

    @ParameterizedTest
    @ValueSource(strings = {"N[i] -> N[i + 1]; if(i < 3, r[i] * N[i], 0)", "N[i] -> N[i + 1]; g[i] * N[i]"})
    void aChainOfProcessesEndsWhereItsRateIsZero(String chain) {
        double[] rate = new double[3];
        Runs.read(scenario(chain), "parameters.g=[1, 2, 0]").equations().drift(0, new double[] {5, 7, 11}, rate);
        assertThat(rate).containsExactly(-5, 5 - 14, 14);
    }

    @Test
    void aDispersalRateBelowZeroIsNamed() {
        String yaml = """
                model: {type: equations, equations: "x' = x * (2 - x)"}
                landscape: {patches: [north, south]}
                dispersal: {rate: 1 - x}
                integrator: splitting
                time: {end: 1, step: 0.01}
                """;
        assertThatThrownBy(() -> Runs.run(folder, yaml, "start=[[0.5], [3]]"))
                .hasMessageContainingAll("dispersal.rate comes to -2 for x in south at the start", "max(0, ...)");
        assertThatThrownBy(() -> Runs.run(folder, yaml, "start=0.5"))
                .hasMessageContainingAll("at time 0.55", "dispersal.rate may have fallen below zero", "max(0, ...)");
    }
}
