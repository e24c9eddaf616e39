package org.trophsim.integrators.internal.equations;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.TriangularFactors;
import org.trophsim.integrators.internal.sparse.Elimination;
import org.trophsim.integrators.internal.sparse.SparseLu;
import org.trophsim.integrators.system.JacobianEntries;

/** A linearisation within the pattern of the Jacobian. Room for the factors is taken only when they are first needed. */
final class SparseLinearisation extends Linearisation {
    private final Elimination elimination;
    private final SparseMatrix jacobian;
    private final JacobianEntries entries = this::add;
    private final int[] diagonal;
    private @Nullable SparseLu lu;

    /** Equations report their entries in much the same order each time, so where each went last time saves a search. */
    private int[] lastPlaces;

    private int reported;

    /** The pattern by columns, made when a component is first found dormant. */
    private @Nullable SparseMatrix transposed;

    SparseLinearisation(Equations equations, boolean nonNegative) {
        super(equations, nonNegative);
        elimination = equations.elimination();
        jacobian = elimination.pattern().fill(none -> {});
        lastPlaces = new int[jacobian.entries()];
        diagonal = IntStream.range(0, jacobian.size()).map(i -> placeOf(i, i)).toArray();
    }

    private int placeOf(int row, int column) {
        return elimination.pattern().placeOf(row, column);
    }

    @Override
    public void evaluate(double time, double[] x) {
        Arrays.fill(jacobian.value(), 0);
        reported = 0;
        equations.jacobian(time, x, entries);
    }

    private void add(int row, int column, double value) {
        if (reported == lastPlaces.length) {
            lastPlaces = Arrays.copyOf(lastPlaces, 2 * reported);
        }
        int place = lastPlaces[reported];
        if (jacobian.column()[place] != column || place < jacobian.start()[row] || place >= jacobian.start()[row + 1]) {
            place = placeOf(row, column);
            lastPlaces[reported] = place;
        }
        reported++;
        jacobian.value()[place] += value;
    }

    @Override
    void isolate(boolean[] marked) {
        if (transposed == null) {
            transposed = jacobian.map((i, j, value) -> 1).transposed();
        }
        Deque<Integer> woken = new ArrayDeque<>();
        for (int i = 0; i < marked.length; i++) {
            for (int k = jacobian.start()[i]; marked[i] && k < jacobian.start()[i + 1]; k++) {
                if (!marked[jacobian.column()[k]] && jacobian.value()[k] != 0) {
                    marked[i] = false;
                    woken.push(i);
                }
            }
        }
        while (!woken.isEmpty()) {
            int j = woken.pop();
            for (int k = transposed.start()[j]; k < transposed.start()[j + 1]; k++) {
                int i = transposed.column()[k];
                if (marked[i] && jacobian.get(i, j) != 0) {
                    marked[i] = false;
                    woken.push(i);
                }
            }
        }
        change((i, j, value) -> marked[i] || marked[j] ? 0 : value);
    }

    @Override
    public void hold(int component) {
        Arrays.fill(jacobian.value(), jacobian.start()[component], jacobian.start()[component + 1], 0);
    }

    @Override
    public void change(SparseMatrix.Change change) {
        for (int i = 0; i < diagonal.length; i++) {
            for (int k = jacobian.start()[i]; k < jacobian.start()[i + 1]; k++) {
                jacobian.value()[k] = change.of(i, jacobian.column()[k], jacobian.value()[k]);
            }
        }
    }

    @Override
    public double diagonal(int component) {
        return jacobian.value()[diagonal[component]];
    }

    @Override
    public double norm() {
        return jacobian.norm();
    }

    @Override
    public boolean factor(double shift, double scale) {
        if (lu == null) {
            lu = new SparseLu(elimination);
        }
        return lu.factor(shift, scale, jacobian.value());
    }

    @Override
    public void solve(double[] b) {
        Objects.requireNonNull(lu).solve(b);
    }

    @Override
    public TriangularFactors triangular() {
        return Objects.requireNonNull(lu).triangular();
    }
}
