package org.trophsim.validation.internal.check;

import java.util.stream.DoubleStream;

/** The mean of independent values, and its standard error. */
public final class MeanEstimate {
    private long count;
    private double mean;
    private double squares;

    public static MeanEstimate of(DoubleStream values) {
        MeanEstimate tally = new MeanEstimate();
        values.forEachOrdered(tally::add);
        return tally;
    }

    public void add(double value) {
        double surprise = value - mean;
        mean += surprise / ++count;
        squares += surprise * (value - mean);
    }

    public long count() {
        return count;
    }

    public double mean() {
        return count == 0 ? Double.NaN : mean;
    }

    public double standardError() {
        return count < 2 ? Double.NaN : Math.sqrt(squares / (count - 1) / count);
    }
}
