package org.trophsim.simulator.internal.community;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.LotkaVolterra;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.linalg.Lu;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Limits;

/**
 * A model on a landscape.
 *
 * @param parameters what the file records under /model
 * @param guess gives the equilibrium if {@code exact}, else a state to search from, which may have negative entries
 * @param localFlux at an equilibrium, the sum of the magnitudes of each population's terms other than dispersal
 * @param ownNoise the noise that the equations themselves use, by its name
 * @param usualStart every population's biomass when the scenario gives no start; empty for the equilibrium
 */
public record Metacommunity(
        Labels labels,
        Equations equations,
        ResultLayout parameters,
        Supplier<double[]> guess,
        boolean exact,
        UnaryOperator<double[]> localFlux,
        Diffusion ownNoise,
        OptionalDouble usualStart) {
    public Metacommunity(
            Labels labels,
            Equations equations,
            ResultLayout parameters,
            Supplier<double[]> guess,
            boolean exact,
            UnaryOperator<double[]> localFlux) {
        this(
                labels,
                equations,
                parameters,
                guess,
                exact,
                localFlux,
                new Diffusion(equations.dimension(), List.of()),
                OptionalDouble.empty());
    }

    public Metacommunity startingAt(double biomass) {
        return new Metacommunity(
                labels, equations, parameters, guess, exact, localFlux, ownNoise, OptionalDouble.of(biomass));
    }
    /** A Lotka-Volterra form, with its equilibrium if that is known. */
    public static Metacommunity of(
            List<String> species, Landscape landscape, LotkaVolterra form, double @Nullable [] equilibrium) {
        SparseMatrix.Builder dispersal = new SparseMatrix.Builder(form.dimension());
        form.dispersal().forEach(dispersal);
        ResultLayout parameters = new ResultLayout()
                .put(ModelDatasets.GROWTH, form.growth())
                .put(ModelDatasets.INTERACTIONS, form.interactions())
                .put(ModelDatasets.DISPERSAL, dispersal.build());
        landscape.store(parameters);
        return new Metacommunity(
                new Labels(species, landscape.names()),
                form,
                parameters,
                () -> equilibrium == null ? withoutDispersal(form) : equilibrium.clone(),
                equilibrium != null,
                x -> {
                    double[] flux = IntStream.range(0, x.length)
                            .mapToDouble(i -> Math.abs(form.growth()[i] * x[i]))
                            .toArray();
                    form.interactions().forEach((i, j, a) -> flux[i] += Math.abs(a * x[i] * x[j]));
                    return flux;
                });
    }

    /** Dispersal at a rate per species and per link. */
    public static Dispersal perLink(Landscape landscape, double[] rates) {
        int species = rates.length;
        Limits.requireCoefficients((double) landscape.links().entries()
                * Arrays.stream(rates).filter(rate -> rate != 0).count());
        SparseMatrix.Builder moves = new SparseMatrix.Builder(species * landscape.size());
        landscape.links().forEach((to, from, weight) -> {
            for (int s = 0; s < species; s++) {
                moves.add(to * species + s, from * species + s, weight * rates[s]);
            }
        });
        return new Dispersal(moves.build());
    }

    /** Solves r + A x = 0 for each group of interacting populations; ones where there is no single solution. */
    private static double[] withoutDispersal(LotkaVolterra form) {
        double[] x = new double[form.dimension()];
        Arrays.fill(x, 1);
        int[] component = Graphs.components(form.interactions());
        for (List<Integer> group : IntStream.range(0, x.length)
                .boxed()
                .collect(Collectors.groupingBy(i -> component[i]))
                .values()) {
            int size = group.size();
            if (!EquilibriumSearch.denseIsAffordable(size)) {
                continue;
            }
            Lu lu = new Lu(size);
            if (lu.factor(
                    0, -1, Matrix.from(size, size, (i, j) -> form.interactions().get(group.get(i), group.get(j))))) {
                double[] solution =
                        group.stream().mapToDouble(i -> form.growth()[i]).toArray();
                lu.solve(solution);
                for (int i = 0; i < size; i++) {
                    x[group.get(i)] = Double.isFinite(solution[i]) ? solution[i] : 1;
                }
            }
        }
        return x;
    }

    /** The part of the equations that moves biomass between patches. */
    public Dispersal dispersal() {
        return equations.dispersal();
    }

    public int size() {
        return labels.populations();
    }
}
