package org.trophsim.validation.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.RegularStepper;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.text.Limits;

/**
 * Estimates power spectra from independent replicates of the nonlinear model. Each replicate averages its own periodograms, and the
 * standard error comes from the scatter between replicates, which allows for the overlap of windows.
 */
final class SpectrumSampler {
    static final int REPLICATES = CovarianceSampler.REPLICATES;

    /** A round is cut into so many stretches, after each of which progress is told and extinctions are looked for. */
    private static final int STRETCHES = 20;

    private final ValidationContext context;
    private final List<SpectralWindow> windows;
    private final int width;
    private final List<Part> parts = new ArrayList<>();
    private long steps;

    SpectrumSampler(
            ValidationContext context,
            StationarySampling scheme,
            StochasticSystem system,
            List<SpectralWindow> windows,
            double expectedSteps) {
        this.context = context;
        this.windows = windows;
        Limits.requireMemory(
                8.0 * (4 * Periodogram.OVERLAP + 4) * REPLICATES * context.size() * windows.size(),
                "The check of the spectrum for " + context.size() + " populations");
        width = Math.max(8, context.execution().blockWidth(REPLICATES, context.size()));
        Kernel kernel = Kernels.forWork(expectedSteps * scheme.operationsPerStep());
        for (int first = 0; first < REPLICATES; first += width) {
            // The streams follow those of the covariance, so that the two checks are independent.
            Block block = Block.of(system, context.scenario().seed(), REPLICATES + first, width, kernel);
            parts.add(new Part(scheme.start().apply(block)));
        }
    }

    /** The steps of each replicate so far, burn-in included. */
    long steps() {
        return steps;
    }

    /** Goes on to a number of steps, measuring after the burn-in up to a quota of windows. It stops once a population has died out. */
    void advanceTo(long end, long burnIn, long quota) {
        long stretch = (end - steps) / STRETCHES + 1;
        while (steps < end && diedOut().isEmpty()) {
            long next = Math.min(end, steps + stretch);
            context.execution().forEach(parts.size(), index -> parts.get(index).advance(steps, next, burnIn, quota));
            context.execution().progress().advance(1.0 / STRETCHES);
            steps = next;
        }
    }

    /** The first population that is gone from some replicate. */
    OptionalInt diedOut() {
        double[] state = new double[context.size()];
        return IntStream.range(0, REPLICATES)
                .flatMap(replicate -> {
                    parts.get(replicate / width).last.getLane(replicate % width, state);
                    boolean[] gone = context.diedOut(state);
                    return IntStream.range(0, gone.length).filter(i -> gone[i]);
                })
                .min();
    }

    MeanEstimate estimate(int k, int population) {
        SpectralWindow window = windows.get(k);
        double scale = window.interval() / window.gain(window.frequency());
        return MeanEstimate.of(IntStream.range(0, REPLICATES)
                .mapToDouble(
                        r -> scale * parts.get(r / width).periodograms.get(k).power(population * width + r % width)));
    }

    /** A block of replicates. Its series run lane by lane within each population. */
    private final class Part {
        private final RegularStepper stepper;
        private final Lanes last = Lanes.of(context.equilibrium(), width);
        private final double[] centre = new double[context.size() * width];
        private final double[] deviation = new double[centre.length];
        private final List<Periodogram> periodograms = new ArrayList<>();
        private final Periodogram[][] byHalvings;
        private final Decimator[] decimators;

        Part(RegularStepper stepper) {
            this.stepper = stepper;
            Arrays.setAll(centre, j -> context.equilibrium()[j / width]);
            for (SpectralWindow window : windows) {
                periodograms.add(new Periodogram(window.frequency() * window.interval(), window.hop(), centre.length));
            }
            decimators = new Decimator
                    [windows.stream().mapToInt(SpectralWindow::halvings).max().orElse(0)];
            Arrays.setAll(decimators, level -> new Decimator(centre.length));
            byHalvings = new Periodogram[decimators.length + 1][];
            Arrays.setAll(
                    byHalvings,
                    level -> IntStream.range(0, windows.size())
                            .filter(k -> windows.get(k).halvings() == level)
                            .mapToObj(periodograms::get)
                            .toArray(Periodogram[]::new));
        }

        void advance(long from, long to, long burnIn, long quota) {
            for (long step = from; step < to; step++) {
                stepper.advance(step, 1);
                if (step >= burnIn) {
                    observe(quota);
                }
            }
            last.copyFrom(stepper.sample());
        }

        private void observe(long quota) {
            System.arraycopy(stepper.sample().data(), Lanes.ORIGIN, deviation, 0, deviation.length);
            Periodogram.addMultiple(deviation, -1, centre);
            double[] values = deviation;
            for (int level = 0; ; level++) {
                for (Periodogram periodogram : byHalvings[level]) {
                    periodogram.add(values, quota);
                }
                if (level == decimators.length || !decimators[level].add(values)) {
                    return;
                }
                values = decimators[level].output();
            }
        }
    }
}
