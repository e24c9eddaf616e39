package org.trophsim.integrators.internal.state;

import java.util.OptionalInt;

/** An integration cannot go on. The caller knows what the components are called, and words the message. */
public final class IntegrationFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Magnitude that counts as a blow-up; beyond it squares, and so variances, overflow. */
    public static final double LIMIT = 1e150;

    /** Why the integration stopped. */
    public enum Kind {
        /** A component passed {@link #LIMIT} or became NaN. */
        DIVERGED,
        /** The step needed is too small to advance the time. */
        STALLED,
        /** Stability, not accuracy, holds an explicit method to a hopelessly small step. */
        STIFF,
        /** A typed rate is NaN or infinite. */
        UNDEFINED,
        /** A typed rate is negative where its population is zero. */
        NEGATIVE,
        /** The state slides along a level at which its rate jumps, and so needs endless tiny steps. */
        CHATTERS,
        /** A process has a rate below zero. */
        NEGATIVE_RATE,
        /** A process has a rate that is NaN or has no bound. */
        UNDEFINED_RATE,
        /** An event of a process would take a count below zero. */
        OVERDRAWN,
        /** The counts grow so large that the events could never all be made. */
        EXPLODED
    }

    private final Kind kind;
    private final int component;
    private final int lane;
    private final double time;

    /** The number of the process at fault, or -1. */
    private final int process;

    public IntegrationFailure(Kind kind, int component, int lane, double time) {
        this(kind, component, lane, time, -1);
    }

    /** A failure of a replicate that runs alone, through one of its processes. */
    public static IntegrationFailure ofProcess(Kind kind, int process, int component, double time) {
        return new IntegrationFailure(kind, component, 0, time, process);
    }

    private IntegrationFailure(Kind kind, int component, int lane, double time, int process) {
        super(kind + " in component " + component + " at time " + time);
        this.kind = kind;
        this.component = component;
        this.lane = lane;
        this.time = time;
        this.process = process;
    }

    public OptionalInt process() {
        return process < 0 ? OptionalInt.empty() : OptionalInt.of(process);
    }

    public Kind kind() {
        return kind;
    }

    public int component() {
        return component;
    }

    public int lane() {
        return lane;
    }

    public double time() {
        return time;
    }
}
