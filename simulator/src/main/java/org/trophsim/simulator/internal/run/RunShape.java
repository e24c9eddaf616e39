package org.trophsim.simulator.internal.run;

import org.trophsim.simulator.internal.store.Dataset;

/** The lengths of a run's axes. */
public record RunShape(int replicates, int samples, int patches, int species) {
    public int populations() {
        return patches * species;
    }

    long[] of(Dataset.Numeric dataset) {
        return dataset.axes().stream()
                .mapToLong(axis -> switch (axis) {
                    case REPLICATE -> replicates;
                    case TIME -> samples;
                    case PATCH -> patches;
                    case SPECIES -> species;
                    default -> throw new IllegalArgumentException("A run has no axis " + axis);
                })
                .toArray();
    }
}
