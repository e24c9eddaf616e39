package org.trophsim.validation.internal.attractor;

import java.util.Optional;

/** What the noiseless model reaches. The state lies on it, with exact zeros for the absent, at the beginning of any seasons. */
public sealed interface Attractor {
    /** The word that a file records. */
    String kind();

    /** What was found, in whole sentences. */
    String explanation();

    /** One that could be named. */
    sealed interface Reached extends Attractor {
        LastingSystem system();

        double[] state();

        Invasion invasion();

        /** The same with more sentences in its explanation. */
        Reached saying(String more);
    }

    /** An equilibrium that is stable among the survivors, or at least not unstable. */
    record Point(LastingSystem system, double[] state, Invasion invasion, String explanation) implements Reached {
        @Override
        public String kind() {
            return "point";
        }

        @Override
        public Point saying(String more) {
            return new Point(system, state, invasion, (explanation + " " + more).strip());
        }
    }

    /** A closed path that attracts its neighbours. */
    record Cycle(
            LastingSystem system,
            double[] state,
            Coordinates coordinates,
            double period,
            Extent extent,
            Multipliers multipliers,
            Invasion invasion,
            String explanation)
            implements Reached {
        @Override
        public String kind() {
            return "cycle";
        }

        @Override
        public Cycle saying(String more) {
            return new Cycle(
                    system,
                    state,
                    coordinates,
                    period,
                    extent,
                    multipliers,
                    invasion,
                    (explanation + " " + more).strip());
        }
    }

    /**
     * A path on which small disturbances keep growing.
     *
     * @param measuredOver the length of time that the exponent and the extent come from
     */
    record Chaos(
            LastingSystem system,
            double[] state,
            Coordinates coordinates,
            Rate exponent,
            double measuredOver,
            Extent extent,
            Invasion invasion,
            String explanation)
            implements Reached {
        @Override
        public String kind() {
            return "chaos";
        }

        @Override
        public Chaos saying(String more) {
            return new Chaos(
                    system,
                    state,
                    coordinates,
                    exponent,
                    measuredOver,
                    extent,
                    invasion,
                    (explanation + " " + more).strip());
        }
    }

    /**
     * None of those could be shown.
     *
     * @param exponent the largest Lyapunov exponent along the last stretch, if it was measured
     * @param extent that of the same stretch
     */
    record Undecided(Optional<Rate> exponent, Optional<Extent> extent, String explanation) implements Attractor {
        public Undecided(String explanation) {
            this(Optional.empty(), Optional.empty(), explanation);
        }

        @Override
        public String kind() {
            return "undecided";
        }
    }
}
