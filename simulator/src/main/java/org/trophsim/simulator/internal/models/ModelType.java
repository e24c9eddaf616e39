package org.trophsim.simulator.internal.models;

import org.trophsim.simulator.internal.community.Metacommunity;

/** A kind of model that a scenario can name under {@code model.type}. */
public interface ModelType {
    String key();

    /** Whether it has formulas in which a named source of noise can stand. */
    default boolean usesNamedNoise() {
        return false;
    }

    /** Whether such models often cycle or lose species, so that theory by default follows them to where they end up. */
    default boolean usuallyAtAttractor() {
        return false;
    }

    /** Reads the model's keys, refusing any that it does not know, and states its equations on the landscape. */
    Metacommunity read(ModelContext context);
}
