package org.trophsim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.trophsim.cli.internal.Cli;

class GalleryTest {
    static List<String> scenarios() throws IOException {
        try (Stream<Path> files = Files.list(Cli.ROOT.resolve("runs"))) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.endsWith(".yaml"))
                    .map(name -> name.replace(".yaml", ""))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void everyScenarioIsShownWithTheCommandsOfItsComment(String name) throws IOException {
        List<String> commands = Files.readAllLines(Cli.ROOT.resolve("runs/" + name + ".yaml")).stream()
                .filter(line -> line.matches("#\\s*\\./trophsim .*"))
                .map(line -> line.substring(1).strip())
                .toList();
        assertThat(commands).hasSize(2).endsWith("./trophsim report " + name + ".h5");
        assertThat(commands.get(0)).contains("runs/" + name + ".yaml");
        assertThat(String.join("\n", Files.readAllLines(Cli.ROOT.resolve("docs/gallery.md"))))
                .contains(String.join("\n", commands), "(gallery/" + name + ".svg ");
        assertThat(Cli.ROOT.resolve("docs/gallery/" + name + ".svg")).isNotEmptyFile();
    }
}
