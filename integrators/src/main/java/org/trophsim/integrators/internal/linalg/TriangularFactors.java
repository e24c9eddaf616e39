package org.trophsim.integrators.internal.linalg;

/**
 * The factors L D U of a matrix, as a recipe for solving with it. Put b[source[i]] in place i. Add each row of {@code lower} times
 * the result, in the given order. Multiply by the inverse diagonal. Then add the rows of {@code upper} in the reverse order.
 *
 * @param lower minus L, off the diagonal. The entries of a row need not be sorted
 * @param upper minus U, in the same way
 */
public record TriangularFactors(
        int[] source, int[] order, SparseMatrix lower, double[] inverseDiagonal, SparseMatrix upper) {}
