package org.trophsim.simulator.internal.text;

import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.failure.FailureKind;

/** The largest inputs that are taken. Past a limit comes a quick refusal rather than a long wait for a crash. */
public final class Limits {
    /** A scenario, or a network in Pajek, GraphML or GML. */
    public static final int FILE_BYTES = 16 << 20;

    /** A table, as text or as a workbook. This holds a matrix of 2,000 species with every digit of every entry. */
    public static final int TABLE_BYTES = 128 << 20;

    /** A workbook is a ZIP archive, so a small one can unpack to any size. */
    public static final int UNPACKED_BYTES = 512 << 20;

    /** How deep the brackets of GML or the elements of GraphML may nest. */
    public static final int NETWORK_DEPTH = 32;

    public static final int YAML_DEPTH = 32;
    /** Counted with every alias expanded. */
    public static final int YAML_VALUES = 1_100_000;

    /** The text of one formula, or of a block of equations. */
    public static final int FORMULA_CHARACTERS = 2_000_000;

    /** How deep brackets, powers and chains of products may nest. */
    public static final int FORMULA_DEPTH = 100;

    /** The distinct terms of all formulas and their derivatives, once sums and groups are written out. */
    public static final int TERMS = 5_000_000;

    /** The steps of writing them out, which may give the same terms again and again. */
    public static final int EXPANSION_STEPS = 30_000_000;

    /** The pulses of a run, with every repeat counted. */
    public static final int PULSES = 1_000_000;

    public static final int SPECIES = 5_000;
    public static final int PATCHES = 100_000;
    public static final int POPULATIONS = 1_000_000;
    /** Non-zero interaction and dispersal coefficients. */
    public static final int COEFFICIENTS = 50_000_000;
    /** Populations for anything that needs a dense matrix: the whole of the theory, and its validation. */
    public static final int DENSE = 4_000;

    public static final int REPLICATES = 10_000_000;
    public static final int SAMPLES = 2_000_000_000;
    public static final int SWEEP_POINTS = 100_000;

    private Limits() {}

    /** Whether so much would leave room in the Java heap for everything else. */
    public static boolean fits(double bytes) {
        return bytes <= 0.8 * Runtime.getRuntime().maxMemory();
    }

    /** Refuses work that would not fit in the Java heap. */
    public static void requireMemory(double bytes, String what) {
        if (!fits(bytes)) {
            throw tooLittleMemory(bytes, what);
        }
    }

    public static InputException tooLittleMemory(double bytes, String what) {
        return FailureKind.ofMachine(new InputException(
                lacking(bytes, what), "Make it smaller, or allow more with " + moreMemory(bytes) + "."));
    }

    /** A sentence that sets what something needs against the heap. */
    public static String lacking(double bytes, String what) {
        return what + " would need about " + Numbers.bytes(bytes) + " of memory, and Java may use "
                + Numbers.bytes((double) Runtime.getRuntime().maxMemory()) + ".";
    }

    /** The setting that makes room for so much. */
    public static String moreMemory(double bytes) {
        return "JAVA_OPTS=-Xmx" + (long) Math.ceil(bytes / 0.7 / (1 << 30)) + "g";
    }

    /** Refuses a number of dense matrices over the populations that is past the limit or the heap. */
    public static void requireDense(int populations, double matrices, String what) {
        if (populations > DENSE) {
            throw new InputException(
                    what + " works on dense matrices and is limited to " + DENSE + " populations; this scenario has "
                            + populations + ".",
                    "Use fewer patches or species. `run` has no such limit, and `analyze` gives part of the theory beyond it.");
        }
        requireMemory(8.0 * matrices * populations * populations, what + " for " + populations + " populations");
    }

    /** Refuses a model with too many coefficients, before they are stored. */
    public static void requireCoefficients(double count) {
        if (count > COEFFICIENTS) {
            throw new InputException(
                    "The model would have " + Numbers.brief(count) + " coefficients; the limit is "
                            + Numbers.brief(COEFFICIENTS) + ".",
                    "Use fewer patches, or a landscape with fewer links.");
        }
        requireMemory(72 * count, "A model with " + Numbers.brief(count) + " coefficients");
    }
}
