package org.trophsim.cli.internal.binding;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.job.ValidateJob;

/**
 * Answers the calls of a Python or R session, one after another, for as long as that session lasts. The packages are thin, so the
 * names of a result's arrays and axes are decided here, once for both.
 */
public final class Server {
    static final String MISMATCH =
            "The package and the program may be of different versions; check what TROPHSIM names.";

    /** The packages refuse a program that gives another number. */
    private static final String PROTOCOL = "1";

    private final Replies replies;
    private final Computation computation;

    /** The result that was read last, which stays open since more of it is likely to be asked for. */
    private @Nullable Opened opened;

    private record Opened(Path path, String stamp, ResultFile file, LabelledResult result) {}

    /** Does a command on a scenario, with the guards that the command line has. */
    public interface Computation {
        void perform(ScenarioSource source, PointJob job, Path path, Execution execution);
    }

    public Server(PrintWriter out, Computation computation) {
        this.computation = computation;
        replies = new Replies(out);
        replies.say("ready", PROTOCOL);
    }

    /** Answers one line. The last reply is `done` or an error, and nothing that goes wrong ends the session. */
    public void answer(String line) {
        try {
            Call call = Call.parse(line);
            switch (call.action()) {
                case "run", "analyze", "validate" -> compute(call);
                case "open" -> describe(call.path("path"), List.of());
                case "read" -> read(call);
                default -> throw new InputException("There is no action " + Words.quote(call.action()) + ".", MISMATCH);
            }
            replies.say("done", "");
        } catch (InputException e) {
            replies.say("input error", String.valueOf(e.getMessage()));
        } catch (SimulationException e) {
            replies.say("error", String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            forget();
            replies.say(
                    "error",
                    "Java ran out of memory.\nSet JAVA_OPTS=-Xmx8g before the first call, or use fewer threads.");
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            replies.say("error", "trophsim failed unexpectedly: " + e + "\nPlease report this with the scenario.");
        }
    }

    private void compute(Call call) {
        ScenarioSource source = call.has("text")
                ? ScenarioSource.parse("scenario", call.text("text"), call.path("folder"), null)
                : ScenarioSource.load(call.path("file"));
        for (String assignment : call.all("set")) {
            source = source.override(assignment);
        }
        PointJob job =
                switch (call.action()) {
                    case "run" -> new RunJob(0);
                    case "analyze" -> new AnalyzeJob();
                    default ->
                        new ValidateJob(
                                new ValidationContext.Standard(
                                        call.number("tolerance", 0, Double.MAX_VALUE)
                                                .orElse(ValidationContext.Standard.DEFAULT.tolerance()),
                                        call.number("max_steps", 1, 1e18).orElse(0.0)),
                                call.all("check"));
                };
        Path path = call.path("out");
        if (call.has("file") && Files.exists(path) && isSameFile(path, call.path("file"))) {
            throw new InputException(
                    path + " is the scenario, and would be overwritten.", "Choose another name for the result.");
        }
        int threads = call.number("threads", 1, Execution.MOST_THREADS)
                .map(Double::intValue)
                .orElse(Runtime.getRuntime().availableProcessors());
        forget();
        List<String> notes;
        try (RelayedProgress progress = new RelayedProgress(replies, call.has("live"))) {
            computation.perform(
                    source, job, path, new Execution(threads, progress, call.has("force"), call.has("resume")));
            notes = progress.notes();
        }
        describe(path, notes);
    }

    private static boolean isSameFile(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void describe(Path path, List<String> notes) {
        Opened result = open(path);
        replies.say("stamp", result.stamp);
        replies.describe(result.result, notes.isEmpty() ? Map.of() : Map.of("notes", String.join("\n", notes)));
    }

    private Opened open(Path path) {
        String stamp = stampOf(path);
        if (opened == null || !opened.path.equals(path) || !opened.stamp.equals(stamp)) {
            forget();
            ResultFile file = ResultFile.open(path);
            try {
                opened = new Opened(path, stamp, file, LabelledResult.of(file));
            } finally {
                if (opened == null) {
                    file.close();
                }
            }
        }
        return opened;
    }

    private void forget() {
        if (opened != null) {
            opened.file.close();
            opened = null;
        }
    }

    /** Tells one version of a file from another, so that part of a later result is never passed off as part of an earlier one. */
    private static String stampOf(Path path) {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
            return file.size() + " " + file.lastModifiedTime().to(TimeUnit.NANOSECONDS);
        } catch (IOException e) {
            return "";
        }
    }

    private void read(Call call) {
        Path path = call.path("path");
        if (!stampOf(path).equals(call.text("stamp"))) {
            throw new InputException(
                    path
                            + " has been replaced or removed since this result was made, so its large arrays can no longer be read.",
                    "Open it again. To keep a result beyond its session, give it a file with `out`.");
        }
        if (!(open(path).result.variables().get(call.text("name")) instanceof Variable.Numeric variable)
                || call.all("places").size() != variable.dimensions().size()) {
            throw new InputException(path + " has no such array " + Words.quote(call.text("name")) + ".", MISMATCH);
        }
        replies.numbers(
                variable,
                IntStream.range(0, variable.dimensions().size())
                        .mapToObj(k -> places(
                                call.all("places").get(k), variable.dimensions().get(k)))
                        .toArray(int[][]::new));
    }

    /** Reads places that count from 0, between commas. An empty text stands for all. */
    private static int[] places(String text, Dimension axis) {
        int[] places = text.isEmpty()
                ? IntStream.range(0, axis.size()).toArray()
                : Stream.of(text.split(",", -1)).mapToInt(Integer::parseInt).toArray();
        if (Arrays.stream(places).anyMatch(place -> place < 0 || place >= axis.size())) {
            throw new InputException(
                    "An index of " + axis.name() + " is out of bounds.",
                    "That axis has " + Words.count(axis.size(), "place") + ".");
        }
        return places;
    }
}
