package org.trophsim.simulator.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.sweep.Grid;

/** Whatever is done to an input, the readers give a result or a clean refusal. */
@Tag("slow")
class MangledInputTest {
    private static final List<String> SCENARIOS = List.of(
            Runs.CHAIN,
            """
            model: {type: generalized, web: {eats: {b: [a], c: [a, b]}}, phi: {from: 0.1, to: 1}, mu: [1, 1.2, 1.5], mass-ratio: 10}
            landscape: {type: grid, rows: 1, columns: 2}
            dispersal: {rate: 0.1, mass-exponent: 0.5}
            noise: [{type: exogenous, sigma: 0.1, species: [a], correlation: [[1, 0.5], [0.5, 1]], timescale: 2}]
            events: [{type: pulse, at: 1, add: 1}, {type: press, from: 1, until: 2, patches: [2], add: -0.1}]
            extinction: {threshold: 1e-6}
            time: {end: 3, burn-in: 1}
            """,
            """
            model:
              type: lotka-volterra
              species: [u, v]
              growth: &r [1, 0.5]
              interactions: [[-1, 0], [0.5, -1]]
            start: *r
            tolerances: {relative: 1e-6}
            time: {end: 2}
            sweep: {model.growth.1: {from: 1, to: 2, points: 2}, seed: [1, 2]}
            """,
            "model: {type: food-web, web: {species: 6, connectance: 0.2}, foraging: 0.5, reach: 2, strength: {mean: 1, sd: 0}}\nlandscape: {type: ring, patches: [p, q, r]}\ntime: {end: 1}");
    private static final String CHAIN = "model: {type: food-chain, ea: 1, ma: 1}\n";
    private static final List<List<String>> TABLES = List.of(
            List.of(
                    "model: {type: generalized, web: {file: t.csv}}",
                    "predator,prey,weight\nb,a,1\nc,b,0.5\n\"c\",a,2\n"),
            List.of(
                    "model: {type: food-web, web: {file: t.csv, rows: prey}}",
                    "id,name,a,b,c\n1,a,0,1,1\n2,b,0,0,1\n3,c,0,0,0\n"),
            List.of(
                    "model: {type: lotka-volterra, interactions: {file: t.csv}, growth: {file: t.csv}}",
                    ";a;b;growth\na;-1,5;0;1\nb;0,5;-1;2\n"),
            List.of(
                    "model: {type: generalized, web: {eats: {b: [a]}}, species: {file: t.csv}}",
                    "species\tmass\na\t1.5\nb\t20\n"),
            List.of(CHAIN + "landscape: {file: t.csv, radius: 2}", "site x y\na 0 0\nb 1 0.5\n"),
            List.of(CHAIN + "landscape: {file: t.csv}", "from,to,weight\n1,2,3\n2,3,1\n"),
            List.of(CHAIN + "landscape: {file: t.csv}", "0,1\n1,0\n"));
    private static final List<String> PIECES = List.of(
            ",", ";", "\t", " ", "\n", "\"", "'", ":", "[", "]", "{", "}", "[]", "{}", "#", "-", "0", "-1", "1e-320",
            "1e99", "1e999", "0.5", ".", "null", "NA", "*r", "&r ", "!!x ", "? ", "\\u", "\0", "é", "---\n", "|", "%",
            "\"\"");

    private Path folder;

    @BeforeProperty
    void makeFolder() throws IOException {
        folder = Files.createTempDirectory("mangled");
    }

    @AfterProperty
    void removeFolder() throws IOException {
        for (File file : folder.toFile().listFiles()) {
            Files.delete(file.toPath());
        }
        Files.delete(folder);
    }

    private static byte[] mangle(String clean, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> tokens = new ArrayList<>(List.of(clean.split("(?<=[^\\w.-])|(?=[^\\w.-])")));
        for (int edits = 1 + random.nextInt(3); edits > 0 && tokens.size() > 1; edits--) {
            int at = random.nextInt(tokens.size());
            switch (random.nextInt(10)) {
                case 0 -> tokens.remove(at);
                case 1 -> tokens.subList(at, tokens.size()).clear();
                case 2 -> Collections.swap(tokens, at, random.nextInt(tokens.size()));
                case 3 -> tokens.add(at, PIECES.get(random.nextInt(PIECES.size())));
                default ->
                    tokens.set(
                            IntStream.range(at, tokens.size())
                                    .filter(i -> Character.isLetterOrDigit(
                                                    tokens.get(i).charAt(0))
                                            && (seed % 2 == 0
                                                    || Character.isDigit(
                                                            tokens.get(i).charAt(0))))
                                    .findFirst()
                                    .orElse(at),
                            PIECES.get(random.nextInt(PIECES.size())));
            }
        }
        byte[] bytes = String.join("", tokens)
                .getBytes(random.nextInt(8) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        if (bytes.length > 0 && random.nextInt(10) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return bytes;
    }

    private static void assertResultOrRefusal(Runnable read) {
        try {
            read.run();
        } catch (InputException e) {
            assertThat(e.getMessage().lines())
                    .as("a cause and a remedy, perhaps with a marked line between")
                    .hasSize(e.getMessage().contains("^\n") ? 4 : 2);
            assertThat(e.getMessage()).doesNotContain("Exception");
        }
    }

    @Property(seed = "1", tries = 6000, shrinking = ShrinkingMode.OFF)
    void scenarios(@ForAll @IntRange(max = 3) int which, @ForAll long seed) throws IOException {
        Path file = Files.write(folder.resolve("s.yaml"), mangle(SCENARIOS.get(which), seed));
        assertResultOrRefusal(
                () -> Plan.of(new Grid(ScenarioSource.load(file)).point(0).read()));
    }

    @Property(seed = "2", tries = 6000, shrinking = ShrinkingMode.OFF)
    void tables(@ForAll @IntRange(max = 6) int which, @ForAll long seed) throws IOException {
        Files.write(folder.resolve("t.csv"), mangle(TABLES.get(which).get(1), seed));
        assertResultOrRefusal(
                () -> Runs.source(folder, TABLES.get(which).get(0)).read());
    }
}
