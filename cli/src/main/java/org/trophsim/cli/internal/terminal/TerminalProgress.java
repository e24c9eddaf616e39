package org.trophsim.cli.internal.terminal;

import java.io.Console;
import java.io.PrintWriter;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;

/** Notes and warnings on standard error, and the time left for any task that takes a while: as a bar on a terminal, else as lines. */
public final class TerminalProgress implements Progress, AutoCloseable {
    private static final long TICKS = 10_000;
    private static final long PATIENCE_NANOS = 700_000_000;
    private static final int WIDTH = 79;
    private static final int MOST_WARNINGS = 20;

    /** Without a terminal, a line tells of progress after this long, and then at intervals that double up to a limit. */
    private static final long FIRST_SILENCE_NANOS = 10_000_000_000L;

    private static final long LONGEST_SILENCE_NANOS = 600_000_000_000L;

    private final long created = System.nanoTime();
    private long silence = FIRST_SILENCE_NANOS;
    private final PrintWriter err;
    private final boolean terminal;
    private @Nullable ProgressBar bar;
    private String task = "";
    private long begun;
    private volatile double done;
    private volatile double skipped;
    private int warnings;

    public TerminalProgress(PrintWriter err, boolean terminal) {
        this.err = err;
        this.terminal = terminal;
    }

    /** Java cannot ask about standard error alone, so the launcher says; without it, the console must do. */
    @SuppressWarnings("SystemConsoleNull") // From Java 22 on, isTerminal is asked too.
    public static boolean onTerminal() {
        String told = System.getProperty("trophsim.terminal");
        if (told != null) {
            return Boolean.parseBoolean(told);
        }
        Console console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    @Override
    public synchronized void begin(String name) {
        close();
        task = name;
        begun = System.nanoTime();
        done = 0;
        skipped = 0;
    }

    @Override
    public synchronized void skip(double share) {
        skipped += share;
        advance(share);
    }

    @Override
    public synchronized void advance(double share) {
        done += share;
        if (bar == null && terminal && done < 0.9 && System.nanoTime() - begun > PATIENCE_NANOS) {
            bar = newBar();
        }
        long now = System.nanoTime();
        if (!terminal && now - created > silence) {
            silence = Math.min(2 * silence, now - created + LONGEST_SILENCE_NANOS);
            silence = Math.max(silence, now - created + FIRST_SILENCE_NANOS);
            note(task + ": " + (int) (100 * Math.min(1, done)) + "% done" + timeLeft(begun) + ".");
        }
        if (bar != null) {
            bar.stepTo(Math.min(TICKS, (long) (done * TICKS)));
        }
    }

    private String timeLeft(long start) {
        double share = Math.min(1, done);
        double left = (System.nanoTime() - start) / 1e9 * (1 - share) / (share - skipped);
        return Double.isFinite(left) ? ", " + Numbers.duration(Math.ceil(left)) + " left" : "";
    }

    private ProgressBar newBar() {
        String name = task;
        long start = begun;
        return new ProgressBarBuilder()
                .setInitialMax(TICKS)
                .setUpdateIntervalMillis(250)
                .continuousUpdate()
                .clearDisplayOnFinish()
                .setRenderer((state, width) -> {
                    double share = Math.min(1, done);
                    int filled = (int) (20 * share);
                    return name + " [" + "=".repeat(filled) + " ".repeat(20 - filled) + "] " + (int) (100 * share) + "%"
                            + timeLeft(start);
                })
                .setConsumer(new Line())
                .build();
    }

    /** Redraws one line. The library's own console would probe the terminal through native code. */
    private final class Line implements ProgressBarConsumer {
        @Override
        public int getMaxRenderedLength() {
            return WIDTH;
        }

        @Override
        public void accept(String text) {
            err.print("\r" + (text + " ".repeat(WIDTH)).substring(0, WIDTH));
            err.flush();
        }

        @Override
        public void close() {
            accept("");
            err.print("\r");
            err.flush();
        }
    }

    @Override
    public synchronized void note(String message) {
        close();
        err.println(message);
        err.flush();
    }

    @Override
    public synchronized void warn(String message) {
        if (++warnings <= MOST_WARNINGS + 1) {
            note(warnings > MOST_WARNINGS ? "Further warnings are not shown." : "Warning: " + message);
        }
    }

    @Override
    public synchronized void close() {
        if (bar != null) {
            bar.close();
        }
        bar = null;
    }
}
