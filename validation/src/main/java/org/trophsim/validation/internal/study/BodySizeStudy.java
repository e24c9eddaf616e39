package org.trophsim.validation.internal.study;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.models.Generalized;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.check.SimulatedMode;

/**
 * Stability when dispersal scales with body mass, after Anderson and Fahimipour (2021), doi:10.21203/rs.3.rs-257849/v1.
 * A unit is one web on its landscape, at every d and z.
 */
final class BodySizeStudy implements Study {
    private static final double[] RATES = {1e-4, 1e-3, 1e-2, 0.1, 1};
    private static final double[] EXPONENTS = {-0.75, -0.375, 0, 0.375, 0.75};
    private static final int PATCHES = 10;
    private static final int FOLLOWED_EVERY = 13;

    /** Rounding moves an eigenvalue by about this share of the spectral radius. */
    private static final double RESOLUTION = 1e-15;

    private final int webs;
    private final int permutations;
    private final int permutedEvery;
    private final long seed;

    BodySizeStudy(int webs, int permutations, int permutedEvery, long seed) {
        this.webs = webs;
        this.permutations = permutations;
        this.permutedEvery = permutedEvery;
        this.seed = seed;
    }

    @Override
    public int units() {
        return webs;
    }

    @Override
    public double seconds() {
        return 0.013 * (25.0 * webs + 20.0 * permutations * Math.ceil((double) webs / permutedEvery));
    }

    @Override
    public List<String> tableNames() {
        return List.of(
                "webs",
                "in-time",
                "stability",
                "stability-by-patches",
                "regression",
                "permutations",
                Tables.COMPARISON);
    }

    /** Any 77 consecutive webs cover every pair of richness and connectance once. */
    private static int richness(int web) {
        return 10 + 2 * (web % 11);
    }

    private static double connectance(int web) {
        return (12 + 2 * (web % 7)) / 100.0;
    }

    private Scenario scenario(int web, double d, double z) {
        return StudyJob.scenario(
                StudyJob.seedOf(seed, 2L * web),
                "model: {type: generalized, web: {species: " + richness(web) + ", connectance: " + connectance(web)
                        + "}}",
                "landscape: {type: random-geometric, patches: " + PATCHES + ", radius: 0.32}",
                "dispersal: {rate: " + d + ", mass-exponent: " + z + "}");
    }

    @Override
    public void perform(int web, Tables results, Execution execution) {
        Scenario isolated = scenario(web, 0, 0);
        Generalized model = (Generalized) isolated.community().equations();
        double[] ones = isolated.community().guess().get();
        Matrix local = model.denseJacobian(0, ones);
        int species = richness(web);
        long stablePatches = IntStream.range(0, PATCHES)
                .filter(p -> Lapack.eigenvalues(local.block(p * species, p * species, species, species))
                                .real()[0]
                        < 0)
                .count();
        UniformRandomProvider random = Purpose.STUDY.stream(seed, 2L * web + 1);
        for (double d : RATES) {
            for (double z : EXPONENTS) {
                double[] rates = Arrays.stream(model.mass())
                        .map(mass -> d * StrictMath.pow(mass, z))
                        .toArray();
                Spectrum spectrum = spectrum(local, model.landscape(), rates);
                double leading = spectrum.real()[0];
                double permuted = permutations == 0 || web % permutedEvery != 0
                        ? Double.NaN
                        : z == 0
                                ? leading
                                : median(DoubleStream.generate(() -> spectrum(
                                                        local,
                                                        model.landscape(),
                                                        ArraySampler.shuffle(random, rates.clone()))
                                                .real()[0])
                                        .limit(permutations)
                                        .toArray());
                results.get("webs")
                        .row()
                        .with("web", web + 1)
                        .with("seed", (double) isolated.seed())
                        .with("species", species)
                        .with("connectance", connectance(web))
                        .with("stable_patches", (double) stablePatches / PATCHES)
                        .with("d", d)
                        .with("z", z)
                        .with("leading", leading)
                        .with("resolved", Math.abs(leading) > RESOLUTION * spectrum.fastest() ? 1 : 0)
                        .with("permuted_median", permuted);
            }
        }
        if (web % FOLLOWED_EVERY == 0) {
            double d = RATES[web % RATES.length];
            double z = EXPONENTS[web / RATES.length % EXPONENTS.length];
            SimulatedMode check =
                    SimulatedMode.run(scenario(web, d, z).community().equations(), ones);
            results.get("in-time")
                    .row()
                    .with("web", web + 1)
                    .with("d", d)
                    .with("z", z)
                    .with("real", check.predictedReal())
                    .with("imaginary", check.predictedImaginary())
                    .with("simulated_real", check.observedReal())
                    .with("simulated_imaginary", check.observedImaginary())
                    .with("error", check.error());
        }
    }

    private static Spectrum spectrum(Matrix local, Landscape landscape, double[] rates) {
        Matrix jacobian = local.copy();
        Metacommunity.perLink(landscape, rates).forEach(jacobian::add);
        return Lapack.eigenvalues(jacobian);
    }

    private static double median(double[] values) {
        return StatUtils.percentile(values, 50);
    }

    @Override
    public List<String> conclude(Tables tables) {
        return new BodySizeSummary(tables).findings();
    }
}
