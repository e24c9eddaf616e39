package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.theory.AlikePatches.Unlike;

/**
 * Noise that is the same in every patch, with one correlation between any two patches. What the patches share drives only the
 * uniform mode, so the modes stay independent. The state of a mode is its species, and then the memory of its coloured sources.
 */
final class AlikeNoise {
    /**
     * One source as a patch sees it.
     *
     * @param loadings the effect of each of the patch's increments on its species
     * @param within the correlation of those increments
     * @param between their correlation with those of any other patch
     */
    private record Source(
            List<Diffusion.Loading> loadings,
            int increments,
            Matrix.Formula within,
            Matrix.Formula between,
            double timescale) {}

    private final List<Source> sources = new ArrayList<>();
    private final Labels labels;
    private final int dimension;
    private final @Nullable AlikeIndividuals individuals;

    AlikeNoise(Scenario scenario, double[] x, SparseMatrix links) throws Unlike {
        labels = scenario.labels();
        Diffusion noise = scenario.noise();
        individuals = noise.individual().isEmpty()
                ? null
                : AlikeIndividuals.of(labels, noise.individual().get(), x, links);
        List<NoiseSource> all = noise.allSources().toList();
        for (int number = 0; number < all.size(); number++) {
            List<Diffusion.Loading> loadings = noise.loadings(number, all.get(number), x);
            if (loadings.stream().anyMatch(loading -> loading.gain() != 0)) {
                sources.add(inOnePatch(labels, all.get(number), loadings));
            }
        }
        dimension = labels.speciesCount()
                + sources.stream()
                        .mapToInt(source -> source.timescale > 0 ? source.increments : 0)
                        .sum();
        if (dimension > Limits.DENSE) {
            throw new Unlike("one patch with its coloured noise has more than " + Limits.DENSE + " variables");
        }
    }

    /** A source lists its increments patch by patch, in any order of the patches. */
    private static Source inOnePatch(Labels labels, NoiseSource source, List<Diffusion.Loading> loadings)
            throws Unlike {
        int patches = labels.patchCount();
        int species = labels.speciesCount();
        if (loadings.stream()
                        .mapToInt(loading -> loading.component() / species)
                        .distinct()
                        .count()
                < patches) {
            throw new Unlike("a source of noise acts on only some of the patches");
        }
        int increments = source.components().length / patches;
        int each = loadings.size() / patches;
        if (increments * patches != source.components().length || each * patches != loadings.size()) {
            throw new Unlike("a source of noise acts on other species in some patches");
        }
        for (int n = 0; n < loadings.size(); n++) {
            Diffusion.Loading loading = loadings.get(n);
            Diffusion.Loading first = loadings.get(n % each);
            if (loading.k() != n / each * increments + first.k()
                    || loading.component() / species
                            != loadings.get(n - n % each).component() / species
                    || loading.component() % species != first.component() % species
                    || !AlikePatches.alike(first.gain(), loading.gain())) {
                throw new Unlike("the noise on " + labels.describe(loading.component()) + " differs from that in "
                        + Words.printable(labels.patchOf(first.component())));
            }
        }
        Correlation correlation = source.correlation();
        Source own = new Source(
                List.copyOf(loadings.subList(0, each)),
                increments,
                (a, b) -> between(correlation, a, b),
                (a, b) -> patches == 1 ? 0 : between(correlation, a, increments + b),
                source.timescale());
        if (!(correlation instanceof Correlation.Uniform)) {
            requireOneCorrelation(own, correlation, patches);
        }
        return own;
    }

    private static double between(Correlation correlation, int k, int l) {
        return correlation.between(Math.max(k, l), Math.min(k, l));
    }

    /** Where only signs can differ, a patch need only be set against itself, the first and the next. A matrix is read whole. */
    private static void requireOneCorrelation(Source own, Correlation correlation, int patches) throws Unlike {
        boolean signsOnly =
                correlation instanceof Correlation.Shared shared && shared.groups() instanceof Correlation.Uniform;
        int size = own.increments;
        for (int p = 0; p < patches; p++) {
            for (int q : (signsOnly ? IntStream.of(p, 0, (p + 1) % patches) : IntStream.range(0, patches)).toArray()) {
                for (int entry = 0; entry < size * size; entry++) {
                    int a = entry / size;
                    int b = entry % size;
                    double expected = (p == q ? own.within : own.between).at(a, b);
                    if (!AlikePatches.alike(expected, between(correlation, p * size + a, q * size + b))) {
                        throw new Unlike("the correlation of the noise is not the same for every pair of patches");
                    }
                }
            }
        }
    }

    /** The size of a mode's state. */
    int dimension() {
        return dimension;
    }

    /** The Jacobian of a mode's whole state, given that of its species. */
    Matrix extended(Matrix jacobian) {
        Matrix extended = Matrix.zeros(dimension);
        extended.setBlock(0, 0, jacobian);
        int next = labels.speciesCount();
        for (Source source : sources) {
            if (source.timescale > 0) {
                for (Diffusion.Loading loading : source.loadings) {
                    extended.set(loading.component() % labels.speciesCount(), next + loading.k(), loading.gain());
                }
                for (int k = 0; k < source.increments; k++, next++) {
                    extended.set(next, next, -1 / source.timescale);
                }
            }
        }
        return extended;
    }

    /** The covariance per unit time that the noise adds to the uniform mode. */
    Matrix onUniformMode() {
        return covariance(labels.patchCount() - 1, 0);
    }

    /** The same for another mode, with its eigenvalue of the Laplacian. */
    Matrix onOtherMode(double eigenvalue) {
        return covariance(-1, eigenvalue);
    }

    private Matrix covariance(double sharedWeight, double eigenvalue) {
        Matrix q = Matrix.zeros(dimension);
        int species = labels.speciesCount();
        int next = species;
        for (Source source : sources) {
            int memory = next;
            List<Diffusion.Loading> driven = source.loadings.stream()
                    .map(loading -> source.timescale > 0
                            ? new Diffusion.Loading(loading.k(), memory + loading.k(), 1 / source.timescale)
                            : new Diffusion.Loading(loading.k(), loading.component() % species, loading.gain()))
                    .distinct()
                    .toList();
            for (Diffusion.Loading a : driven) {
                for (Diffusion.Loading b : driven) {
                    double correlation =
                            source.within.at(a.k(), b.k()) + sharedWeight * source.between.at(a.k(), b.k());
                    q.add(a.component(), b.component(), a.gain() * b.gain() * correlation);
                }
            }
            next += source.timescale > 0 ? source.increments : 0;
        }
        if (individuals != null) {
            individuals.addTo(q, eigenvalue);
        }
        return q;
    }
}
