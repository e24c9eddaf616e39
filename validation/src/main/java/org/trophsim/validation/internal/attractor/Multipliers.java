package org.trophsim.validation.internal.attractor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Vectors;

/**
 * The Floquet multipliers of a cycle: the eigenvalues of the map that takes a small disturbance once round it.
 *
 * @param along the factor for a shift along a free cycle, which is one but for the error; empty under seasons
 * @param others the rest, the largest modulus first. In a large system, only the leading ones that could be told exactly
 */
public record Multipliers(OptionalDouble along, List<Complex> others) {
    /** The map is known on at most so many directions, each of which takes one turn round the cycle. */
    private static final int MOST_DIRECTIONS = 60;

    /** An image that leaves the directions so far by less than this adds no new one. */
    private static final double NOTHING_NEW = 1e-6;

    /** Parts below this are lost in the error of the integration, and are given as zero. */
    public static final double RESOLUTION = 1e-7;

    /**
     * Finds them by Arnoldi's method, in the directions across the cycle.
     *
     * @param velocity the direction of a free cycle at its first point
     * @param known the residual above which a multiplier is not known
     */
    public static Multipliers of(
            UnaryOperator<double[]> onceRound, int size, Optional<double[]> velocity, double known) {
        List<double[]> basis = new ArrayList<>();
        OptionalDouble along = OptionalDouble.empty();
        if (velocity.isPresent()) {
            double[] direction = velocity.get().clone();
            Vectors.normalise(direction);
            basis.add(direction);
            along = OptionalDouble.of(Vectors.dot(onceRound.apply(direction), direction, 0, size));
        }
        int first = basis.size();
        int count = Math.min(MOST_DIRECTIONS, size - first);
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> images = new ArrayList<>();
        double[] next = new double[size];
        for (int k = 0; k < count; k++) {
            // Where the directions so far lead nowhere new, a random one goes on. That also finds repeated multipliers.
            if (orthogonalised(next, basis) < NOTHING_NEW) {
                next = random.doubles(size, -1, 1).toArray();
                orthogonalised(next, basis);
            }
            basis.add(next);
            images.add(onceRound.apply(next));
            next = images.get(k).clone();
        }
        return new Multipliers(along, count == 0 ? List.of() : eigenvalues(basis, first, images, known));
    }

    /** Makes a vector square to the basis and of length one, and returns the length that was left. */
    private static double orthogonalised(double[] v, List<double[]> basis) {
        for (int pass = 0; pass < 2; pass++) {
            basis.forEach(direction -> Vectors.removeComponent(v, direction));
        }
        return Vectors.normalise(v);
    }

    /** This leaves in each image only what lies outside the basis. */
    private static List<Complex> eigenvalues(List<double[]> basis, int first, List<double[]> images, double known) {
        int count = images.size();
        Matrix within = Matrix.zeros(count, 2 * count);
        for (int j = 0; j < count; j++) {
            for (int i = 0; i < basis.size(); i++) {
                double part = Vectors.removeComponent(images.get(j), basis.get(i));
                if (i >= first) {
                    within.set(i - first, 2 * j, part);
                }
            }
        }
        Matrix vectors = Matrix.zeros(count, 2 * count);
        double[] values = Lapack.complexEigenvalues(within, vectors);
        IntFunction<Complex> value = k -> new Complex(resolved(values[2 * k]), resolved(values[2 * k + 1]));
        return IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(
                                k -> -Math.rint(value.apply(k).abs() / RESOLUTION * 100))
                        .thenComparingDouble(k -> -values[2 * k + 1]))
                .takeWhile(k ->
                        Math.hypot(residual(images, vectors.column(2 * k)), residual(images, vectors.column(2 * k + 1)))
                                < known)
                .map(value::apply)
                .toList();
    }

    private static double resolved(double part) {
        return Math.abs(part) < RESOLUTION ? 0 : part;
    }

    private static double residual(List<double[]> outside, double[] weights) {
        double[] sum = new double[outside.get(0).length];
        IntStream.range(0, weights.length).forEach(j -> Vectors.addMultiple(sum, weights[j], outside.get(j)));
        return Vectors.normalise(sum);
    }

    /** The modulus that decides whether the cycle attracts. */
    public double largest() {
        return others.isEmpty() ? 0 : others.get(0).abs();
    }

    /** All of them as rows of a real and an imaginary part, the shift along the cycle first. */
    public Matrix asRows() {
        List<Complex> all = Stream.concat(along.stream().mapToObj(Complex::new), others.stream())
                .toList();
        return Matrix.from(
                all.size(),
                2,
                (k, part) -> part == 0 ? all.get(k).getReal() : all.get(k).getImaginary());
    }
}
