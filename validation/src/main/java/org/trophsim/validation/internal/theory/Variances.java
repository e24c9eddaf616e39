package org.trophsim.validation.internal.theory;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;

/**
 * The stationary variances at the four scales of a metacommunity. Totals over species leave out the abiotic variables.
 *
 * @param local null if only the totals over all patches are known
 */
public record Variances(@Nullable Local local, double[] ofSpecies, double ofTotal) {
    /**
     * The part that differs from patch to patch.
     *
     * @param synchrony each population's correlation with the total of its species in all other patches
     */
    record Local(double[] ofPopulations, double[] ofPatches, double[] synchrony) {}

    static Variances of(Labels labels, Matrix covariance) {
        int species = labels.speciesCount();
        boolean[] living = new boolean[covariance.rows()];
        IntStream.range(0, living.length).forEach(i -> living[i] = !labels.isAbiotic(i));
        double[] ofPatches = new double[labels.patchCount()];
        double[] ofSpecies = new double[species];
        double ofTotal = 0;
        for (int i = 0; i < living.length; i++) {
            for (int j = 0; j < living.length; j++) {
                double entry = covariance.get(i, j);
                ofSpecies[i % species] += i % species == j % species ? entry : 0;
                if (living[i] && living[j]) {
                    ofPatches[i / species] += i / species == j / species ? entry : 0;
                    ofTotal += entry;
                }
            }
        }
        return new Variances(
                new Local(covariance.diagonal(), ofPatches, synchrony(labels, covariance)), ofSpecies, ofTotal);
    }

    /** Adds the patches before each one to those after it. Taking a patch from the total would lose small neighbours to rounding. */
    private static double[] synchrony(Labels labels, Matrix covariance) {
        int patches = labels.patchCount();
        double[] withRest = new double[covariance.rows()];
        double[] ofRest = new double[withRest.length];
        double[] before = new double[patches];
        for (int i = 0; i < withRest.length; i++) {
            int species = i % labels.speciesCount();
            for (int patch = 1; patch < patches; patch++) {
                before[patch] = before[patch - 1] + covariance.get(i, labels.index(patch - 1, species));
            }
            double after = 0;
            for (int patch = patches - 1; patch >= 0; patch--) {
                int j = labels.index(patch, species);
                (j == i ? withRest : ofRest)[j] += before[patch] + after;
                after += covariance.get(i, j);
            }
        }
        return IntStream.range(0, withRest.length)
                .mapToDouble(i -> correlation(withRest[i], covariance.get(i, i), ofRest[i]))
                .toArray();
    }

    /** NaN where no noise arrives. */
    static double correlation(double covariance, double variance, double otherVariance) {
        return variance > 0 && otherVariance > 0
                ? Math.max(-1, Math.min(1, covariance / Math.sqrt(variance) / Math.sqrt(otherVariance)))
                : Double.NaN;
    }

    /** The coefficient of variation of the summed biomass of each group of populations. Group -1 is left out, and a signed variable has none. */
    static double[] cv(LinearTheory theory, double[] variance, IntUnaryOperator groupOf) {
        double[] total = new double[variance.length];
        for (int i = 0; i < theory.equilibrium().length; i++) {
            int group = groupOf.applyAsInt(i);
            if (group >= 0) {
                total[group] +=
                        theory.scenario().community().equations().signed(i) ? Double.NaN : theory.equilibrium()[i];
            }
        }
        return IntStream.range(0, variance.length)
                .mapToDouble(g -> Math.sqrt(Math.max(0, variance[g])) / total[g])
                .toArray();
    }

    void store(LinearTheory theory, ResultLayout layout) {
        Labels labels = theory.scenario().labels();
        int species = labels.speciesCount();
        layout.put(TheoryDatasets.SPECIES_CV, cv(theory, ofSpecies, i -> i % species))
                .put(TheoryDatasets.TOTAL_CV, cv(theory, new double[] {ofTotal}, i -> labels.isAbiotic(i) ? -1 : 0)[0]);
        if (local != null) {
            layout.put(TheoryDatasets.VARIANCE, local.ofPopulations, labels.shape())
                    .put(TheoryDatasets.SYNCHRONY, local.synchrony, labels.shape())
                    .put(TheoryDatasets.POPULATION_CV, cv(theory, local.ofPopulations, i -> i), labels.shape())
                    .put(
                            TheoryDatasets.PATCH_CV,
                            cv(theory, local.ofPatches, i -> labels.isAbiotic(i) ? -1 : i / species));
        }
    }

    /** Warns of variances that could not be computed, and of those too large for linear theory. */
    void warn(LinearTheory theory, Progress progress) {
        Labels labels = theory.scenario().labels();
        double[] variance = local == null ? ofSpecies : local.ofPopulations;
        IntFunction<String> name =
                i -> local == null ? "the total of " + Words.printable(labels.speciesOf(i)) : labels.describe(i);
        List<String> lost = IntStream.range(0, variance.length)
                .filter(i -> Double.isNaN(variance[i]))
                .mapToObj(name)
                .toList();
        if (!lost.isEmpty()) {
            progress.warn("The variance of " + Words.list(lost)
                    + " is too small beside the others to compute, and is left undefined.");
        }
        double[] cv = cv(theory, variance, i -> i % variance.length);
        IntStream.range(0, cv.length)
                .filter(i -> cv[i] > 0.2)
                .boxed()
                .max(Comparator.comparingDouble(i -> cv[i]))
                .ifPresent(i -> progress.warn("The predicted CV of " + name.apply(i) + " is "
                        + Numbers.significant(cv[i], 2) + "; linear theory assumes small fluctuations."));
    }
}
