package org.trophsim.integrators.internal.linalg;

/** Sums over long vectors, in an order that is the same on every processor. */
public final class Vectors {
    private Vectors() {}

    /** Four partial sums hide the latency of addition. */
    public static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int j = from;
        for (; j + 3 < to; j += 4) {
            s0 += a[j] * b[j];
            s1 += a[j + 1] * b[j + 1];
            s2 += a[j + 2] * b[j + 2];
            s3 += a[j + 3] * b[j + 3];
        }
        for (; j < to; j++) {
            s0 += a[j] * b[j];
        }
        return (s0 + s1) + (s2 + s3);
    }

    public static void addMultiple(double[] sum, double factor, double[] terms) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * terms[i];
        }
    }

    /** Takes from v its part along a direction of length one, and returns that part. */
    public static double removeComponent(double[] v, double[] direction) {
        double component = dot(v, direction, 0, v.length);
        addMultiple(v, -component, direction);
        return component;
    }

    /** Scales a vector to length one, and returns the length that it had. */
    public static double normalise(double[] v) {
        double length = Math.sqrt(dot(v, v, 0, v.length));
        for (int i = 0; i < v.length && length > 0; i++) {
            v[i] /= length;
        }
        return length;
    }
}
