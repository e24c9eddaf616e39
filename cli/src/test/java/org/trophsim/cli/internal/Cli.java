package org.trophsim.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.trophsim.cli.internal.command.Engine;
import org.trophsim.cli.internal.command.Main;

/** Runs the command line, in this process or in one of its own. */
public record Cli(int status, String out, String err) {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    public static final Path CHAIN = ROOT.resolve("runs/two-patch-chain.yaml");

    public static Cli run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.execute(
                Engine.LOCAL,
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Cli(status, out.toString(), err.toString());
    }

    /** Starts a JVM with the given flags, and both its streams going to a log. */
    public static Process start(List<String> flags, Path log, Object... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(flags);
        command.add(Main.class.getName());
        Arrays.stream(args).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    public Cli expect(int expected) {
        assertThat(status).as(out + err).isEqualTo(expected);
        assertThat(err).doesNotContain("Exception", "\tat ");
        return this;
    }
}
