package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Lyapunov;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.work.Progress;

/** The theory of alike patches, from one small system for each eigenvalue of the Laplacian. */
final class ModeByMode {
    private final Labels labels;
    private final AlikePatches patches;
    private final Modes modes;
    private final Progress progress;

    /** The eigenvalues that differ, in ascending order from the uniform mode's zero. */
    private final double[] distinct;

    ModeByMode(Labels labels, AlikePatches patches, Modes modes, Progress progress) {
        this.labels = labels;
        this.patches = patches;
        this.modes = modes;
        this.progress = progress;
        distinct = everyEigenvalue().sorted().distinct().toArray();
    }

    private DoubleStream everyEigenvalue() {
        return DoubleStream.concat(DoubleStream.of(0), modes.eigenvalues());
    }

    /** Solves the system of each distinct eigenvalue once, and gives the result by the eigenvalue. */
    private <T> DoubleFunction<T> solveEach(double share, DoubleFunction<T> solver) {
        List<T> results = new ArrayList<>();
        for (double eigenvalue : distinct) {
            results.add(solver.apply(eigenvalue));
            progress.advance(share / distinct.length);
        }
        return eigenvalue -> results.get(Arrays.binarySearch(distinct, eigenvalue));
    }

    Stability stability() {
        List<Spectrum> all = everyEigenvalue()
                .mapToObj(solveEach(0.2, eigenvalue -> Lapack.eigenvalues(patches.ofMode(eigenvalue))))
                .toList();
        Spectrum whole = Spectrum.sorted(
                all.stream().flatMapToDouble(own -> Arrays.stream(own.real())).toArray(),
                all.stream()
                        .flatMapToDouble(own -> Arrays.stream(own.imaginary()))
                        .toArray());
        return new Stability(whole, patches.mismatch() + 2 * Math.ulp(1.0) * whole.fastest(), true);
    }

    /** The top eigenvalue of a symmetric matrix is convex in it, so it is largest in the first mode or the last. */
    double reactivity() {
        return Math.max(
                Theory.reactivityOf(patches.ofMode(0)),
                Theory.reactivityOf(patches.ofMode(distinct[distinct.length - 1])));
    }

    /** The variance of each species in a mode, and last that of their total. */
    private static double[] inMode(Labels labels, AlikeNoise noise, Matrix jacobian, Matrix q) {
        int species = labels.speciesCount();
        Matrix covariance = new Lyapunov(noise.extended(jacobian)).solve(q);
        double[] variances = Arrays.copyOf(covariance.diagonal(), species + 1);
        int[] living =
                IntStream.range(0, species).filter(s -> !labels.isAbiotic(s)).toArray();
        variances[species] = Arrays.stream(covariance.select(living).data()).sum();
        return variances;
    }

    /** The variances of the totals over all patches. Every other mode sums to zero, so these need none of them. */
    static Variances ofTotals(Labels labels, AlikePatches patches, AlikeNoise noise) {
        double[] totals = Arrays.stream(inMode(labels, noise, patches.local(), noise.onUniformMode()))
                .map(variance -> variance * labels.patchCount())
                .toArray();
        return new Variances(null, Arrays.copyOf(totals, labels.speciesCount()), totals[labels.speciesCount()]);
    }

    /**
     * A population is the mean of its species over the patches plus an independent deviation from it, which the other modes make.
     * The rest of its species is then so many times that mean, less the same deviation.
     */
    Variances variances(AlikeNoise noise) {
        int species = labels.speciesCount();
        double count = labels.patchCount();
        Variances totals = ofTotals(labels, patches, noise);
        DoubleFunction<double[]> byMode = solveEach(
                0.6, eigenvalue -> inMode(labels, noise, patches.ofMode(eigenvalue), noise.onOtherMode(eigenvalue)));
        double[] variance = new double[labels.populations()];
        double[] synchrony = new double[variance.length];
        for (int s = 0; s < species; s++) {
            int own = s;
            double[] ofDeviation = modes.atPatches(eigenvalue -> byMode.apply(eigenvalue)[own]);
            double ofMean = totals.ofSpecies()[s] / count / count;
            for (int patch = 0; patch < ofDeviation.length; patch++) {
                int i = labels.index(patch, s);
                variance[i] = ofMean + ofDeviation[patch];
                synchrony[i] = Variances.correlation(
                        (count - 1) * ofMean - ofDeviation[patch],
                        variance[i],
                        (count - 1) * (count - 1) * ofMean + ofDeviation[patch]);
            }
        }
        double[] ofPatches = Arrays.stream(modes.atPatches(eigenvalue -> byMode.apply(eigenvalue)[species]))
                .map(ofDeviation -> ofDeviation + totals.ofTotal() / count / count)
                .toArray();
        return new Variances(new Variances.Local(variance, ofPatches, synchrony), totals.ofSpecies(), totals.ofTotal());
    }
}
