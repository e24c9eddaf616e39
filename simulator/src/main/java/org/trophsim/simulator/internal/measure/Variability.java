package org.trophsim.simulator.internal.measure;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;

/**
 * The standard deviations over time at the four scales of a metacommunity, each summed over its parts.
 *
 * @param biomass the mean total biomass
 * @param resolution a standard deviation up to this is numerical error, and counts as zero
 */
public record Variability(
        double biomass, double ofPopulations, double ofPatches, double ofSpecies, double ofTotal, double resolution) {
    /** Rounding leaves about 1e-16 of the covariances in their sum, and the root of that in a standard deviation. */
    private static final double COVARIANCE_RESOLUTION = 1e-7;

    /** From the mean of each population and the covariance of each pair. */
    public static Variability of(Labels labels, double[] mean, Matrix covariance) {
        int species = labels.speciesCount();
        int[] living = IntStream.range(0, mean.length)
                .filter(i -> !labels.isAbiotic(i))
                .toArray();
        double[] ofPatch = new double[labels.patchCount()];
        double[] ofSpecies = new double[species];
        double ofTotal = 0;
        for (int i : living) {
            for (int j : living) {
                double entry = covariance.get(i, j);
                ofPatch[i / species] += i / species == j / species ? entry : 0;
                ofSpecies[i % species] += i % species == j % species ? entry : 0;
                ofTotal += entry;
            }
        }
        return ofVariances(
                Arrays.stream(living).mapToDouble(i -> mean[i]).sum(),
                Arrays.stream(living).mapToDouble(i -> covariance.get(i, i)).toArray(),
                ofPatch,
                ofSpecies,
                ofTotal);
    }

    /** From the variance of each population, of each patch's and each species' total, and of the total of all. */
    public static Variability ofVariances(
            double biomass, double[] ofPopulation, double[] ofPatch, double[] ofSpecies, double ofTotal) {
        double ofPopulations = sumOfRoots(ofPopulation);
        return new Variability(
                biomass,
                ofPopulations,
                sumOfRoots(ofPatch),
                sumOfRoots(ofSpecies),
                sumOfRoots(ofTotal),
                COVARIANCE_RESOLUTION * ofPopulations);
    }

    private static double sumOfRoots(double... variances) {
        return Arrays.stream(variances)
                .map(variance -> Math.sqrt(Math.max(0, variance)))
                .sum();
    }

    /** The total biomass and the six measures of variability. A community without biomass has NaN for those six. */
    public Map<CommunityMeasure, Double> measures() {
        Map<CommunityMeasure, Double> measures = new EnumMap<>(CommunityMeasure.class);
        measures.put(CommunityMeasure.POPULATION_CV, cv(ofPopulations));
        measures.put(CommunityMeasure.ALPHA_CV, cv(ofPatches));
        measures.put(CommunityMeasure.METAPOPULATION_CV, cv(ofSpecies));
        measures.put(CommunityMeasure.GAMMA_CV, cv(ofTotal));
        measures.put(CommunityMeasure.BETA, squaredRatio(ofPatches, ofTotal));
        measures.put(CommunityMeasure.SPECIES_SYNCHRONY, squaredRatio(ofPatches, ofPopulations));
        measures.put(CommunityMeasure.TOTAL_BIOMASS, biomass);
        return measures;
    }

    private double cv(double deviation) {
        return biomass > 0 ? (deviation <= resolution ? 0 : deviation / biomass) : Double.NaN;
    }

    private double squaredRatio(double above, double below) {
        double ratio = above <= resolution ? 0 : above / below;
        return below > resolution ? ratio * ratio : Double.NaN;
    }
}
