package org.trophsim.integrators.internal.ode;

import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.FactorCost;

/** What a whole stiff run is taken to cost, in the multiply-adds of a drift. The counts are those of a path that settles. */
public record ImplicitCost(FactorCost factors, double drift, double coefficients) {
    /** The drifts in one explicit adaptive step. */
    public static final int EXPLICIT_STAGES = 6;

    private static final int ROSENBROCK_STAGES = 6;
    private static final int ROSENBROCK_STEPS = 200;
    private static final int BDF_STEPS = 500;
    private static final double SOLVES_PER_BDF_STEP = 1.5;
    private static final double BDF_STEPS_PER_FACTORISATION = 15;

    /** Each component is passed over about so many times in a stage, besides its drift. */
    private static final double PASSES = 12;

    private static final double BYTES_PER_COEFFICIENT = 150;

    public static ImplicitCost of(Equations equations) {
        return new ImplicitCost(
                Linearisation.cost(equations), driftOf(equations), equations.coefficients() + equations.dimension());
    }

    private static double driftOf(Equations equations) {
        return equations.coefficients() + PASSES * equations.dimension();
    }

    public static double explicitStep(Equations equations) {
        return EXPLICIT_STAGES * driftOf(equations);
    }

    /** The memory of an implicit run: its factors, and the model, its Jacobian and the method's vectors. */
    public double bytes() {
        return factors.bytes() + BYTES_PER_COEFFICIENT * coefficients;
    }

    public double rosenbrockStep() {
        return factors.effort() + ROSENBROCK_STAGES * (drift + factors.entries());
    }

    public double rosenbrockRun() {
        return ROSENBROCK_STEPS * rosenbrockStep();
    }

    public double bdfRun() {
        return BDF_STEPS
                * (factors.effort() / BDF_STEPS_PER_FACTORISATION
                        + SOLVES_PER_BDF_STEP * (2 * drift + factors.entries()));
    }
}
