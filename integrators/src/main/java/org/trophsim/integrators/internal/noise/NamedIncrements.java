package org.trophsim.integrators.internal.noise;

import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.random.Gaussians;

/**
 * Adds named noise as Euler's method would: the step times the change in the drift, with each source at its mean over the
 * step. That is exact in the sources wherever they enter linearly.
 */
final class NamedIncrements {
    private final StructuredNoise[] sources;
    private final Lanes values;
    private final Lanes change;
    private final NamedNoise.Field effect;

    NamedIncrements(NamedNoise noise, int dimension, Kernel kernel, Gaussians gaussians, int width) {
        sources = noise.sources().stream()
                .map(source -> new StructuredNoise(source, gaussians, width))
                .toArray(StructuredNoise[]::new);
        values = noise.newValues(width);
        change = new Lanes(dimension, width);
        effect = noise.response().effect(kernel, values);
    }

    /** The sources, whose memory is part of the block's state. */
    StructuredNoise[] sources() {
        return sources;
    }

    /** The means of the sources over the last step. */
    Lanes values() {
        return values;
    }

    void add(double time, double step, Lanes x, Lanes y) {
        values.clear();
        for (StructuredNoise source : sources) {
            source.add(step, values, values);
        }
        for (int k = Lanes.ORIGIN; k < values.end(); k++) {
            values.data()[k] /= step;
        }
        // The middle of the step is clear of any jump in time at its ends.
        effect.evaluate(time + step / 2, x, change);
        for (int k = Lanes.ORIGIN; k < y.end(); k++) {
            y.data()[k] += step * change.data()[k];
        }
    }
}
