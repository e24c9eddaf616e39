package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Words;

/** What a file records about how it was made. There is no clock time in it, so equal work gives equal files. */
public final class Provenance {
    public static final Dataset.Group GROUP = new Dataset.Group("provenance");
    public static final Dataset.Text COMMAND = new Dataset.Text("provenance/command");
    public static final Dataset.Text SCENARIO = new Dataset.Text("provenance/scenario");
    public static final Dataset.Whole SEED = new Dataset.Whole("provenance/seed");
    public static final Dataset.Text VERSION = new Dataset.Text("provenance/trophsim_version");
    public static final Dataset.Text JAVA_VERSION = new Dataset.Text("provenance/java_version");
    public static final Dataset.Text FINGERPRINT = new Dataset.Text("provenance/fingerprint");
    public static final Dataset.Text METHOD = new Dataset.Text("provenance/method");
    public static final Dataset.Real STEP = new Dataset.Real("provenance/step");

    public static final Dataset.Group SHARD = new Dataset.Group("shard");
    public static final Dataset.Whole SHARD_INDEX = new Dataset.Whole("shard/index");
    public static final Dataset.Whole SHARD_COUNT = new Dataset.Whole("shard/count");

    private static final String THIS_VERSION = readVersion();

    private Provenance() {}

    /** The time at which {@code auto} changed to the method with this key, or NaN. */
    public static Dataset.Numeric changedTo(String method) {
        return Dataset.reals("provenance/" + method + "_from", Axis.UNNAMED);
    }

    public static String version() {
        return THIS_VERSION;
    }

    private static String readVersion() {
        try (InputStream in =
                Objects.requireNonNull(Provenance.class.getResourceAsStream("/org/trophsim/simulator/version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The start of every file. Two files belong to one job only if all these arguments, and the version, are equal. */
    public static ResultLayout of(String command, String scenario, long seed, String inputs) {
        return new ResultLayout()
                .put(COMMAND, command)
                .put(SCENARIO, scenario)
                .put(SEED, seed)
                .put(VERSION, version())
                .put(JAVA_VERSION, Runtime.version().toString())
                .put(FINGERPRINT, digest(String.join("\0", version(), command, scenario, Long.toString(seed), inputs)));
    }

    /** The fingerprint in a layout that {@link #of} began. */
    public static String fingerprint(ResultLayout layout) {
        return (String) layout.scalar(FINGERPRINT).orElseThrow();
    }

    /** Whether a layout is that of one shard of a job. */
    public static boolean isShard(ResultLayout layout) {
        return layout.scalar(SHARD_INDEX).isPresent();
    }

    /**
     * Whether a complete file holds the job, and the shard of it, that a layout describes. That happens when a cluster runs a finished
     * job again. The result of another job is refused, with what has changed.
     */
    public static boolean finished(Path path, ResultLayout layout) {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        ResultFile old;
        try {
            old = ResultFile.open(path);
        } catch (InputException e) {
            return false;
        }
        try (old) {
            if (!old.text(FINGERPRINT).equals(fingerprint(layout))) {
                throw new InputException(
                        path + " already exists, and is the result of another job: " + change(old, layout) + ".",
                        "Add --force to replace it, or choose another name with --out.");
            }
            return Stream.of(SHARD_INDEX, SHARD_COUNT)
                    .allMatch(key ->
                            layout.scalar(key).equals(old.has(key) ? Optional.of(old.whole(key)) : Optional.empty()));
        }
    }

    /** Refuses to go on with a file that another scenario, data file or version began. */
    public static void requireSameJob(ResultFile old, ResultLayout layout) {
        if (!old.text(FINGERPRINT).equals(fingerprint(layout))) {
            throw new InputException(
                    "Cannot resume " + old.path() + ": " + change(old, layout) + ".",
                    "Undo the change, or start again with --force in place of --resume.");
        }
    }

    private static String change(ResultFile old, ResultLayout layout) {
        if (!old.text(VERSION).equals(version())) {
            return "it was begun by trophsim " + old.text(VERSION);
        }
        String now = (String) layout.scalar(SCENARIO).orElseThrow();
        String before = old.text(SCENARIO);
        return before.equals(now)
                ? "the command or a data file has changed"
                : "the scenario has changed"
                        + before.lines()
                                .filter(line -> now.lines().noneMatch(line::equals))
                                .findFirst()
                                .map(line -> "; it had " + Words.quote(line))
                                .orElse("");
    }

    public static String digest(String text) {
        return digest(text.getBytes(StandardCharsets.UTF_8));
    }

    public static String digest(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A seed for work that was given none, short enough to type and for R to hold. */
    public static long drawSeed() {
        return new SplittableRandom().nextInt(1, Integer.MAX_VALUE);
    }
}
