package org.trophsim.integrators.internal.equations;

import org.trophsim.integrators.internal.linalg.FactorCost;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.TriangularFactors;

/** The Jacobian at a state and the factors of I - c J, in storage that an implicit method reuses from step to step. */
public abstract sealed class Linearisation permits DenseLinearisation, SparseLinearisation {
    /** Up to this size dense factors are about as quick as sparse ones, and need no order to be found first. */
    public static final int LARGEST_DENSE = 160;

    final Equations equations;
    private final boolean nonNegative;
    private final boolean[] dormant;

    Linearisation(Equations equations, boolean nonNegative) {
        this.equations = equations;
        this.nonNegative = nonNegative;
        dormant = new boolean[equations.dimension()];
    }

    /** Dense for a small system, and otherwise sparse. */
    public static Linearisation of(Equations equations, boolean nonNegative) {
        return equations.dimension() <= LARGEST_DENSE
                ? new DenseLinearisation(equations, nonNegative)
                : new SparseLinearisation(equations, nonNegative);
    }

    /** What factoring the Jacobian of these equations will cost. */
    public static FactorCost cost(Equations equations) {
        return equations.dimension() <= LARGEST_DENSE
                ? FactorCost.dense(equations.dimension())
                : equations.elimination().cost();
    }

    /** Takes the Jacobian at x as it is. */
    public abstract void evaluate(double time, double[] x);

    /**
     * Takes the Jacobian at x, where the drift is {@code rate}. Components that are zero, and that nothing live feeds, are cut out of
     * it. Otherwise pivoting leaves rounding error in them, from which an absent species would grow back.
     */
    public final void update(double time, double[] x, double[] rate) {
        evaluate(time, x);
        boolean any = false;
        for (int i = 0; nonNegative && i < x.length; i++) {
            dormant[i] = x[i] == 0 && rate[i] == 0 && !equations.signed(i);
            any |= dormant[i];
        }
        if (any) {
            isolate(dormant);
        }
    }

    /** Unmarks each component that an unmarked one feeds, however indirectly, and clears the rows and columns of the rest. */
    abstract void isolate(boolean[] marked);

    /** Says that a component stays where it is, whatever the others do. */
    public abstract void hold(int component);

    /** Replaces each entry of the Jacobian. Zeros off the diagonal must stay zero. */
    public abstract void change(SparseMatrix.Change change);

    public abstract double diagonal(int component);

    /** The largest sum of magnitudes along a row. */
    public abstract double norm();

    /** The component whose own rate of change is highest. */
    public final int fastestComponent() {
        int fastest = 0;
        for (int i = 1; i < dormant.length; i++) {
            if (Math.abs(diagonal(i)) > Math.abs(diagonal(fastest))) {
                fastest = i;
            }
        }
        return fastest;
    }

    /** Factors I - c J, and tells whether it is regular. */
    public final boolean factor(double c) {
        return factor(1, -c);
    }

    /** The same for shift I + scale J. */
    public abstract boolean factor(double shift, double scale);

    /** Overwrites b with the solution, by the last factors. */
    public abstract void solve(double[] b);

    /** The last factors, as sparse rows. */
    public abstract TriangularFactors triangular();
}
