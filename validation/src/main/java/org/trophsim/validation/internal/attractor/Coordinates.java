package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Vectors;

/**
 * The populations that are present, as logarithms, so that errors and distances are relative however rare one gets. A signed
 * variable is measured against a size of its own.
 */
public final class Coordinates {
    private final int[] present;

    /** For each component, its place among those present, or -1. */
    private final int[] place;

    /** For each place, zero for a logarithm, and otherwise the size of the signed variable. */
    private final double[] scale;

    /** The sizes say how large each signed variable gets. */
    public Coordinates(LastingSystem system, double[] x, double[] sizes) {
        int[] members =
                IntStream.range(0, x.length).filter(i -> !system.isAbsent(x, i)).toArray();
        present = members;
        place = placesOf(members, x.length);
        scale = Arrays.stream(members)
                .mapToDouble(i -> !system.equations().signed(i) ? 0 : sizes[i] > 0 ? sizes[i] : 1)
                .toArray();
    }

    /** For each index below the size, where it is among the members, or -1. */
    static int[] placesOf(int[] members, int size) {
        int[] places = new int[size];
        Arrays.fill(places, -1);
        IntStream.range(0, members.length).forEach(k -> places[members[k]] = k);
        return places;
    }

    public int size() {
        return present.length;
    }

    int component(int k) {
        return present[k];
    }

    int placeOf(int component) {
        return place[component];
    }

    boolean isLogarithm(int k) {
        return scale[k] == 0;
    }

    /** By how much the state changes for a small change of a coordinate. */
    double unit(int k, double[] x) {
        return isLogarithm(k) ? x[present[k]] : scale[k];
    }

    public double[] of(double[] x) {
        return IntStream.range(0, size())
                .mapToDouble(k -> isLogarithm(k) ? StrictMath.log(x[present[k]]) : x[present[k]] / scale[k])
                .toArray();
    }

    /** Writes the populations that are present, from the first entries of y. */
    public void toState(double[] y, double[] x) {
        for (int k = 0; k < present.length; k++) {
            x[present[k]] = isLogarithm(k) ? StrictMath.exp(y[k]) : scale[k] * y[k];
        }
    }

    /** The state that lies a multiple of a direction away from another. */
    public double[] moved(double[] x, double distance, double[] direction) {
        double[] y = of(x);
        Vectors.addMultiple(y, distance, direction);
        double[] moved = new double[x.length];
        toState(y, moved);
        return moved;
    }

    /** How fast the coordinates change. */
    public double[] velocity(double[] x, double[] rate) {
        return IntStream.range(0, size())
                .mapToDouble(k -> rate[present[k]] / unit(k, x))
                .toArray();
    }

    /** The largest relative difference between two states, which is at most one for a population. */
    double distance(double[] a, double[] b) {
        double distance = 0;
        for (int k = 0; k < present.length; k++) {
            distance = Math.max(distance, Math.abs(a[present[k]] - b[present[k]]) / Math.max(unit(k, a), unit(k, b)));
        }
        return distance;
    }
}
