package org.trophsim.simulator.model;

import java.util.List;
import java.util.stream.DoubleStream;
import org.trophsim.integrators.system.Dynamics;

/**
 * The dynamics of the species within one patch, with one component of the state for each species. The scenario supplies
 * the landscape, dispersal, noise and events.
 */
public interface Model extends Dynamics {
    /** {@return the names of the species, in the order of the state} */
    List<String> species();

    /** {@return a positive biomass for each species, from which to search for the equilibrium} */
    default double[] equilibriumGuess() {
        return DoubleStream.generate(() -> 1).limit(dimension()).toArray();
    }

    @Override
    default int dimension() {
        return species().size();
    }
}
