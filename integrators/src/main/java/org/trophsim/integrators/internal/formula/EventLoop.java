package org.trophsim.integrators.internal.formula;

/** Generated code that takes one patch through many events of the direct method; see {@link EventLoopCode}. */
public interface EventLoop {
    // The places in the clock: the time of the last event, the time to stop at, and an event that was drawn but not
    // made.
    int TIME = 0;
    int LIMIT = 1;
    int NEXT = 2;
    int CHOICE = 3;

    /** Counts beyond this are left to the caller, since the next one might not be a whole number any more. */
    double LARGEST_COUNT = 0x1p52;

    /** The random numbers of one replicate. */
    interface Draws {
        /** A number with the unit exponential law. */
        double exponential();

        /** A number strictly between 0 and 1. */
        double uniform();
    }

    /**
     * Makes up to so many events, and returns how many it made. It stops before one that is past the limit, or that the caller must see because of
     * the counts that it touches, and leaves its time and its uniform number in the clock. It also stops, with nothing drawn, at rates
     * that are negative, not finite or all zero.
     */
    int run(double[] counts, double[] constants, Draws draws, double[] clock, int most);
}
