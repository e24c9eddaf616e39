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
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Words;

/** What a file records about how it was made. There is no clock time in it, so equal work gives equal files. */
public final class Provenance {
    private Provenance() {}

    public static String version() {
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
                .put("provenance/command", command)
                .put("provenance/scenario", scenario)
                .put("provenance/seed", seed)
                .put("provenance/trophsim_version", version())
                .put("provenance/java_version", Runtime.version().toString())
                .put(
                        "provenance/fingerprint",
                        digest(String.join("\0", version(), command, scenario, Long.toString(seed), inputs)));
    }

    /** The fingerprint in a tree that {@link #of} began. */
    public static String fingerprint(ResultLayout tree) {
        return (String)
                ((ResultLayout.Small) Objects.requireNonNull(tree.leaves.get("provenance/fingerprint"))).value();
    }

    /** Whether a complete file holds the job, and the shard of it, that a tree describes. A requeued job finds that. */
    public static boolean finished(Path path, ResultLayout tree) {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (ResultFile old = ResultFile.open(path)) {
            return old.text("provenance/fingerprint").equals(fingerprint(tree))
                    && Stream.of("shard/index", "shard/count")
                            .allMatch(key -> Objects.equals(
                                    tree.leaves.get(key),
                                    old.has(key) ? new ResultLayout.Small(old.whole(key)) : null));
        } catch (InputException e) {
            return false;
        }
    }

    /** Refuses to go on with a file that another scenario, data file or version began. */
    public static void requireSameJob(ResultFile old, ResultLayout tree) {
        if (!old.text("provenance/fingerprint").equals(fingerprint(tree))) {
            String now = (String)
                    ((ResultLayout.Small) Objects.requireNonNull(tree.leaves.get("provenance/scenario"))).value();
            String before = old.text("provenance/scenario");
            String change = !old.text("provenance/trophsim_version").equals(version())
                    ? "it was begun by trophsim " + old.text("provenance/trophsim_version")
                    : before.equals(now)
                            ? "the command or a data file has changed"
                            : "the scenario has changed"
                                    + before.lines()
                                            .filter(line -> now.lines().noneMatch(line::equals))
                                            .findFirst()
                                            .map(line -> "; it had " + Words.quote(line))
                                            .orElse("");
            throw new InputException(
                    "Cannot resume " + old.path() + ": " + change + ".",
                    "Undo the change, or start again with --force in place of --resume.");
        }
    }

    public static String digest(String text) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A seed for work that was given none, short enough to type and for R to hold. */
    public static long drawSeed() {
        return new SplittableRandom().nextInt(1, Integer.MAX_VALUE);
    }
}
