package org.trophsim.validation.internal.bifurcation;

/**
 * A place along the key at which stability or the attractor changes. It lies between the lower and the upper value.
 *
 * @param refined whether those are so close that their middle can be given as the place
 * @param branch the number of the branch, from one; zero for a change between two points of the sweep
 * @param species those that invade or are lost; empty if none does
 * @param period that of the oscillation at a Hopf point; otherwise NaN
 */
record Change(
        Kind kind,
        double lower,
        double upper,
        boolean refined,
        int branch,
        String species,
        double period,
        String description) {
    /** How things change. The last three are told from the sweep's points alone. */
    enum Kind {
        HOPF("Hopf"),
        TRANSCRITICAL("transcritical"),
        FOLD("fold"),
        REAL("real crossing"),
        UNNAMED("unnamed"),
        END("branch end"),
        JUMP("jump"),
        ATTRACTOR("attractor"),
        STATE("equilibrium");

        private final String word;

        Kind(String word) {
            this.word = word;
        }

        String word() {
            return word;
        }
    }

    static Change bracket(Kind kind, double lower, double upper, String species, String description) {
        return new Change(kind, lower, upper, false, 0, species, Double.NaN, description);
    }

    double middle() {
        return (lower + upper) / 2;
    }
}
