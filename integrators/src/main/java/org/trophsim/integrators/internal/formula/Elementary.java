package org.trophsim.integrators.internal.formula;

import org.trophsim.integrators.internal.lanes.BoxMuller;
import org.trophsim.integrators.internal.lanes.Exp;
import org.trophsim.integrators.internal.linalg.Fma;

/**
 * The exponential, logarithm and power of values that differ between replicates, in operations that IEEE 754 specifies bit
 * for bit. This class is the definition, and {@link VectorLoops} repeats it operation for operation. The first two are good
 * to a few units in the last place. Arguments beyond the usual range go to the library.
 */
public final class Elementary {
    private Elementary() {}

    static double exp(double x) {
        return Math.abs(x) <= Exp.LARGEST ? Exp.of(x) : StrictMath.exp(x);
    }

    /** Writes x as 2^k m with m near one, and sums the series of ln m in (m - 1)/(m + 1). */
    public static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return StrictMath.log(x);
        }
        long shifted = Double.doubleToRawLongBits(x) + (BoxMuller.ONE - BoxMuller.ROOT_HALF);
        double k = Double.longBitsToDouble((shifted >>> 52) | BoxMuller.INTEGER) - BoxMuller.EXPONENT_BIAS;
        double m = Double.longBitsToDouble((shifted & BoxMuller.FRACTION) + BoxMuller.ROOT_HALF);
        double s = (m - 1) / (m + 1);
        double q = s * s;
        double high = Fma.of(Fma.of(Fma.of(q, BoxMuller.L7, BoxMuller.L6), q, BoxMuller.L5), q, BoxMuller.L4);
        double series = Fma.of(
                Fma.of(Fma.of(Fma.of(high, q, BoxMuller.L3), q, BoxMuller.L2), q, BoxMuller.L1), q, BoxMuller.L0);
        return k * BoxMuller.LN2 - s * series;
    }

    /** Its relative error is that of the logarithm times the size of y ln x, so below 1e-13 wherever the result is in range. */
    static double power(double x, double y) {
        if (x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE) {
            return exp(y * log(x));
        }
        // Absent populations are common, and the library is slow.
        return x == 0 && y > 0 ? 0 : StrictMath.pow(x, y);
    }
}
