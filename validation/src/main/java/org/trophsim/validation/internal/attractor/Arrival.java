package org.trophsim.validation.internal.attractor;

/** The outcome of testing whether a path has arrived. */
sealed interface Arrival {
    /** It has, provided that no population which was set aside can come back. */
    record Arrived(Attractor.Reached attractor) implements Arrival {}

    /** It never will arrive at anything that can be named. */
    record Hopeless(Attractor.Undecided attractor) implements Arrival {}

    /** It rests on something unstable, where only its symmetry or an exact start keeps it. */
    record Balanced(String on) implements Arrival {}

    record NotYet() implements Arrival {}
}
