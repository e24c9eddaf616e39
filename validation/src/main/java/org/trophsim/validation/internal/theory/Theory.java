package org.trophsim.validation.internal.theory;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Lyapunov;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.work.Progress;

/**
 * The whole of linear theory at a scenario's feasible equilibrium, from dense matrices.
 *
 * @param netEffects -J^-1; null if J is singular
 * @param covariance null, like {@code fluctuations}, without noise or without stability
 */
public record Theory(
        Scenario scenario,
        double[] equilibrium,
        Matrix jacobian,
        Spectrum spectrum,
        @Nullable Matrix netEffects,
        @Nullable Fluctuations fluctuations,
        @Nullable Matrix covariance)
        implements LinearTheory {
    /** Dense matrices alive at the peak of a refined Lyapunov solve. */
    static final int MATRICES = 24;

    /** Whether a scenario is within the limit of dense matrices. */
    public static boolean isWithinReach(Scenario scenario) {
        return scenario.noise().extendedDimension() <= Limits.DENSE;
    }

    /** The size that counts against that limit. */
    public static String sizeInWords(Scenario scenario) {
        int size = scenario.noise().extendedDimension();
        return size
                + (size > scenario.community().size()
                        ? ", counting each once more for each coloured source on it"
                        : "");
    }

    /** Refuses a scenario that is too large, before any work is done on it. */
    public static void requireRoom(Scenario scenario) {
        Limits.requireDense(scenario.noise().extendedDimension(), MATRICES, "Linear theory");
    }

    public static Theory at(Scenario scenario, double[] equilibrium) {
        return at(scenario, equilibrium, Progress.SILENT);
    }

    /** The same, telling of the Schur form and the rest as their typical shares of an analysis. */
    static Theory at(Scenario scenario, double[] equilibrium, Progress progress) {
        Matrix jacobian = scenario.community().equations().denseJacobian(0, equilibrium);
        Lyapunov lyapunov = new Lyapunov(jacobian);
        progress.advance(0.2);
        Fluctuations fluctuations =
                lyapunov.spectrum().stable() && !scenario.noise().isEmpty()
                        ? new Fluctuations(equilibrium, jacobian, lyapunov, scenario.noise())
                        : null;
        Theory theory = new Theory(
                scenario,
                equilibrium,
                jacobian,
                lyapunov.spectrum(),
                Lapack.inverse(jacobian).map(inverse -> inverse.scaled(-1)).orElse(null),
                fluctuations,
                fluctuations == null ? null : fluctuations.covariance(i -> true));
        progress.advance(0.4);
        return theory;
    }

    public double resilience() {
        return 0 - spectrum.real()[0];
    }

    /** The fastest initial growth of any pulse: the top eigenvalue of (J + J')/2. */
    public double reactivity() {
        return reactivityOf(jacobian);
    }

    static double reactivityOf(Matrix jacobian) {
        return Lapack.symmetricEigenvalues(jacobian.plus(1, jacobian.transposed()))[jacobian.rows() - 1] / 2;
    }

    @Override
    public Stability stability() {
        return Stability.of(spectrum);
    }

    @Override
    public Optional<Variances> variances() {
        return Optional.ofNullable(covariance).map(known -> Variances.of(scenario.labels(), known));
    }

    @Override
    public List<String> leftOut() {
        return List.of();
    }

    @Override
    public void store(ResultLayout layout) {
        layout.put(TheoryDatasets.METHOD, TheoryDatasets.BY_DENSE_MATRICES)
                .put(TheoryDatasets.JACOBIAN, jacobian)
                .put(TheoryDatasets.REACTIVITY, reactivity());
        if (netEffects != null) {
            layout.put(TheoryDatasets.NET_EFFECTS, netEffects);
        }
        if (covariance != null) {
            layout.put(TheoryDatasets.COVARIANCE, covariance)
                    .put(TheoryDatasets.CORRELATION, Fluctuations.correlation(covariance));
            Partition.of(this)
                    .ifPresent(parts -> layout.put(TheoryDatasets.PARTITION_RHO, parts.rho())
                            .put(TheoryDatasets.PARTITION_M2, parts.m2())
                            .put(TheoryDatasets.PARTITION_M3, parts.m3()));
        }
    }

    /** The coefficient of variation of the summed biomass of each group of populations. Group -1 is left out, and a signed variable has none. */
    public double[] variability(int groups, IntUnaryOperator groupOf) {
        Matrix c = Objects.requireNonNull(covariance);
        double[] variance = new double[groups];
        for (int i = 0; i < equilibrium.length; i++) {
            int group = groupOf.applyAsInt(i);
            for (int j = 0; j < equilibrium.length && group >= 0; j++) {
                variance[group] += groupOf.applyAsInt(j) == group ? c.get(i, j) : 0;
            }
        }
        return Variances.cv(this, variance, groupOf);
    }
}
