package org.trophsim.simulator.internal.models;

import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.LaneFunction;
import org.trophsim.integrators.internal.equations.StateFunction;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.internal.landscape.Landscape;

/**
 * Equations with the equilibrium b = 1 and the Jacobian of Anderson and Fahimipour (2021), doi:10.21203/rs.3.rs-257849/v1:
 *
 * <pre>
 * c_i = sum_j chi_ij b_j      u_i = c_i / (gamma_i/2 + (1 - gamma_i/2) c_i^2) * b_i / (psi_i + (1 - psi_i) b_i)
 * db_i/dt = alpha_i [ (1 - rho_i) b_i / (phi_i + (1 - phi_i) b_i) + rho_i c_i u_i
 *           - (1 - sigma_i) ((2 - mu_i) b_i + (mu_i - 1) b_i^2) - sigma_i b_i sum_m beta_mi u_m ] + dispersal
 * </pre>
 *
 * Saturating forms stand in for the paper's power laws, which have the same slopes at 1 but run away.
 */
public final class Generalized implements Equations {
    /**
     * The parameters of each population.
     *
     * @param sigma the share of losses that is due to predation
     * @param chi entry (i, j) is j's share of i's diet
     * @param beta entry (j, i) is i's share of j's loss to predators
     */
    record Parameters(
            double[] alpha,
            double[] phi,
            double[] psi,
            double[] gamma,
            double[] mu,
            double[] sigma,
            SparseMatrix chi,
            SparseMatrix beta) {}

    private final Parameters p;
    private final double[] mass;
    private final Landscape landscape;
    private final Dispersal dispersal;

    /** Scratch space for a single state. */
    private record Single(StateFunction drift, double[] food, double[] feeding, double[] byFood, double[] bySelf) {}

    @SuppressWarnings("ThreadLocalUsage") // Its size depends on the instance.
    private final ThreadLocal<Single> single;

    Generalized(Parameters parameters, double[] mass, Landscape landscape, Dispersal dispersal) {
        p = parameters;
        this.mass = mass;
        this.landscape = landscape;
        this.dispersal = dispersal;
        int n = parameters.alpha.length;
        single = ThreadLocal.withInitial(() -> new Single(
                new GeneralizedLanes(parameters, dispersal, Kernel.SCALAR, 1).onOneState(n),
                new double[n],
                new double[n],
                new double[n],
                new double[n]));
    }

    public double[] mass() {
        return mass;
    }

    public Landscape landscape() {
        return landscape;
    }

    @Override
    public int dimension() {
        return p.alpha.length;
    }

    @Override
    public Dispersal dispersal() {
        return dispersal;
    }

    @Override
    public boolean definedBelowZero() {
        return true;
    }

    @Override
    public StateFunction forLongRuns() {
        return acrossLanes(Kernels.forWork(Double.MAX_VALUE), 1).onOneState(dimension());
    }

    /** The Jacobian reports the same entries at every state, even where they are zero. */
    @Override
    public SparsityPattern pattern() {
        return SparsityPattern.of(dimension(), entries -> jacobian(0, new double[dimension()], entries));
    }

    @Override
    public LaneFunction acrossLanes(Kernel kernel, int width) {
        return new GeneralizedLanes(p, dispersal, kernel, width);
    }

    @Override
    public void drift(double time, double[] x, double[] rate) {
        single.get().drift.evaluate(time, x, rate);
    }

    @Override
    public void jacobian(double time, double[] b, JacobianEntries entries) {
        Single s = single.get();
        for (int i = 0; i < b.length; i++) {
            double c = 0;
            for (int k = p.chi.start()[i]; k < p.chi.start()[i + 1]; k++) {
                c += p.chi.value()[k] * b[p.chi.column()[k]];
            }
            double half = p.gamma[i] / 2;
            double satiety = half + (1 - half) * c * c;
            double crowding = p.psi[i] + (1 - p.psi[i]) * b[i];
            s.food[i] = c;
            s.feeding[i] = c / satiety * b[i] / crowding;
            s.byFood[i] = (half - (1 - half) * c * c) / (satiety * satiety) * b[i] / crowding;
            s.bySelf[i] = c / satiety * p.psi[i] / (crowding * crowding);
        }
        for (int i = 0; i < b.length; i++) {
            double limitation = p.phi[i] + (1 - p.phi[i]) * b[i];
            double own = (p.chi.rowNorm(i) == 0 ? p.phi[i] / (limitation * limitation) : 0)
                    + s.food[i] * s.bySelf[i]
                    - (1 - p.sigma[i]) * (2 - p.mu[i] + 2 * (p.mu[i] - 1) * b[i]);
            addDiet(entries, i, i, p.alpha[i] * (s.feeding[i] + s.food[i] * s.byFood[i]));
            for (int k = p.beta.start()[i]; k < p.beta.start()[i + 1]; k++) {
                int predator = p.beta.column()[k];
                double loss = p.sigma[i] * p.beta.value()[k];
                own -= loss * s.feeding[predator];
                entries.add(i, predator, -p.alpha[i] * loss * b[i] * s.bySelf[predator]);
                addDiet(entries, i, predator, -p.alpha[i] * loss * b[i] * s.byFood[predator]);
            }
            entries.add(i, i, p.alpha[i] * own);
        }
        dispersal.forEach(entries);
    }

    /** Adds to a row a multiple of a consumer's diet: the chain rule through its food. */
    private void addDiet(JacobianEntries entries, int row, int consumer, double factor) {
        for (int k = p.chi.start()[consumer]; k < p.chi.start()[consumer + 1]; k++) {
            entries.add(row, p.chi.column()[k], factor * p.chi.value()[k]);
        }
    }
}
