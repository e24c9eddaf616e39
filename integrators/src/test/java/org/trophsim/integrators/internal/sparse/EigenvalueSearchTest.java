package org.trophsim.integrators.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.linalg.Spectrum;

/** The search is held against LAPACK's whole spectrum, on landscapes small enough for that. */
class EigenvalueSearchTest {
    /**
     * Chains on a grid whose patches differ a little or a lot. Their damping is weak or strong, dispersal runs from negligible to
     * overwhelming, and some links are one-way.
     */
    static SparseMatrix drawn(SplittableRandom random, int side, int species) {
        double unevenness = Math.pow(10, random.nextDouble(-3, 0));
        double damping = Math.pow(10, random.nextDouble(-3, 0));
        double[] pace = random.doubles(species, -3, 0)
                .map(e -> Math.pow(10, e * (side % 2)))
                .toArray();
        double[] own = random.doubles(species, -1, 0.3).toArray();
        double common = random.nextDouble(-7, 3);
        double[] rate = random.doubles(species, -1, 1)
                .map(e -> Math.pow(10, common + e))
                .toArray();
        double flow = random.nextInt(4) == 0 ? random.nextDouble(0.7, 1) : 1;
        SparseMatrix.Builder entries = new SparseMatrix.Builder(side * side * species);
        for (int patch = 0; patch < side * side; patch++) {
            for (int s = 0; s < species; s++) {
                int i = patch * species + s;
                entries.add(i, i, pace[s] * damping * (own[s] + unevenness * random.nextDouble(-1, 1)));
                if (s > 0) {
                    entries.add(i, i - 1, pace[s] * (1 + unevenness * random.nextDouble(-0.5, 0.5)));
                    entries.add(i - 1, i, -pace[s - 1]);
                }
                for (int other : new int[] {patch % side > 0 ? patch - 1 : -1, patch - side}) {
                    if (other >= 0) {
                        int j = other * species + s;
                        entries.add(i, j, rate[s]);
                        entries.add(j, j, -rate[s]);
                        entries.add(j, i, flow * rate[s]);
                        entries.add(i, i, -flow * rate[s]);
                    }
                }
            }
        }
        return entries.build();
    }

    private static EigenvalueSearch searchOf(SparseMatrix matrix, int block) {
        double[] units = DoubleStream.generate(() -> 1).limit(matrix.size()).toArray();
        return new EigenvalueSearch(
                matrix, Elimination.of(SparsityPattern.of(matrix.size(), matrix::forEach), block), units);
    }

    /**
     * A line with absorbing ends has the eigenvalues own + 2 sqrt(up down) cos(k pi / (n + 1)). A current along it, or biomass that falls
     * steeply, must not give false ones.
     */
    @ParameterizedTest
    @CsvSource({"1, 0.9", "0.3, 1"})
    void aLongLineHasItsOwnEigenvalues(double upstream, double fall) {
        int size = 1500;
        SparseMatrix.Builder entries = new SparseMatrix.Builder(size);
        for (int i = 0; i < size; i++) {
            entries.add(i, i, -2.1);
            entries.add(i, Math.max(0, i - 1), i > 0 ? 1 : 0);
            entries.add(i, Math.min(size - 1, i + 1), i < size - 1 ? upstream : 0);
        }
        SparseMatrix line = entries.build();
        double[] units =
                IntStream.range(0, size).mapToDouble(i -> Math.pow(fall, i)).toArray();
        EigenvalueSearch.Leading found = new EigenvalueSearch(
                        line, Elimination.of(SparsityPattern.of(size, line::forEach), 1), units)
                .leading(1, () -> {});
        assertThat(found.settled()).isTrue();
        assertThat(found.eigenvalues().real()[0])
                .isCloseTo(-2.1 + 2 * Math.sqrt(upstream) * Math.cos(Math.PI / (size + 1)), within(1e-9));
    }

    /** Longer checks set the two properties. */
    @Test
    void theLeadingEigenvaluesAreThoseOfTheWholeSpectrum() {
        int trials = Integer.getInteger("trials", 12);
        int side = Integer.getInteger("side", 7);
        SplittableRandom random = new SplittableRandom(1);
        List<String> faults = new ArrayList<>();
        int unsettled = 0;
        for (int trial = 0; trial < trials; trial++) {
            int species = 1 + random.nextInt(4);
            SparseMatrix matrix = drawn(random, side + random.nextInt(2), species);
            Spectrum whole = Lapack.eigenvalues(matrix.toDense());
            int[] shifts = {0};
            EigenvalueSearch.Leading found = searchOf(matrix, species).leading(4, () -> shifts[0]++);
            if (!found.settled()) {
                unsettled++;
                continue;
            }
            // A repeated eigenvalue is listed once, so each of the true ones down to the last found must have a match.
            Spectrum listed = found.eigenvalues();
            double allowed = 1e-6 * listed.fastest() + 10 * found.resolution();
            for (int i = 0; i == 0 || whole.real()[i] > listed.real()[listed.size() - 1] + allowed; i++) {
                int k = i;
                if (IntStream.range(0, listed.size())
                        .noneMatch(j -> Math.hypot(
                                        listed.real()[j] - whole.real()[k],
                                        listed.imaginary()[j] - whole.imaginary()[k])
                                < allowed)) {
                    faults.add("trial " + trial + " misses number " + i + ", " + whole.real()[i] + " + "
                            + whole.imaginary()[i] + "i, and leads with " + listed.real()[0] + " + "
                            + listed.imaginary()[0] + " after " + shifts[0]);
                    break;
                }
            }
        }

        assertThat(faults).isEmpty();
        assertThat(unsettled).isLessThanOrEqualTo(trials / 10);
    }
}
