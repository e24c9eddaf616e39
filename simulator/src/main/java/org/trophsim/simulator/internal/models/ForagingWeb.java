package org.trophsim.simulator.internal.models;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.LotkaVolterra;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.web.FoodWeb;

/**
 * The food web of García-Callejas et al. (2019), doi:10.1002/ecy.2820:
 * dN/dt = N (m + [(1 - f) T + f R - s I] N) + d L N.
 *
 * @param strength the mean of a link's strength, with {@code spread} its standard deviation between links
 * @param heterogeneity the standard deviation of a link's strength between patches
 * @param reach for each species, how many links away it forages and disperses
 */
public record ForagingWeb(
        FoodWeb web,
        double strength,
        double spread,
        double heterogeneity,
        double[] selfRegulation,
        double[] foraging,
        int[] reach,
        double[] dispersal) {
    public static final Dataset.Numeric STRENGTH = Dataset.reals("model/web/strength", Axis.PATCH, Axis.UNNAMED);
    public static final Dataset.Numeric REACH = Dataset.indices("model/reach", Axis.SPECIES);

    /** The paper's rule: the species with the very highest niche values reach two links away, and the rest one. */
    public static int[] reachByNiche(FoodWeb web) {
        double highest = Arrays.stream(web.niche()).max().orElse(0);
        return IntStream.range(0, web.size())
                .map(s -> highest > 0 && web.niche()[s] / highest > 2 / 2.1 ? 2 : 1)
                .toArray();
    }

    /** Drops cannibals and, in a drawn web, keeps of a mutual pair the link whose predator has the smaller niche value. */
    public static FoodWeb simplified(FoodWeb web) {
        return web.keeping(link -> link.predator() != link.prey()
                && !(web.niche().length > 0 && link.predator() > link.prey() && web.mutual(link)));
    }

    /** Builds the model from each species' growth rate or, if {@code isEquilibrium}, from its equilibrium biomass. */
    public Metacommunity build(
            Landscape landscape, double[] perSpecies, boolean isEquilibrium, UniformRandomProvider random) {
        int species = web.size();
        int size = species * landscape.size();
        List<FoodWeb.Link> links = web.links();
        Map<Integer, int[][]> reachable = reachable(landscape, links);
        Matrix strengths = strengths(landscape.size(), links.size(), random);
        SparseMatrix.Builder interactions = new SparseMatrix.Builder(size);
        SparseMatrix.Builder moves = new SparseMatrix.Builder(size);
        for (int home = 0; home < landscape.size(); home++) {
            for (int s = 0; s < species; s++) {
                interactions.add(home * species + s, home * species + s, -selfRegulation[s]);
                int[] away = Objects.requireNonNull(reachable.get(reach[s]))[home];
                for (int patch : away) {
                    moves.add(patch * species + s, home * species + s, dispersal[s] / away.length);
                }
            }
            for (int k = 0; k < links.size(); k++) {
                int predator = links.get(k).predator();
                int prey = links.get(k).prey();
                int[] away = Objects.requireNonNull(reachable.get(reach[predator]))[home];
                feed(
                        interactions,
                        home * species + predator,
                        home * species + prey,
                        (1 - foraging[predator]) * strengths.get(home, k));
                for (int patch : away) {
                    feed(
                            interactions,
                            home * species + predator,
                            patch * species + prey,
                            foraging[predator] * strengths.get(home, k) / away.length);
                }
            }
        }
        double[] given = IntStream.range(0, size)
                .mapToDouble(i -> perSpecies[i % species])
                .toArray();
        LotkaVolterra form = new LotkaVolterra(
                isEquilibrium ? new double[size] : given, interactions.build(), new Dispersal(moves.build()));
        if (isEquilibrium) {
            double[] rate = new double[size];
            form.drift(0, given, rate);
            form = new LotkaVolterra(
                    IntStream.range(0, size)
                            .mapToDouble(i -> 0 - rate[i] / given[i])
                            .toArray(),
                    form.interactions(),
                    form.dispersal());
        }
        Metacommunity community = Metacommunity.of(web.species(), landscape, form, isEquilibrium ? given : null);
        web.store(community.parameters().put(STRENGTH, strengths).put(REACH, reach));
        return community;
    }

    /** What the predator gains, its prey loses. */
    private static void feed(SparseMatrix.Builder interactions, int predator, int prey, double rate) {
        interactions.add(predator, prey, rate);
        interactions.add(prey, predator, -rate);
    }

    /** For each reach in use and each home patch, the other patches within it. */
    private Map<Integer, int[][]> reachable(Landscape landscape, List<FoodWeb.Link> links) {
        SparseMatrix outward = landscape.links().transposed();
        Map<Integer, int[][]> reachable = new HashMap<>();
        double coefficients = (web.size() + 2.0 * links.size()) * landscape.size();
        for (int steps : Arrays.stream(reach).distinct().toArray()) {
            double perPatch = IntStream.range(0, web.size())
                    .filter(s -> reach[s] == steps)
                    .mapToDouble(s -> (dispersal[s] > 0 ? 1 : 0)
                            + (foraging[s] > 0 ? 2 * web.diet().rowNorm(s) : 0))
                    .sum();
            int[][] patches = new int[landscape.size()][];
            for (int home = 0; home < patches.length; home++) {
                patches[home] = Graphs.distances(outward, perPatch > 0 ? steps : 0, home).keySet().stream()
                        .skip(1)
                        .mapToInt(i -> i)
                        .toArray();
                coefficients += perPatch * patches[home].length;
                Limits.requireCoefficients(coefficients);
            }
            reachable.put(steps, patches);
        }
        return reachable;
    }

    /** By patch and link. The first patch has the regional strengths, and the others scatter about them. */
    private Matrix strengths(int patches, int links, UniformRandomProvider random) {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        Matrix strengths = Matrix.zeros(patches, links);
        for (int patch = 0; patch < patches; patch++) {
            for (int k = 0; k < links; k++) {
                double value;
                do {
                    value = patch == 0
                            ? strength + spread * gaussian.sample()
                            : strengths.get(0, k) + heterogeneity * gaussian.sample();
                } while (value <= 0);
                strengths.set(patch, k, value);
            }
        }
        return strengths;
    }
}
