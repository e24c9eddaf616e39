package org.trophsim.validation.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.RegularStepper;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.work.Progress;

/**
 * Estimates the stationary covariance from independent replicates of the nonlinear model.
 *
 * <p>Each replicate averages its own products of deviations over time. The standard error comes from the scatter between
 * replicates, which allows for any autocorrelation within them without having to model it.
 */
final class CovarianceSampler {
    static final int REPLICATES = 64;

    /** The first look for populations that have died out comes after so many samples, and later ones at doubling intervals. */
    private static final int FIRST_LOOK = 16;

    private record Part(
            RegularStepper stepper, Kernel kernel, Lanes last, Lanes deviation, Lanes sums, Lanes products) {}

    private final ValidationContext context;
    private final int width;
    private final List<Part> parts = new ArrayList<>();
    private final double[] centre;
    private final long roundsPerSample;
    /** For each population, the number of replicates in which it had died out at the last sample. */
    private final long[] diedOut;

    private long rounds;
    private long samples;

    CovarianceSampler(
            ValidationContext context, StationarySampling scheme, StochasticSystem system, double expectedSteps) {
        roundsPerSample = scheme.roundsPerSample();
        this.context = context;
        int n = context.size();
        diedOut = new long[n];
        Limits.requireDense(n, CovarianceCheck.MATRICES, "Validation");
        width = Math.max(8, context.execution().blockWidth(REPLICATES, n));
        centre = Lanes.of(context.equilibrium(), width).data();
        Kernel kernel = Kernels.forWork(expectedSteps * scheme.operationsPerStep());
        for (int first = 0; first < REPLICATES; first += width) {
            Block block = Block.of(system, context.scenario().seed(), first, width, kernel);
            parts.add(new Part(
                    scheme.start().apply(block),
                    kernel,
                    Lanes.of(context.equilibrium(), width),
                    new Lanes(n, width),
                    new Lanes(n, width),
                    new Lanes(n * (n + 1) / 2, width)));
        }
    }

    /** Samples of each replicate so far. */
    long samples() {
        return samples;
    }

    long floored() {
        return parts.stream()
                .mapToLong(part -> IntStream.range(0, width)
                        .mapToLong(lane -> part.stepper.floored(lane).count())
                        .sum())
                .sum();
    }

    /** The rounds of each replicate so far, burn-in included. */
    long rounds() {
        return rounds;
    }

    /** The number of replicates in which a population had died out at the last sample. */
    long diedOut(int population) {
        return diedOut[population];
    }

    private void countThoseThatDiedOut() {
        Arrays.fill(diedOut, 0);
        double[] state = new double[diedOut.length];
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            parts.get(replicate / width).last.getLane(replicate % width, state);
            boolean[] gone = context.diedOut(state);
            Arrays.setAll(diedOut, i -> diedOut[i] + (gone[i] ? 1 : 0));
        }
    }

    boolean anyDiedOut() {
        return IntStream.range(0, context.size()).anyMatch(population -> diedOut(population) > 0);
    }

    /** Passes over some samples, and then takes some. It stops early once a population has died out. */
    void advance(long skipped, long taken) {
        long total = skipped + taken;
        for (long done = 0; done < total && !anyDiedOut(); ) {
            long count = Math.min(total - done, Math.max(FIRST_LOOK, rounds / roundsPerSample));
            long unobserved = Math.max(0, Math.min(count, skipped - done));
            context.execution()
                    .forEach(
                            parts.size(),
                            index -> advance(parts.get(index), unobserved, count, 1.0 / total / parts.size()));
            rounds += count * roundsPerSample;
            samples += count - unobserved;
            done += count;
            countThoseThatDiedOut();
        }
    }

    private void advance(Part part, long unobserved, long count, double sharePerSample) {
        Progress progress = context.execution().progress();
        long every = Math.max(1, count / 20);
        for (long k = 0; k < count; k++) {
            part.stepper.advance(rounds + k * roundsPerSample, roundsPerSample);
            if (k >= unobserved) {
                observe(part);
            }
            if ((k + 1) % every == 0) {
                progress.advance(every * sharePerSample);
            }
        }
        part.last.copyFrom(part.stepper.sample());
    }

    private void observe(Part part) {
        double[] x = part.stepper.sample().data();
        double[] deviation = part.deviation.data();
        double[] sums = part.sums.data();
        for (int k = Lanes.ORIGIN; k < part.sums.end(); k++) {
            deviation[k] = x[k] - centre[k];
            sums[k] += deviation[k];
        }
        part.kernel.addCrossProducts(part.deviation, part.products);
    }

    /** The covariance about the observed mean. */
    Estimate estimate() {
        int n = context.size();
        Matrix means =
                Matrix.from(n, REPLICATES, (i, r) -> parts.get(r / width).sums.get(i, r % width) / samples);
        double[] shift = IntStream.range(0, n)
                .mapToDouble(i -> Arrays.stream(means.row(i)).sum() / REPLICATES)
                .toArray();
        Matrix variances = Matrix.from(n, REPLICATES, (i, r) -> product(i, i, r, means, shift));
        double[] variance = IntStream.range(0, n)
                .mapToDouble(i -> Arrays.stream(variances.row(i)).sum() / REPLICATES)
                .toArray();
        Estimate estimate = new Estimate(
                IntStream.range(0, n)
                        .mapToDouble(i -> context.equilibrium()[i] + shift[i])
                        .toArray(),
                Matrix.zeros(n),
                Matrix.zeros(n),
                Matrix.zeros(n));
        double[] values = new double[REPLICATES];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                MeanEstimate covariance = new MeanEstimate();
                for (int r = 0; r < REPLICATES; r++) {
                    values[r] = product(i, j, r, means, shift);
                    covariance.add(values[r]);
                }
                // The correlation's error comes from its first-order change with each replicate's three moments.
                MeanEstimate change = new MeanEstimate();
                for (int r = 0; r < REPLICATES; r++) {
                    change.add(values[r]
                            - covariance.mean()
                                    * (variances.get(i, r) / variance[i] + variances.get(j, r) / variance[j])
                                    / 2);
                }
                mirror(estimate.covariance(), i, j, covariance.mean());
                mirror(estimate.standardError(), i, j, covariance.standardError());
                mirror(
                        estimate.correlationError(),
                        i,
                        j,
                        change.standardError() / Math.sqrt(variance[i]) / Math.sqrt(variance[j]));
            }
        }
        return estimate;
    }

    /** One replicate's mean product of deviations from the mean of all, for j up to i. */
    private double product(int i, int j, int replicate, Matrix means, double[] shift) {
        double raw = parts.get(replicate / width).products.get(i * (i + 1) / 2 + j, replicate % width) / samples;
        return raw - shift[i] * means.get(j, replicate) - shift[j] * means.get(i, replicate) + shift[i] * shift[j];
    }

    private static void mirror(Matrix matrix, int i, int j, double value) {
        matrix.set(i, j, value);
        matrix.set(j, i, value);
    }
}
