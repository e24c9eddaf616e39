package org.trophsim.simulator.internal.models;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.form.Dispersal;
import org.trophsim.integrators.system.Dynamics;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.model.Model;

/** A user's model, repeated in every patch and joined by dispersal. */
public final class PerPatchModel implements Dynamics {
    private final Model model;
    private final int species;
    private final Dispersal dispersal;

    @SuppressWarnings("ThreadLocalUsage") // The size of the scratch space depends on the instance.
    private final ThreadLocal<double[][]> scratch;

    private PerPatchModel(Model model, Dispersal dispersal) {
        int count = model.species().size();
        this.model = model;
        this.dispersal = dispersal;
        species = count;
        scratch = ThreadLocal.withInitial(() -> new double[2][count]);
    }

    public static Metacommunity build(Model model, Landscape landscape, double[] rates) {
        Dispersal dispersal = Metacommunity.perLink(landscape, rates);
        double[] guess = model.equilibriumGuess();
        if (guess.length != rates.length || model.dimension() != rates.length || rates.length == 0) {
            throw new InputException(
                    "The model has " + rates.length + " species, dimension " + model.dimension() + " and a guess of "
                            + guess.length + " values.",
                    "Make the three equal, and at least one.");
        }
        ResultLayout parameters = new ResultLayout()
                .put("model/class", model.getClass().getName())
                .put("model/dispersal_rate", rates);
        landscape.store(parameters);
        return new Metacommunity(
                new Labels(List.copyOf(model.species()), landscape.names()),
                new PerPatchModel(model, dispersal),
                dispersal,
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
    public void drift(double[] x, double[] rate) {
        double[][] local = scratch.get();
        for (int first = 0; first < x.length; first += species) {
            System.arraycopy(x, first, local[0], 0, species);
            model.drift(local[0], local[1]);
            for (int i = first; i < first + species; i++) {
                rate[i] = dispersal.addDifferences(i, x, local[1][i - first] + dispersal.imbalance(i) * x[i]);
            }
        }
    }

    @Override
    public void jacobian(double[] x, JacobianEntries entries) {
        double[] local = scratch.get()[0];
        for (int first = 0; first < x.length; first += species) {
            int offset = first;
            System.arraycopy(x, first, local, 0, species);
            model.jacobian(
                    local,
                    (i, j, value) -> entries.add(
                            offset + Objects.checkIndex(i, species), offset + Objects.checkIndex(j, species), value));
        }
        dispersal.forEach(entries);
    }
}
