package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The least, the greatest and the mean value of each component along a path. */
public final class Extent {
    private final double[] minimum;
    private final double[] maximum;
    private final double[] integral;
    private double duration;

    Extent(int size) {
        minimum = DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
                .limit(size)
                .toArray();
        maximum = DoubleStream.generate(() -> Double.NEGATIVE_INFINITY)
                .limit(size)
                .toArray();
        integral = new double[size];
    }

    /** Takes in a state that stands for a span of time. */
    void see(double[] x, double span) {
        for (int i = 0; i < minimum.length; i++) {
            minimum[i] = Math.min(minimum[i], x[i]);
            maximum[i] = Math.max(maximum[i], x[i]);
            integral[i] += span * x[i];
        }
        duration += span;
    }

    void include(Extent other) {
        see(other.minimum, 0);
        see(other.maximum, 0);
        see(other.mean(), other.duration);
    }

    public double[] minimum() {
        return minimum;
    }

    public double[] maximum() {
        return maximum;
    }

    public double[] mean() {
        return Arrays.stream(integral).map(sum -> sum / duration).toArray();
    }
}
