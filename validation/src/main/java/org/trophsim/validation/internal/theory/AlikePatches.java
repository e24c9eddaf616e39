package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/**
 * A Jacobian of the form I ⊗ A − L ⊗ D, where L is the Laplacian of an undirected landscape. Each eigenvector of L, with eigenvalue
 * λ, is then a system of its own with the Jacobian A − λ D. The form is found from the numbers, whatever model made them.
 *
 * @param local A, the Jacobian of a patch without dispersal
 * @param movement D, the effect of a patch on its neighbour along a link of weight one
 * @param links the weights, of which the largest is one
 * @param mismatch the largest rate by which a patch departs from the form, within the tolerance
 */
record AlikePatches(Matrix local, Matrix movement, SparseMatrix links, double mismatch) {
    /** Numbers that differ by less than this share are alike. An equilibrium that was searched for is not uniform to the last bit. */
    static final double TOLERANCE = 1e-11;

    /** An entry in which terms cancel is known only to this share of its row. */
    private static final double CANCELLATION = 1e-13;

    /** Says where the patches or their noise are not alike, as a clause that can follow "since". */
    static final class Unlike extends Exception {
        private static final long serialVersionUID = 1;

        Unlike(String reason) {
            super(reason, null, false, false);
        }
    }

    static boolean alike(double a, double b) {
        return Math.abs(a - b) <= TOLERANCE * Math.abs(a);
    }

    static AlikePatches of(Scenario scenario, double[] x, SparseMatrix jacobian) throws Unlike {
        Labels labels = scenario.labels();
        if (labels.speciesCount() > Limits.DENSE) {
            throw new Unlike("one patch alone has more than " + Limits.DENSE + " populations");
        }
        try {
            Matrix movement = strongestLink(labels.speciesCount(), jacobian);
            SparseMatrix links = links(labels, jacobian, movement);
            return withinPatches(labels, scenario.community().equations().units(x), jacobian, movement, links);
        } catch (Unlike found) {
            throw new Unlike(plainerReason(scenario, x).orElse(String.valueOf(found.getMessage())));
        }
    }

    /** The Jacobian of the mode with an eigenvalue of the Laplacian. */
    Matrix ofMode(double eigenvalue) {
        return local.plus(-eigenvalue, movement);
    }

    /** The block between two patches that holds the largest entry; zeros if nothing disperses. */
    private static Matrix strongestLink(int species, SparseMatrix jacobian) {
        int[] place = {0, 0};
        double[] largest = {0};
        jacobian.forEach((i, j, value) -> {
            if (i / species != j / species && Math.abs(value) > largest[0]) {
                largest[0] = Math.abs(value);
                place[0] = i - i % species;
                place[1] = j - j % species;
            }
        });
        return Matrix.from(species, species, (a, b) -> largest[0] == 0 ? 0 : jacobian.get(place[0] + a, place[1] + b));
    }

    /** The multiple of D that each block between two patches is. */
    private static SparseMatrix links(Labels labels, SparseMatrix jacobian, Matrix movement) throws Unlike {
        int species = labels.speciesCount();
        int largest = 0;
        for (int k = 0; k < movement.data().length; k++) {
            largest = Math.abs(movement.data()[k]) > Math.abs(movement.data()[largest]) ? k : largest;
        }
        int marker = largest;
        SparseMatrix.Builder builder = new SparseMatrix.Builder(labels.patchCount());
        jacobian.forEach((i, j, value) -> {
            if (value != 0 && i / species != j / species && i % species * species + j % species == marker) {
                builder.add(i / species, j / species, value / movement.data()[marker]);
            }
        });
        SparseMatrix links = builder.build();
        SparseMatrix moving = SparseMatrix.of(movement);
        for (int i = 0; i < jacobian.size(); i++) {
            int to = i / species;
            long missing = (long) (links.start()[to + 1] - links.start()[to])
                    * (moving.start()[i % species + 1] - moving.start()[i % species]);
            boolean fits = true;
            for (int k = jacobian.start()[i]; k < jacobian.start()[i + 1]; k++) {
                int j = jacobian.column()[k];
                if (j / species != to && jacobian.value()[k] != 0) {
                    double weight = links.get(to, j / species);
                    fits &= weight > 0
                            && alike(weight, links.get(j / species, to))
                            && alike(jacobian.value()[k], weight * movement.get(i % species, j % species));
                    missing--;
                }
            }
            if (!fits || missing != 0) {
                throw new Unlike("dispersal to " + labels.describe(i)
                        + " does not follow one undirected landscape that all species share");
            }
        }
        return links;
    }

    /** Takes A from the patch with the least dispersal, where rounding has left most of it, and sets every patch against that. */
    private static AlikePatches withinPatches(
            Labels labels, double[] units, SparseMatrix jacobian, Matrix movement, SparseMatrix links) throws Unlike {
        int species = labels.speciesCount();
        double[] degree =
                IntStream.range(0, links.size()).mapToDouble(links::rowNorm).toArray();
        int first = IntStream.range(0, degree.length).reduce(0, (a, b) -> degree[b] < degree[a] ? b : a);
        Matrix local = Matrix.of(IntStream.range(0, species)
                .mapToObj(a -> withoutDispersal(jacobian, labels.index(first, a), species))
                .toArray(double[][]::new));
        double[] unit = Arrays.copyOfRange(units, first * species, (first + 1) * species);
        double[] rowSize = IntStream.range(0, species)
                .mapToDouble(a -> IntStream.range(0, species)
                        .mapToDouble(b -> Math.abs(local.get(a, b)) * unit[b])
                        .sum())
                .toArray();
        double mismatch = 0;
        for (int i = 0; i < jacobian.size(); i++) {
            int patch = i / species;
            int a = i % species;
            double[] row = withoutDispersal(jacobian, i, species);
            double rounding =
                    4 * Math.ulp(1.0) * Math.sqrt(links.start()[patch + 1] - links.start()[patch]) * degree[patch];
            double departure = 0;
            for (int b = 0; b < species; b++) {
                double gap = Math.abs(row[b] - local.get(a, b));
                if (!(gap
                        <= TOLERANCE * Math.abs(local.get(a, b))
                                + CANCELLATION * rowSize[a] / unit[b]
                                + rounding * Math.abs(movement.get(a, b)))) {
                    throw new Unlike(Words.printable("the patches differ: the effect of " + labels.speciesOf(b) + " on "
                            + labels.speciesOf(a) + " is not the same in "
                            + labels.patches().get(first) + " and "
                            + labels.patchOf(i)));
                }
                departure += gap * unit[b] / unit[a];
            }
            mismatch = Math.max(mismatch, departure);
        }
        return new AlikePatches(local, movement, links, mismatch);
    }

    /** A row summed over the patches, in which dispersal cancels. The links are added up first, as they were for the outflow. */
    private static double[] withoutDispersal(SparseMatrix jacobian, int i, int species) {
        double[] own = new double[species];
        double[] linked = new double[species];
        for (int k = jacobian.start()[i]; k < jacobian.start()[i + 1]; k++) {
            int j = jacobian.column()[k];
            (j / species == i / species ? own : linked)[j % species] += jacobian.value()[k];
        }
        Arrays.setAll(own, b -> own[b] + linked[b]);
        return own;
    }

    /** A directed link or an uneven equilibrium, which says more to a reader than an entry of the Jacobian. */
    private static Optional<String> plainerReason(Scenario scenario, double[] x) {
        Labels labels = scenario.labels();
        SparseMatrix rates = scenario.community().dispersal().rates();
        for (int i = 0; i < x.length; i++) {
            for (int k = rates.start()[i]; k < rates.start()[i + 1]; k++) {
                int j = rates.column()[k];
                if (!alike(rates.value()[k], rates.get(j, i))) {
                    return Optional.of("dispersal is directed: " + labels.describe(j) + " moves to "
                            + Words.printable(labels.patchOf(i)) + " at another rate than it moves back");
                }
            }
        }
        int species = labels.speciesCount();
        double[] units = scenario.community().equations().units(x);
        IntToDoubleFunction gap = i -> Math.abs(x[i] - x[i % species]) / units[i];
        int most =
                IntStream.range(0, x.length).reduce(0, (a, b) -> gap.applyAsDouble(b) > gap.applyAsDouble(a) ? b : a);
        return gap.applyAsDouble(most) > 1e-3
                ? Optional.of("the patches differ: " + labels.describe(most % species) + " has the equilibrium "
                        + Numbers.significant(x[most % species], 4) + ", and in "
                        + Words.printable(labels.patchOf(most))
                        + " it has " + Numbers.significant(x[most], 4))
                : Optional.empty();
    }
}
