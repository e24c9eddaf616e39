package org.trophsim.simulator.internal.community;

/**
 * The equilibrium at which every population is present, or why there is none.
 *
 * @param biomass the equilibrium; if it is not feasible, the solution with a negative entry, or NaN if there is not even that
 * @param obstacle empty if the equilibrium is feasible, else a sentence that names the population at fault
 * @param searchedFully false if the model was too large for the whole search, or some population too rare, so that finding none says nothing
 */
public record Equilibrium(double[] biomass, String obstacle, boolean searchedFully) {
    public Equilibrium(double[] biomass, String obstacle) {
        this(biomass, obstacle, true);
    }

    public boolean feasible() {
        return obstacle.isEmpty();
    }

    /** Equations that depend on time are taken as they are at time zero. */
    public static Equilibrium of(Metacommunity community) {
        return new EquilibriumSearch(community).find();
    }

    /** The same to rounding, for a run whose every bit must stay as it always was. It can take far longer in a large model. */
    public static Equilibrium withLastingBits(Metacommunity community) {
        return new EquilibriumSearch(community).findWithLastingBits();
    }
}
