package org.trophsim.integrators.internal.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A dense matrix, stored by rows. */
public record Matrix(int rows, int columns, double[] data) {
    public static Matrix zeros(int rows, int columns) {
        return new Matrix(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    public static Matrix zeros(int size) {
        return zeros(size, size);
    }

    public static Matrix of(double[]... values) {
        return from(values.length, values[0].length, (i, j) -> values[i][j]);
    }

    /** The value of each entry of a new matrix. */
    public interface Formula {
        double at(int row, int column);
    }

    public static Matrix from(int rows, int columns, Formula formula) {
        Matrix result = zeros(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.set(i, j, formula.at(i, j));
            }
        }
        return result;
    }

    public double get(int row, int column) {
        return data[row * columns + column];
    }

    public void set(int row, int column, double value) {
        data[row * columns + column] = value;
    }

    public void add(int row, int column, double value) {
        data[row * columns + column] += value;
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    public double[] column(int column) {
        return IntStream.range(0, rows).mapToDouble(i -> get(i, column)).toArray();
    }

    public double[] diagonal() {
        return IntStream.range(0, rows).mapToDouble(i -> get(i, i)).toArray();
    }

    public double[][] toArrays() {
        return IntStream.range(0, rows).mapToObj(this::row).toArray(double[][]::new);
    }

    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
    }

    public Matrix transposed() {
        Matrix result = zeros(columns, rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[j * rows + i] = data[i * columns + j];
            }
        }
        return result;
    }

    public Matrix scaled(double factor) {
        return from(rows, columns, (i, j) -> factor * get(i, j));
    }

    /** The product. A small one is done here, since that is over before OpenBLAS would have loaded. */
    public Matrix times(Matrix other) {
        if (rows > Spectrum.SMALL) {
            return Lapack.multiply(this, other);
        }
        Matrix product = zeros(rows, other.columns);
        for (int i = 0; i < rows; i++) {
            for (int k = 0; k < columns; k++) {
                double factor = get(i, k);
                for (int j = 0; j < other.columns; j++) {
                    product.data[i * other.columns + j] += factor * other.data[k * other.columns + j];
                }
            }
        }
        return product;
    }

    /** This matrix plus a multiple of another. */
    public Matrix plus(double factor, Matrix other) {
        double[] sum = new double[data.length];
        for (int k = 0; k < sum.length; k++) {
            sum[k] = data[k] + factor * other.data[k];
        }
        return new Matrix(rows, columns, sum);
    }

    public Matrix block(int row, int column, int height, int width) {
        return from(height, width, (i, j) -> get(row + i, column + j));
    }

    /** The square matrix of the given rows and the same columns. */
    public Matrix select(int[] indices) {
        return from(indices.length, indices.length, (i, j) -> get(indices[i], indices[j]));
    }

    public void setBlock(int row, int column, Matrix block) {
        for (int i = 0; i < block.rows; i++) {
            System.arraycopy(block.data, i * block.columns, data, (row + i) * columns + column, block.columns);
        }
    }

    /** The largest sum of magnitudes along a row, which bounds the spectral radius. */
    public double norm() {
        double norm = 0;
        for (int i = 0; i < rows; i++) {
            double sum = 0;
            for (int j = 0; j < columns; j++) {
                sum += Math.abs(get(i, j));
            }
            norm = Math.max(norm, sum);
        }
        return norm;
    }
}
