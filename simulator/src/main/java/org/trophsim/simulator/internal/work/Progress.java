package org.trophsim.simulator.internal.work;

import java.util.function.Consumer;

/** Hears how long work is going. Any thread may call it. */
public interface Progress {
    Progress SILENT = new Progress() {};

    /** Hears the warnings and nothing else. */
    static Progress warningsTo(Consumer<String> listener) {
        return new Progress() {
            @Override
            public void warn(String message) {
                listener.accept(message);
            }
        };
    }

    /** Starts a task, in place of any earlier one. */
    default void begin(String task) {}

    /** Adds a share, between 0 and 1, of the current task. */
    default void advance(double share) {}

    /** Counts a share of the task that an earlier attempt had done. */
    default void skip(double share) {
        advance(share);
    }

    default void note(String message) {}

    default void warn(String message) {}
}
