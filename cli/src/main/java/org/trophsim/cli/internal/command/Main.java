package org.trophsim.cli.internal.command;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.trophsim.cli.internal.terminal.Status;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of the command line. */
@Command(
        name = "trophsim",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        usageHelpWidth = 100,
        description =
                "Simulates food webs on networks of habitat patches, under noise, and tells whether linear theory describes what happened.",
        subcommands = {
            InitCommand.class,
            RunCommand.class,
            AnalyzeCommand.class,
            ValidateCommand.class,
            StudyCommand.class,
            ReportCommand.class,
            ExportCommand.class,
            MergeCommand.class,
            CompletionCommand.class,
            ServeCommand.class
        },
        footer = {
            "",
            "Examples:",
            "  trophsim init chain.yaml        write a commented scenario to start from",
            "  trophsim validate chain.yaml    set a simulation against the theory",
            "  trophsim run chain.yaml --force write time series to chain.h5",
            "  trophsim report chain.h5        plot them in chain.html",
            "",
            "Exit status: 0 done, or theory agrees; 1 the run failed; 2 bad input; 3 theory disagrees;",
            "4 inconclusive."
        })
public final class Main {
    private final Engine engine;

    private Main(Engine engine) {
        this.engine = engine;
    }

    Engine engine() {
        return engine;
    }

    public static void main(String[] args) {
        runAndExit(Engine.LOCAL, args);
    }

    public static void runAndExit(Engine engine, String... args) {
        Charset charset = Charset.forName(System.getProperty("native.encoding", "UTF-8"));
        charset = charset.equals(StandardCharsets.US_ASCII) ? StandardCharsets.UTF_8 : charset;
        System.exit(execute(
                engine,
                new PrintWriter(System.out, false, charset),
                new PrintWriter(System.err, false, charset),
                args));
    }

    /** Runs a command line and returns its exit status. */
    public static int execute(Engine engine, PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main(engine))
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Main::misused)
                .setExecutionExceptionHandler((e, command, parsed) -> failed(e, err));
        try {
            if (args.length == 0) {
                line.usage(err);
                return Status.BAD_INPUT;
            }
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            err.println(
                    "Error: Java ran out of memory.\nAllow it more, as in JAVA_OPTS=-Xmx8g, or use fewer --threads.");
            return Status.FAILED;
        } catch (LinkageError e) {
            err.println(
                    "Error: a library could not be loaded: " + Words.reason(e)
                            + "\nCheck that this build is for this platform. OpenBLAS is unpacked under ~/.javacpp; to use a folder on a local disk instead, set JAVA_OPTS=-Dorg.bytedeco.javacpp.cachedir=FOLDER.");
            return Status.FAILED;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int misused(CommandLine.ParameterException e, String[] args) {
        PrintWriter err = e.getCommandLine().getErr();
        err.println("Error: " + e.getMessage());
        Misspellings.advice(e).ifPresent(err::println);
        err.println("See `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`.");
        return Status.BAD_INPUT;
    }

    private static int failed(Exception e, PrintWriter err) {
        if (e instanceof InputException || e instanceof SimulationException) {
            err.println("Error: " + e.getMessage());
        } else {
            err.println(
                    "Error: trophsim failed unexpectedly: " + e
                            + "\nPlease report this with the scenario. JAVA_OPTS=-Dtrophsim.trace=true shows where it happened.");
            if (Boolean.getBoolean("trophsim.trace")) {
                e.printStackTrace(err);
            }
        }
        return e instanceof InputException ? Status.BAD_INPUT : Status.FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"trophsim " + Provenance.version()};
        }
    }
}
