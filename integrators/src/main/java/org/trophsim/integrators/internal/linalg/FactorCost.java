package org.trophsim.integrators.internal.linalg;

/**
 * What it takes to factor a matrix.
 *
 * @param operations the multiply-adds of one factorisation
 * @param entries the entries of the factors, and so the multiply-adds of one solve
 * @param bytes the memory of the factors, with the room to make them in
 */
public record FactorCost(double operations, double entries, double bytes) {
    /** A factorisation's multiply-adds run in dense loops, about this many times as fast as those of a drift or a solve. */
    private static final double DENSE_SPEED = 4;

    /** Besides, it clears, adds and copies each entry a few times. */
    private static final double PASSES = 6;

    public static FactorCost dense(int size) {
        double entries = (double) size * size;
        return new FactorCost(entries * size / 3, entries, 16 * entries);
    }

    /** The time of a factorisation, in the multiply-adds of a drift that would take as long. */
    public double effort() {
        return operations / DENSE_SPEED + PASSES * entries;
    }
}
