package org.trophsim.integrators.internal.equations;

import java.util.Arrays;
import org.trophsim.integrators.internal.linalg.Lu;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.TriangularFactors;
import org.trophsim.integrators.system.JacobianEntries;

/** A linearisation in dense matrices. */
public final class DenseLinearisation extends Linearisation {
    private final Matrix jacobian;
    private final JacobianEntries entries;
    private final Lu lu;

    public DenseLinearisation(Equations equations, boolean nonNegative) {
        super(equations, nonNegative);
        jacobian = Matrix.zeros(equations.dimension());
        entries = jacobian::add;
        lu = new Lu(equations.dimension());
    }

    public Matrix jacobian() {
        return jacobian;
    }

    @Override
    public void evaluate(double time, double[] x) {
        Arrays.fill(jacobian.data(), 0);
        equations.jacobian(time, x, entries);
    }

    @Override
    void isolate(boolean[] marked) {
        int n = marked.length;
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n && marked[i]; j++) {
                    if (!marked[j] && jacobian.get(i, j) != 0) {
                        marked[i] = false;
                        changed = true;
                    }
                }
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n && marked[i]; j++) {
                jacobian.set(i, j, 0);
                jacobian.set(j, i, 0);
            }
        }
    }

    @Override
    public void hold(int component) {
        for (int j = 0; j < jacobian.columns(); j++) {
            jacobian.set(component, j, 0);
        }
    }

    @Override
    public void change(SparseMatrix.Change change) {
        for (int i = 0; i < jacobian.rows(); i++) {
            for (int j = 0; j < jacobian.columns(); j++) {
                jacobian.set(i, j, change.of(i, j, jacobian.get(i, j)));
            }
        }
    }

    @Override
    public double diagonal(int component) {
        return jacobian.get(component, component);
    }

    @Override
    public double norm() {
        return jacobian.norm();
    }

    @Override
    public boolean factor(double shift, double scale) {
        return lu.factor(shift, scale, jacobian);
    }

    @Override
    public void solve(double[] b) {
        lu.solve(b);
    }

    @Override
    public TriangularFactors triangular() {
        return lu.triangular();
    }
}
