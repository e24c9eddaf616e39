package org.trophsim.integrators.internal.sde;

/**
 * What ending steps at zero, rather than below it, has done to one replicate.
 *
 * @param count how often a population would have crossed zero
 * @param created the biomass that was added by that
 */
public record Floored(long count, double created) {
    public static final Floored NEVER = new Floored(0, 0);
}
