package org.trophsim.validation.internal.theory;

import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;

/**
 * Splits each species' correlation between two patches by the population that the noise acts on, as the sum over sources j
 * of rho_j M2_j M3_j. Rows are source populations and columns are species.
 *
 * @param rho the correlation under that source alone
 * @param m2 the root of the variance transmitted to the other patch over the variance in the source's own
 * @param m3 that local variance over the geometric mean of the species' two total variances
 */
public record Partition(Matrix rho, Matrix m2, Matrix m3) {
    /** It takes a Lyapunov solve for each population. */
    private static final int MOST_POPULATIONS = 100;

    /** Empty unless there are two patches, few populations and independent noise. */
    public static Optional<Partition> of(Theory theory) {
        Labels labels = theory.scenario().labels();
        Fluctuations fluctuations = theory.fluctuations();
        Matrix total = theory.covariance();
        int species = labels.speciesCount();
        if (fluctuations == null
                || total == null
                || !fluctuations.independent()
                || labels.patchCount() != 2
                || 2 * species > MOST_POPULATIONS) {
            return Optional.empty();
        }
        Partition partition = new Partition(
                Matrix.zeros(2 * species, species),
                Matrix.zeros(2 * species, species),
                Matrix.zeros(2 * species, species));
        IntStream.range(0, 2 * species).forEach(source -> {
            Matrix alone = fluctuations.covariance(i -> i == source);
            Matrix correlation = Fluctuations.correlation(alone);
            for (int s = 0; s < species; s++) {
                int local = labels.index(source / species, s);
                int other = labels.index(1 - source / species, s);
                partition.rho.set(source, s, correlation.get(local, other));
                partition.m2.set(source, s, Math.sqrt(alone.get(other, other) / alone.get(local, local)));
                partition.m3.set(
                        source,
                        s,
                        alone.get(local, local)
                                / Math.sqrt(total.get(local, local))
                                / Math.sqrt(total.get(other, other)));
            }
        });
        return Optional.of(partition);
    }

    /** A source's term; zero if it does not reach the species in both patches. */
    public double contribution(int source, int species) {
        return Double.isNaN(rho.get(source, species))
                ? 0
                : rho.get(source, species) * m2.get(source, species) * m3.get(source, species);
    }

    public double rebuilt(int species) {
        return IntStream.range(0, rho.rows())
                .mapToDouble(source -> contribution(source, species))
                .sum();
    }
}
