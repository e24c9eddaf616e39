package org.trophsim.simulator.internal.models;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.DynamicsAdapter;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.community.ModelDatasets;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.model.Model;

/** Equations that hold within one patch, repeated in every patch and joined by dispersal. */
public final class PerPatchModel implements Equations {
    public static final Dataset.Text CLASS = new Dataset.Text("model/class");

    private final Equations local;
    private final int species;
    private final Dispersal dispersal;

    @SuppressWarnings("ThreadLocalUsage") // The size of the scratch space depends on the instance.
    private final ThreadLocal<double[][]> scratch;

    public PerPatchModel(Equations local, Dispersal dispersal) {
        int count = local.dimension();
        this.local = local;
        this.dispersal = dispersal;
        species = count;
        scratch = ThreadLocal.withInitial(() -> new double[2][count]);
    }

    /** A model that a user wrote in Java, with a dispersal rate for each species. */
    public static Metacommunity build(Model model, Landscape landscape, double[] rates) {
        double[] guess = model.equilibriumGuess();
        if (guess.length != rates.length || model.dimension() != rates.length || rates.length == 0) {
            throw new InputException(
                    "The model has " + rates.length + " species, dimension " + model.dimension() + " and a guess of "
                            + guess.length + " values.",
                    "Make the three equal, and at least one.");
        }
        Metacommunity community = build(model.species(), new DynamicsAdapter(model), guess, landscape, rates);
        community.parameters().put(CLASS, model.getClass().getName());
        return community;
    }

    /**
     * Puts one patch's equations on a landscape. Their terms cannot be told apart, so the theory leaves M1 undefined.
     *
     * @param guess a biomass for each species, from which to search for the equilibrium
     * @param rates each species' dispersal rate
     */
    public static Metacommunity build(
            List<String> species, Equations local, double[] guess, Landscape landscape, double[] rates) {
        ResultLayout parameters = new ResultLayout().put(ModelDatasets.DISPERSAL_RATE, rates);
        landscape.store(parameters);
        return new Metacommunity(
                new Labels(List.copyOf(species), landscape.names()),
                new PerPatchModel(local, Metacommunity.perLink(landscape, rates)),
                parameters,
                () -> IntStream.range(0, guess.length * landscape.size())
                        .mapToDouble(i -> guess[i % guess.length])
                        .toArray(),
                false,
                x -> Arrays.stream(x).map(v -> Double.NaN).toArray());
    }

    @Override
    public int dimension() {
        return dispersal.rates().size();
    }

    @Override
    public Dispersal dispersal() {
        return dispersal;
    }

    @Override
    public void drift(double time, double[] x, double[] rate) {
        double[] state = scratch.get()[0];
        double[] own = scratch.get()[1];
        for (int first = 0; first < x.length; first += species) {
            System.arraycopy(x, first, state, 0, species);
            local.drift(time, state, own);
            for (int i = first; i < first + species; i++) {
                rate[i] = dispersal.addDifferences(i, x, own[i - first] + dispersal.imbalance(i) * x[i]);
            }
        }
    }

    @Override
    public boolean timeDerivative(double time, double[] x, double[] change) {
        double[] state = scratch.get()[0];
        double[] own = scratch.get()[1];
        for (int first = 0; first < x.length; first += species) {
            System.arraycopy(x, first, state, 0, species);
            if (!local.timeDerivative(time, state, own)) {
                return false;
            }
            System.arraycopy(own, 0, change, first, species);
        }
        return true;
    }

    @Override
    public void jacobian(double time, double[] x, JacobianEntries entries) {
        double[] state = scratch.get()[0];
        for (int first = 0; first < x.length; first += species) {
            System.arraycopy(x, first, state, 0, species);
            local.jacobian(time, state, inPatch(first, entries));
        }
        dispersal.forEach(entries);
    }

    private JacobianEntries inPatch(int first, JacobianEntries entries) {
        return (i, j, value) ->
                entries.add(first + Objects.checkIndex(i, species), first + Objects.checkIndex(j, species), value);
    }

    @Override
    public SparsityPattern pattern() {
        SparseMatrix within = local.pattern().fill(entries -> {});
        return SparsityPattern.of(dimension(), entries -> {
            for (int first = 0; first < dimension(); first += species) {
                within.forEach(inPatch(first, entries));
            }
            dispersal.forEach(entries);
        });
    }

    /** A user's model has a full pattern in every patch, which could be far larger than the entries that it reports. */
    @Override
    public SparseMatrix sparseJacobian(double time, double[] x) {
        SparseMatrix.Builder entries = new SparseMatrix.Builder(x.length);
        jacobian(time, x, entries);
        return entries.build();
    }
}
