package org.trophsim.validation.verdict;

/** Whether linear theory describes the simulation, to a tolerance. */
public enum Verdict {
    /** Every entry compared is within the tolerance, with confidence. */
    AGREES,
    /** The data decide neither way, or there is no stable equilibrium to compare at. */
    INCONCLUSIVE,
    /** Some entry is outside the tolerance, with confidence. */
    DISAGREES
}
