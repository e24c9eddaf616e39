package org.trophsim.integrators.internal.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** What a random stream is for. The tags are part of the reproducibility promise and never change. */
public enum Purpose {
    /** The noise of a replicate. */
    NOISE(1),
    /** The noise of a replicate while the trapezoid takes it through sub-steps of its own. */
    SUB_STEPS(2),
    /** Drawing a food web and its parameters. */
    MODEL(3),
    /** Drawing a landscape. */
    LANDSCAPE(4),
    /** Seeds and shuffles within a study. */
    STUDY(5),
    /** The exact law of a replicate's noise in populations that are close to zero. */
    NEAR_ZERO(6),
    /** Whether and when a replicate crossed the extinction threshold within a step. */
    THRESHOLD(7),
    /** Drawing a parameter. The stream's number comes from the parameter's name. */
    PARAMETER(8),
    /** The events of a replicate whose individuals are followed exactly, and its coloured noise. */
    EVENTS(9),
    /** Which of a replicate's individuals a pulse takes. */
    PULSES(10);

    /** SplitMix64's increment: adding a multiple of it to the seed skips that many outputs. */
    private static final long GAMMA = 0x9e3779b97f4a7c15L;

    private static final long WORDS_PER_STREAM = 32;

    private final long tag;

    Purpose(long tag) {
        this.tag = tag;
    }

    /** The source of a stream's state words. Different numbers get disjoint stretches of one SplitMix64 sequence. */
    SplitMix64 words(long seed, long number) {
        long base = new SplitMix64(new SplitMix64(seed).nextLong() + tag).nextLong();
        return new SplitMix64(base + number * WORDS_PER_STREAM * GAMMA);
    }

    public UniformRandomProvider stream(long seed, long number) {
        SplitMix64 words = words(seed, number);
        return new XoShiRo256PlusPlus(words.nextLong(), words.nextLong(), words.nextLong(), words.nextLong());
    }
}
