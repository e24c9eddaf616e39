package org.trophsim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.cli.internal.Cli;

class ReportAndExportTest {
    private static final String HOSTILE =
            "model.species=['</script><img src=x onerror=alert(1)>', '=cmd|calc', 'a,\"b\"', '@x;+y']";

    @TempDir
    Path folder;

    private Path run(String... overrides) {
        List<Object> args = new ArrayList<>(List.of(
                "run",
                Cli.CHAIN,
                "--out",
                folder.resolve("run.h5"),
                "--set",
                "time={end: 2, record-every: 0.1}",
                "--set",
                "replicates=5"));
        Stream.of(overrides).forEach(assignment -> args.addAll(List.of("--set", assignment)));
        Cli.run(args.toArray()).expect(0);
        return folder.resolve("run.h5");
    }

    @Test
    void thinningKeepsEveryPeakAndCrashAtItsTime() {
        Envelope envelope = new Envelope(1_000_000, 100);
        for (int k = 0; k < 1_000_000; k++) {
            envelope.add(k, k, k == 123_457 ? 9 : k == 123_458 ? -9 : Math.sin(k));
        }
        int peak = Arrays.binarySearch(envelope.times(), 123_457);
        assertThat(envelope.times()).hasSize(200).isSorted();
        assertThat(Arrays.copyOfRange(envelope.values(), peak, peak + 2)).containsExactly(9, -9);
    }

    @Test
    void namesCannotBecomeMarkup() throws IOException {
        Cli.run("report", run(HOSTILE), "--out", folder.resolve("page.html")).expect(0);
        assertThat(Files.readString(folder.resolve("page.html")))
                .doesNotContain("<img src=x")
                .contains("&lt;/script&gt;&lt;img", "\\u003c/script\\u003e");
    }

    @Test
    void namesCannotBecomeFormulas() {
        assertThat(Cli.run("export", run(HOSTILE), "--out", "-", "--to", 0, "--replicates", 1, "--patches", 1)
                        .expect(0)
                        .out())
                .contains("1,0,patch 1,'=cmd|calc,", "1,0,patch 1,\"a,\"\"b\"\"\",", "1,0,patch 1,\"'@x;+y\",");
    }

    @Test
    void exportGivesTheChosenSamplesInFull() {
        Path file = run();
        List<String> lines = Cli.run(
                        "export",
                        file,
                        "--out",
                        "-",
                        "--replicates",
                        "2,4-5",
                        "--species",
                        "level 3,1",
                        "--patches",
                        2,
                        "--from",
                        0.3,
                        "--to",
                        0.7)
                .expect(0)
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(1 + 3 * 5 * 2).startsWith("replicate,time,patch,species,biomass");
        assertThat(lines.get(11)).startsWith("4,0.3,patch 2,level 3,");
        try (HdfFile hdf = new HdfFile(file)) {
            assertThat(Double.parseDouble(lines.get(11).split(",")[4]))
                    .isEqualTo(((double[][][][]) hdf.getDatasetByPath("biomass").getData())[3][3][1][2]);
        }
        assertThat(Cli.run("export", file, "--out", "-", "--replicates", 6)
                        .expect(2)
                        .err())
                .contains("It holds 1 to 5");
        assertThat(Cli.run("export", file, "--out", "-", "--species", "levle 1")
                        .expect(2)
                        .err())
                .contains("Did you mean 'level 1'");
    }

    @Test
    void whatIsNotATrophsimFileIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(run());
        Path cut = Files.write(folder.resolve("cut.h5"), Arrays.copyOf(whole, whole.length - 200));
        for (Path file : List.of(
                Cli.CHAIN, cut, Files.write(folder.resolve("empty.h5"), new byte[0]), folder.resolve("none.h5"))) {
            assertThat(Cli.run("report", file, "--out", folder.resolve("x.html"))
                            .expect(2)
                            .err())
                    .contains(file.getFileName().toString());
        }
        assertThat(Cli.run("report", folder.resolve("run.h5"), "--out", folder.resolve("run.h5"), "--force")
                        .expect(2)
                        .err())
                .contains("is an input");
    }
}
