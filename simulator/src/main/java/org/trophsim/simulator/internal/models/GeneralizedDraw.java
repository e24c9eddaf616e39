package org.trophsim.simulator.internal.models;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.community.ModelDatasets;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.web.FoodWeb;

/** The ranges from which the parameters of a {@link Generalized} model are drawn, for each patch and species. */
public record GeneralizedDraw(Range phi, Range psi, Range gamma, Range mu, Range predationShare) {
    public static final Dataset.Numeric PHI = Dataset.perPopulation("model/phi");
    public static final Dataset.Numeric PSI = Dataset.perPopulation("model/psi");
    public static final Dataset.Numeric GAMMA = Dataset.perPopulation("model/gamma");
    public static final Dataset.Numeric MU = Dataset.perPopulation("model/mu");
    public static final Dataset.Numeric PREDATION_SHARE = Dataset.perPopulation("model/predation_share");
    public static final Dataset.Numeric CHI = Dataset.reals("model/chi", Axis.PATCH, Axis.SPECIES, Axis.UNNAMED);
    public static final Dataset.Numeric BETA = Dataset.reals("model/beta", Axis.PATCH, Axis.SPECIES, Axis.UNNAMED);
    public static final Dataset.Numeric LAPLACIAN = Dataset.reals("model/laplacian", Axis.PATCH, Axis.UNNAMED);

    /** Bounds for each species, equal where its value is fixed. */
    public record Range(double[] from, double[] to) {
        /** A fixed value uses up a draw too, so that fixing one parameter leaves the others as they were. */
        double draw(int species, UniformRandomProvider random) {
            return from[species] + (1 - random.nextDouble()) * (to[species] - from[species]);
        }
    }

    public Metacommunity build(
            FoodWeb web, double[] mass, Landscape landscape, double[] dispersalRates, UniformRandomProvider random) {
        int species = web.size();
        int patches = landscape.size();
        int n = species * patches;
        List<FoodWeb.Link> links = web.links();
        Limits.requireCoefficients(3.0 * links.size() * patches);
        Set<Integer> eaten = links.stream()
                .filter(link -> link.predator() != link.prey())
                .map(FoodWeb.Link::prey)
                .collect(Collectors.toSet());
        List<Range> ranges = List.of(phi, psi, gamma, mu, predationShare);
        double[][] drawn = new double[ranges.size()][n];
        SparseMatrix.Builder diets = new SparseMatrix.Builder(n);
        SparseMatrix.Builder losses = new SparseMatrix.Builder(n);
        for (int first = 0; first < n; first += species) {
            for (int s = 0; s < species; s++) {
                for (int r = 0; r < drawn.length; r++) {
                    drawn[r][first + s] = ranges.get(r).draw(s, random);
                }
                drawn[4][first + s] *= eaten.contains(s) ? 1 : 0;
            }
            for (FoodWeb.Link link : links) {
                diets.add(first + link.predator(), first + link.prey(), 1 - random.nextDouble());
                losses.add(first + link.prey(), first + link.predator(), 1 - random.nextDouble());
            }
        }
        double[] alpha = IntStream.range(0, n)
                .mapToDouble(i -> StrictMath.pow(mass[i % species], -0.25))
                .toArray();
        Generalized.Parameters p = new Generalized.Parameters(
                alpha, drawn[0], drawn[1], drawn[2], drawn[3], drawn[4], shares(diets.build()), shares(losses.build()));
        Dispersal dispersal = Metacommunity.perLink(landscape, dispersalRates);
        ResultLayout layout = new ResultLayout();
        web.store(layout);
        landscape.store(layout);
        store(layout.put(FoodWeb.MASS, mass).put(ModelDatasets.DISPERSAL_RATE, dispersalRates), p, landscape, species);
        // At the equilibrium, gains and losses each come to alpha.
        return new Metacommunity(
                new Labels(web.species(), landscape.names()),
                new Generalized(p, mass, landscape, dispersal),
                layout,
                () -> DoubleStream.generate(() -> 1).limit(n).toArray(),
                IntStream.range(0, n).allMatch(i -> dispersal.imbalance(i) == 0),
                x -> Arrays.stream(alpha).map(a -> 2 * a).toArray());
    }

    /** Each row divided by its sum. */
    private static SparseMatrix shares(SparseMatrix weights) {
        double[] sums =
                IntStream.range(0, weights.size()).mapToDouble(weights::rowNorm).toArray();
        SparseMatrix.Builder shares = new SparseMatrix.Builder(weights.size());
        weights.forEach((i, j, weight) -> shares.add(i, j, weight / sums[i]));
        return shares.build();
    }

    private static void store(ResultLayout layout, Generalized.Parameters p, Landscape landscape, int species) {
        int patches = landscape.size();
        Map.of(PHI, p.phi(), PSI, p.psi(), GAMMA, p.gamma(), MU, p.mu(), PREDATION_SHARE, p.sigma())
                .forEach((dataset, values) -> layout.put(dataset, values, patches, species));
        LongToIntFunction consumer = k -> (int) (k / species);
        LongToIntFunction resource = k -> (int) (k / species / species * species + k % species);
        layout.put(CHI, k -> p.chi().get(consumer.applyAsInt(k), resource.applyAsInt(k)), patches, species, species);
        layout.put(BETA, k -> p.beta().get(resource.applyAsInt(k), consumer.applyAsInt(k)), patches, species, species);
        SparseMatrix outward = landscape.links().transposed();
        layout.put(
                LAPLACIAN,
                k -> k / patches == k % patches
                        ? outward.rowNorm((int) (k / patches))
                        : 0 - landscape.links().get((int) (k / patches), (int) (k % patches)),
                patches,
                patches);
    }
}
