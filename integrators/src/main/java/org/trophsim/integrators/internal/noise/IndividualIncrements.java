package org.trophsim.integrators.internal.noise;

import org.trophsim.integrators.internal.formula.Evaluator;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.process.Channels;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.random.Gaussians;

/** Adds individual noise as Euler's method would: a Gaussian for each channel, with the rate that it has at the start of the step. */
final class IndividualIncrements {
    private final double strength;
    private final Channels channels;
    private final Evaluator evaluator;
    private final Gaussians gaussians;
    private final Lanes rates;

    /** The rates read the named sources from the given lanes. */
    IndividualIncrements(IndividualNoise noise, Kernel kernel, Gaussians gaussians, Lanes namedValues) {
        Processes processes = noise.processes();
        this.gaussians = gaussians;
        strength = noise.strength();
        channels = processes.channels();
        evaluator = processes.onLanes(kernel, namedValues);
        rates = new Lanes(processes.patches() * processes.count(), namedValues.width());
    }

    void add(double time, double step, Lanes x, Lanes y) {
        // The middle of the step is clear of any jump in time at its ends.
        evaluator.evaluate(time + step / 2, x.data(), rates.data());
        for (int c = 0; c < channels.size(); c++) {
            int first = gaussians.take(1);
            double scale = strength * Math.sqrt(step * channels.share()[c]);
            for (int lane = 0; lane < x.width(); lane++) {
                double events = scale
                        * Math.sqrt(Math.max(0, rates.get(channels.rateRow()[c], lane)))
                        * gaussians.values()[first + lane];
                for (int k = channels.start()[c]; k < channels.start()[c + 1]; k++) {
                    y.data()[y.index(channels.population()[k]) + lane] += channels.change()[k] * events;
                }
            }
        }
    }
}
