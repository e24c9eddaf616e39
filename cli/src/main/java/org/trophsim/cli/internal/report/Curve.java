package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A quantity at each value of a swept key, with the half-widths of its bars. What is unknown is NaN. */
final class Curve {
    final String name;
    final double[] y;
    final double[] error;

    /** What it is a curve of and where, which decide its colour and its dashes. */
    final String subject;

    final String place;

    Curve(String name, double[] y, double[] error) {
        this(name, y, error, name, "");
    }

    private Curve(String name, double[] y, double[] error, String subject, String place) {
        this.name = name;
        this.y = y;
        this.error = error;
        this.subject = subject;
        this.place = place;
    }

    Curve of(String species, String patch) {
        return new Curve(name, y, error, species, patch);
    }

    Curve withErrorsTimes(double factor) {
        return new Curve(name, y, Arrays.stream(error).map(se -> factor * se).toArray(), subject, place);
    }

    DoubleStream values() {
        return Arrays.stream(y).filter(Double::isFinite);
    }

    /** The values and the ends of their bars. */
    DoubleStream reach() {
        return IntStream.range(0, y.length)
                .mapToObj(k -> DoubleStream.of(y[k], y[k] - error[k], y[k] + error[k]))
                .flatMapToDouble(ends -> ends)
                .filter(Double::isFinite);
    }

    boolean hasBars() {
        return Arrays.stream(error).anyMatch(half -> half > 0);
    }
}
