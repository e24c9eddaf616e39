package org.trophsim.simulator.internal.event;

/** A disturbance of chosen populations, with one amount for each. */
public sealed interface Event {
    /** At one time, biomass becomes biomass * factor + addition, but not less than zero. */
    record Pulse(double at, int[] populations, double[] factor, double[] addition) implements Event {
        public void apply(double[] biomass) {
            for (int k = 0; k < populations.length; k++) {
                biomass[populations[k]] = Math.max(0, biomass[populations[k]] * factor[k] + addition[k]);
            }
        }
    }

    /** A constant inflow per unit time, from one time up to another. */
    record Press(double from, double until, int[] populations, double[] inflow) implements Event {}
}
