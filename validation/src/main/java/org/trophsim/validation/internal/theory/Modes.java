package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.landscape.Landscape;

/** The orthonormal eigenvectors of a landscape's Laplacian, other than the uniform one. */
sealed interface Modes permits Modes.Even, Modes.Lattice, Modes.Computed, Modes.Joined {
    /** One for each mode, in any order. */
    DoubleStream eigenvalues();

    /** For each patch, the sum over the modes of a function of the eigenvalue, times the mode's squared shape there. */
    double[] atPatches(DoubleUnaryOperator ofEigenvalue);

    /** The modes of a connected landscape, if it is complete, a ring, a line or a grid, with equal weights and in the usual order. */
    static Optional<Modes> inClosedForm(SparseMatrix links) {
        int n = links.size();
        double weight = n == 1 ? 0 : links.value()[0];
        if (!Arrays.stream(links.value()).allMatch(other -> AlikePatches.alike(weight, other))) {
            return Optional.empty();
        }
        if (links.entries() == (long) n * (n - 1)) {
            return Optional.of(new Even(
                    DoubleStream.generate(() -> weight * n).limit(n - 1L).toArray()));
        }
        if (IntStream.range(0, n).allMatch(i -> links.start()[i + 1] - links.start()[i] == 2)) {
            return Optional.of(new Even(IntStream.range(1, n)
                    .mapToDouble(k -> weight * LineModes.eigenvalue(2 * Math.min(k, n - k), n))
                    .toArray()));
        }
        int columns = links.start()[1] == 1 ? n : links.column()[1];
        if (n % columns != 0) {
            return Optional.empty();
        }
        SparseMatrix grid = Landscape.grid(n / columns, columns).links();
        return Arrays.equals(grid.start(), links.start()) && Arrays.equals(grid.column(), links.column())
                ? Optional.of(new Lattice(n / columns, columns, weight))
                : Optional.empty();
    }

    /** The modes of any connected landscape, by a dense eigensolver. */
    static Modes computed(SparseMatrix links) {
        int n = links.size();
        // This lifts the uniform mode above all others, so that it cannot mix with the slow mode of a weak link.
        double lift = 3 * links.norm() / n;
        Matrix laplacian = Matrix.from(n, n, (i, j) -> lift);
        links.forEach((i, j, weight) -> {
            laplacian.add(i, j, -weight);
            laplacian.add(i, i, weight);
        });
        double[] values = Lapack.symmetricModes(laplacian);
        return new Computed(
                Arrays.stream(values, 0, n - 1).map(value -> Math.max(0, value)).toArray(), laplacian);
    }

    /** A landscape that looks the same from every patch, so that all have an equal share of the modes of each eigenvalue. */
    record Even(double[] values) implements Modes {
        @Override
        public DoubleStream eigenvalues() {
            return Arrays.stream(values);
        }

        @Override
        public double[] atPatches(DoubleUnaryOperator ofEigenvalue) {
            double[] shares = new double[values.length + 1];
            Arrays.fill(shares, eigenvalues().map(ofEigenvalue).sum() / shares.length);
            return shares;
        }
    }

    /** A grid, whose modes are products of those of its two sides. A line has one row. */
    record Lattice(int rows, int columns, double weight) implements Modes {
        private double eigenvalue(int row, int column) {
            return weight * (LineModes.eigenvalue(row, rows) + LineModes.eigenvalue(column, columns));
        }

        @Override
        public DoubleStream eigenvalues() {
            return IntStream.range(1, rows * columns).mapToDouble(k -> eigenvalue(k / columns, k % columns));
        }

        @Override
        public double[] atPatches(DoubleUnaryOperator ofEigenvalue) {
            Matrix values = Matrix.from(
                    rows,
                    columns,
                    (row, column) -> row + column == 0 ? 0 : ofEigenvalue.applyAsDouble(eigenvalue(row, column)));
            return alongRows(alongRows(values).transposed()).transposed().data();
        }

        private static Matrix alongRows(Matrix values) {
            LineModes line = new LineModes(values.columns());
            return Matrix.of(
                    Arrays.stream(values.toArrays()).map(line::atPatches).toArray(double[][]::new));
        }
    }

    /** Modes with their shapes as the rows of a matrix. */
    record Computed(double[] values, Matrix shapes) implements Modes {
        @Override
        public DoubleStream eigenvalues() {
            return Arrays.stream(values);
        }

        @Override
        public double[] atPatches(DoubleUnaryOperator ofEigenvalue) {
            double[] sums = new double[shapes.columns()];
            for (int k = 0; k < values.length; k++) {
                double value = ofEigenvalue.applyAsDouble(values[k]);
                for (int patch = 0; patch < sums.length; patch++) {
                    sums[patch] += value * shapes.get(k, patch) * shapes.get(k, patch);
                }
            }
            return sums;
        }
    }

    /**
     * The modes of the pieces of a landscape. Each piece but one adds a mode of eigenvalue zero, which is level within every piece.
     *
     * @param members the patches of each piece
     */
    record Joined(int patches, List<int[]> members, List<Modes> pieces) implements Modes {
        @Override
        public DoubleStream eigenvalues() {
            return DoubleStream.concat(
                    Arrays.stream(new double[pieces.size() - 1]),
                    pieces.stream().flatMapToDouble(Modes::eigenvalues));
        }

        @Override
        public double[] atPatches(DoubleUnaryOperator ofEigenvalue) {
            double level = pieces.size() == 1 ? 0 : ofEigenvalue.applyAsDouble(0);
            double[] sums = new double[patches];
            for (int piece = 0; piece < pieces.size(); piece++) {
                int[] own = members.get(piece);
                double[] within = pieces.get(piece).atPatches(ofEigenvalue);
                for (int k = 0; k < own.length; k++) {
                    sums[own[k]] = within[k] + level * (1.0 / own.length - 1.0 / patches);
                }
            }
            return sums;
        }
    }
}
