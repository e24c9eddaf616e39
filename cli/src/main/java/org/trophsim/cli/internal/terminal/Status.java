package org.trophsim.cli.internal.terminal;

import java.util.Collection;

/** The exit statuses. */
public final class Status {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;
    public static final int DISAGREES = 3;
    public static final int INCONCLUSIVE = 4;

    private Status() {}

    /** The status of some verdicts; anything but "agrees" and "disagrees" is a doubt. */
    static int of(Collection<String> verdicts) {
        return verdicts.contains("disagrees")
                ? DISAGREES
                : verdicts.stream().allMatch("agrees"::equals) ? DONE : INCONCLUSIVE;
    }
}
