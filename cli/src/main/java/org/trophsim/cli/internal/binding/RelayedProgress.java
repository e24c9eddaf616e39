package org.trophsim.cli.internal.binding;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.trophsim.cli.internal.terminal.TerminalProgress;
import org.trophsim.simulator.internal.work.Progress;

/** Passes warnings to a package at once. It shows notes and progress only for work that takes a while, so that a loop of short calls is quiet. */
final class RelayedProgress implements Progress, AutoCloseable {
    private static final long PATIENCE_SECONDS = 2;

    private final Replies replies;
    private final TerminalProgress shown;
    private final List<String> notes = new ArrayList<>();
    private boolean slow;
    private boolean closed;

    /** A live display is one in which a line can be redrawn. */
    RelayedProgress(Replies replies, boolean live) {
        this.replies = replies;
        shown = new TerminalProgress(
                new PrintWriter(new StringWriter() {
                    @Override
                    public void flush() {
                        replies.say("display", toString());
                        getBuffer().setLength(0);
                    }
                }),
                live);
        CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS, Runnable::run)
                .execute(this::showNotes);
    }

    private synchronized void showNotes() {
        slow = true;
        if (!closed) {
            notes.forEach(shown::note);
        }
    }

    synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    @Override
    public synchronized void note(String message) {
        notes.add(message);
        if (slow) {
            shown.note(message);
        }
    }

    @Override
    public void warn(String message) {
        shown.close();
        replies.say("warning", message);
    }

    @Override
    public void begin(String task) {
        shown.begin(task);
    }

    @Override
    public void advance(double share) {
        shown.advance(share);
    }

    @Override
    public void skip(double share) {
        shown.skip(share);
    }

    @Override
    public synchronized void close() {
        closed = true;
        shown.close();
    }
}
