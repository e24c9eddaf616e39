package org.trophsim.cli.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.cli.internal.Cli;
import org.trophsim.simulator.internal.run.Trajectory;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.sweep.PartitionedJob;

class CommandsTest {
    /** The start of a comment that shows a command. */
    private static final String EXAMPLE_PROMPT = "#\\s*\\./trophsim +";

    /** These sweeps take too long here. .ci/test_diagrams.py runs them whole. */
    private static final Map<String, String> FEWER_POINTS = Map.of(
            "runs/hastings-powell.yaml", "sweep={parameters.b1: [1.9, 2]}",
            "runs/paradox-of-enrichment.yaml", "sweep={model.capacity: [4, 7]}");

    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("out.h5");
    }

    static Stream<Path> scenarios() throws IOException {
        return Files.list(Cli.ROOT.resolve("runs"))
                .filter(path -> path.toString().endsWith(".yaml"))
                .sorted();
    }

    /**
     * A scenario's comments show the commands that it is for. They run one after another and without --force, as a reader would
     * type them, so two that write the same file fail too.
     */
    @ParameterizedTest
    @MethodSource("scenarios")
    @Tag("slow")
    void everyExampleWorksAsItsCommentSays(Path scenario) throws IOException {
        List<String> commands = Files.readAllLines(scenario).stream()
                .filter(line -> line.matches(EXAMPLE_PROMPT + ".*"))
                .map(line -> line.replaceFirst(EXAMPLE_PROMPT, ""))
                .toList();
        assertThat(commands).isNotEmpty();
        for (String command : commands) {
            assertThat(Cli.run(arguments(command, scenario)).expect(0).out())
                    .as(command)
                    .contains("Wrote");
        }
    }

    /** The words of a command that is meant for the root of the checkout, with its output moved to the temporary folder. */
    private Object[] arguments(String command, Path scenario) {
        List<String> words = new ArrayList<>(List.of(command.split(" +")));
        if (words.get(0).equals("report")) {
            return new Object[] {"report", folder.resolve(words.get(1)), "--out", folder.resolve("report.html")};
        }
        String input = "runs/" + scenario.getFileName();
        assertThat(words).as("the command names its own scenario").contains(input);
        words.set(words.indexOf(input), scenario.toString());
        if (FEWER_POINTS.containsKey(input)) {
            words.addAll(List.of("--set", FEWER_POINTS.get(input)));
        }
        if (!words.contains("--out")) {
            String defaultOutput = scenario.getFileName().toString().replace(".yaml", ".h5");
            words.addAll(List.of("--out", defaultOutput));
        }
        int output = words.indexOf("--out") + 1;
        words.set(output, folder.resolve(words.get(output)).toString());
        return words.toArray();
    }

    @Test
    void validateShowsBothSidesAndExitsByItsVerdict() {
        assertThat(Cli.run("validate", Cli.CHAIN, "--out", out()).expect(0).out())
                .contains("Lyapunov", "simulated", "5.052e-07", "Verdict: agrees");
        assertThat(Cli.run(
                                "validate",
                                Cli.CHAIN,
                                "--out",
                                out(),
                                "--force",
                                "--set",
                                "integrator=euler-maruyama",
                                "--set",
                                "time.step=0.6")
                        .expect(3)
                        .out())
                .contains("Verdict: disagrees");
        assertThat(Cli.run("validate", Cli.CHAIN, "--out", out(), "--force", "--max-steps", "1000")
                        .expect(4)
                        .out())
                .contains("Verdict: inconclusive");
    }

    @Test
    void aBlowUpNamesTheSpeciesPatchAndTime() {
        Cli result = Cli.run(
                        "run",
                        Cli.CHAIN,
                        "--out",
                        out(),
                        "--set",
                        "model={type: lotka-volterra, species: [hare], growth: 0, interactions: [[1]]}",
                        "--set",
                        "dispersal=null",
                        "--set",
                        "start=[[0], [1]]",
                        "--set",
                        "time={end: 2, step: 1e-4}")
                .expect(1);
        assertThat(result.err())
                .containsPattern("hare in patch 2 of replicate \\d+ grew without bound at time (1\\.00|0\\.99)");
        assertThat(out()).doesNotExist();
    }

    @Test
    void aSignedVariableHasNoCoefficientOfVariation() throws IOException {
        Path scenario = Files.writeString(
                folder.resolve("signed.yaml"),
                "model: {type: equations, variables: {z: {signed: true}}, equations: \"z' = -1\"}\nstart: 0\ntime: {end: 2, record-every: 1}");
        assertThat(Cli.run("run", scenario, "--out", out()).expect(0).out()).containsPattern("z +-1 +1 +-\\s");
    }

    @Test
    void theStarterScenarioWorksAlsoWithItsOptionsUncommented() throws IOException {
        Path scenario = folder.resolve("starter.yaml");
        Cli.run("init", scenario).expect(0);
        Cli.run("init", scenario).expect(2);
        Cli.run("validate", scenario, "--out", out()).expect(0);
        Files.writeString(
                scenario, Files.readString(scenario).replaceAll("(?m)^( *)# (?=[a-z]+:|  - |  [a-z.]+:)", "$1"));
        assertThat(Cli.run("run", scenario, "--out", out(), "--force", "--set", "time.end=210")
                        .expect(0)
                        .out())
                .contains("27 points: 27 done");
    }

    @Test
    void badInputExitsTwo() {
        assertThat(Cli.run("run", folder.resolve("none.yaml")).expect(2).err()).contains("none.yaml", "no such file");
        assertThat(Cli.run("run", Cli.CHAIN, "--threds", 2).expect(2).err()).contains("--threads");
        assertThat(Cli.run("run", Cli.CHAIN, "--threads", 0).expect(2).err()).contains("--threads");
        assertThat(Cli.run("validate", Cli.CHAIN, "--tolerance", -1).expect(2).err())
                .contains("tolerance");
        assertThat(Cli.run("analyze", Cli.CHAIN, "--out", out(), "--set", "sweep.model.mma=[1, 2]")
                        .expect(2)
                        .err())
                .contains("unknown key 'mma'");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anExistingFileIsReplacedOnlyWithForce() throws IOException {
        Files.writeString(out(), "precious");
        assertThat(Cli.run("analyze", Cli.CHAIN, "--out", out()).expect(2).err())
                .contains("--force");
        assertThat(out()).hasContent("precious");
        Cli.run("analyze", Cli.CHAIN, "--out", out(), "--force").expect(0);
        assertThat(out().toFile().length()).isGreaterThan(1000);
    }

    @Test
    void aSweepsTableNeverReplacesItsOwnData() throws IOException {
        Path data = Files.writeString(folder.resolve("out.csv"), "predator,prey\nb,a\n");
        Path scenario = Files.writeString(
                folder.resolve("out.yaml"), "model: {type: food-web, web: {file: out.csv}}\nsweep: {seed: [1, 2]}");
        assertThat(Cli.run("analyze", scenario, "--out", out(), "--force")
                        .expect(2)
                        .err())
                .contains("is an input");
        assertThat(data).hasContent("predator,prey\nb,a\n");
    }

    @Test
    void aDrawnSeedIsPrintedAndRepeatsTheRun() {
        String seed = Cli.run("run", Cli.CHAIN, "--out", out(), "--set", "seed=null", "--set", "time.end=5")
                .expect(0)
                .err()
                .replaceAll("(?s).*Seed: (\\d+).*", "$1");
        Cli.run("run", Cli.CHAIN, "--out", folder.resolve("again.h5"), "--set", "seed=" + seed, "--set", "time.end=5")
                .expect(0);
        assertThat(folder.resolve("again.h5")).hasSameBinaryContentAs(out());
    }

    @Test
    void aSweepHasAColumnPerKeyAndARowForAFailedPoint() throws IOException {
        Cli.run(
                        "run",
                        Cli.CHAIN,
                        "--out",
                        out(),
                        "--set",
                        "time.end=5",
                        "--set",
                        "sweep={model.mortality: [0, 0.4], dispersal.rate: {from: 0.01, to: 1, points: 3, scale: log}}")
                .expect(0);
        List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
        assertThat(lines).hasSize(1 + 3 * 8 + 3);
        assertThat(lines.get(0))
                .isEqualTo(
                        "point,model.mortality,dispersal.rate,status,reason,patch,species,mean,variance,cv,minimum,maximum,synchrony,autocorrelation");
        assertThat(lines.get(26)).startsWith("5,0.4,0.1,failed,").contains("infeasible");
        Cli.run(
                        "run",
                        Cli.CHAIN,
                        "--out",
                        folder.resolve("one.h5"),
                        "--set",
                        "time.end=5",
                        "--set",
                        "dispersal.rate=0.1")
                .expect(0);
        try (ResultFile sweep = ResultFile.open(out());
                ResultFile one = ResultFile.open(folder.resolve("one.h5"))) {
            assertThat(sweep.group(PartitionedJob.group(1)).numbers(Trajectory.BIOMASS))
                    .isEqualTo(one.numbers(Trajectory.BIOMASS));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-XX:UseAVX=2 --add-modules=jdk.incubator.vector", "-XX:+TieredCompilation"})
    void narrowerVectorsAndAJvmWithoutTheModuleGiveTheSameFile(String flags) throws Exception {
        Path log = folder.resolve("log");
        List<String> all = Stream.concat(
                        Stream.of("-XX:+IgnoreUnrecognizedVMOptions", "-Dtrophsim.kernel=vector"),
                        Stream.of(flags.split(" ")))
                .toList();
        assertThat(Cli.start(all, log, "run", Cli.CHAIN, "--set", "time.end=2000", "--out", folder.resolve("other.h5"))
                        .waitFor())
                .isZero();
        assertThat(Files.readString(log)).contains(flags.contains("vector") ? "vector kernel" : "scalar kernel");
        Cli.run("run", Cli.CHAIN, "--set", "time.end=2000", "--out", out()).expect(0);
        assertThat(folder.resolve("other.h5")).hasSameBinaryContentAs(out());
    }
}
