package org.trophsim.simulator.internal.community;

import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;

/** What a file records under /model, where more than one model records it. */
public final class ModelDatasets {
    public static final Dataset.Numeric GROWTH = Dataset.reals("model/growth", Axis.UNNAMED);
    public static final Dataset.Sparse INTERACTIONS = new Dataset.Sparse("model/interactions");
    public static final Dataset.Sparse DISPERSAL = new Dataset.Sparse("model/dispersal");
    public static final Dataset.Numeric DISPERSAL_RATE = Dataset.reals("model/dispersal_rate", Axis.SPECIES);

    private ModelDatasets() {}
}
