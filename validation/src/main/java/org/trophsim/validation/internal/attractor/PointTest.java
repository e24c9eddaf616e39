package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.simulator.internal.community.Newton;

/** Tests whether a path has come to an equilibrium. */
final class PointTest {
    /** The path must be this close. A stable equilibrium that is merely nearby may have a basin that the path is not in. */
    private static final double CLOSE = 1e-6;

    /** Rates below this share of their terms are rounding error. */
    static final double AT_REST = 1e-13;

    private PointTest() {}

    /** The sizes say how large each signed variable has been. */
    static Arrival of(LastingSystem system, int species, double[] x, double[] sizes) {
        Equations equations = system.equations();
        Coordinates coordinates = new Coordinates(system, x, sizes);
        Optional<double[]> root = Newton.amongThePresent(
                        equations, Linearisation.of(equations, false), system.inflow(), x)
                .filter(found -> coordinates.distance(found, x) <= CLOSE);
        if (root.isEmpty() && !isAtRest(system, x)) {
            return new Arrival.NotYet();
        }
        double[] point = root.orElse(x);
        double[] rate = system.rates(0, point);
        if (IntStream.range(0, x.length).anyMatch(i -> system.isAbsent(point, i) && rate[i] > 0)) {
            return new Arrival.NotYet();
        }
        LeadingRate leading = leadingAt(system, coordinates, point);
        if (Double.isNaN(leading.value())) {
            return new Arrival.Hopeless(new Attractor.Undecided(
                    "The model comes to rest, but it could not be told whether that equilibrium is stable."));
        }
        if (leading.value() > leading.resolution()) {
            return new Arrival.Balanced("equilibrium");
        }
        // Along a line of equilibria, as where a total is conserved, Newton's method has no single root to find.
        boolean neutral = leading.value() >= -leading.resolution();
        if (neutral ? !isAtRest(system, x) : root.isEmpty()) {
            return new Arrival.NotYet();
        }
        if (!neutral && isDegenerate(system, coordinates, point, leading.value())) {
            return new Arrival.Hopeless(new Attractor.Undecided(
                    "The model creeps towards an equilibrium that has an eigenvalue of zero, or one too near zero to tell, as at a fold."
                            + " It may attract from one side only, and linear theory does not hold there."));
        }
        double[] state = neutral ? x : point;
        return new Arrival.Arrived(new Attractor.Point(
                system,
                state,
                Invasion.atPoint(system, species, state),
                neutral
                        ? "The model comes to rest at an equilibrium that is neutral: it does not return from every disturbance, so another start may end elsewhere."
                        : "The model settles at an equilibrium."));
    }

    private static LeadingRate leadingAt(LastingSystem system, Coordinates coordinates, double[] x) {
        int[] present = IntStream.range(0, coordinates.size())
                .map(coordinates::component)
                .toArray();
        return LeadingRate.among(
                system.equations().sparseJacobian(0, x), present, Coordinates.placesOf(present, x.length));
    }

    /**
     * At a double root, rounding leaves Newton's method a little to one side, where the eigenvalue is tiny and not zero. That shows in
     * how much the eigenvalue changes along the slowest mode, within the distance that counts as close.
     */
    private static boolean isDegenerate(LastingSystem system, Coordinates coordinates, double[] point, double leading) {
        if (coordinates.size() == 0) {
            return false;
        }
        Linearisation linear = Linearisation.of(system.equations(), false);
        linear.evaluate(0, point);
        linear.change(
                (i, j, slope) -> coordinates.placeOf(i) >= 0 && coordinates.placeOf(j) >= 0 ? slope : i == j ? 1 : 0);
        if (!linear.factor(0, 1)) {
            return true;
        }
        SplittableRandom random = new SplittableRandom(1);
        double[] slowest = Arrays.stream(system.equations().units(point))
                .map(unit -> unit * random.nextDouble(0.5, 1))
                .toArray();
        for (int pass = 0; pass < 2; pass++) {
            linear.solve(slowest);
            Vectors.normalise(slowest);
        }
        double[] direction = coordinates.velocity(point, slowest);
        double largest = Arrays.stream(direction).map(Math::abs).max().orElseThrow();
        return Math.abs(leadingAt(system, coordinates, coordinates.moved(point, CLOSE / largest, direction))
                                .value()
                        - leading)
                > -leading / 2;
    }

    private static boolean isAtRest(LastingSystem system, double[] x) {
        return unrest(system, x) <= AT_REST;
    }

    /** The largest rate, as a share of the terms that make it up. A harvest may hold a population at zero. */
    static double unrest(LastingSystem system, double[] x) {
        double[] rate = system.rates(0, x);
        double[] units = system.equations().units(x);
        double[] terms = new double[x.length];
        system.equations().jacobian(0, x, (i, j, slope) -> terms[i] += Math.abs(slope * units[j]));
        return IntStream.range(0, x.length)
                .filter(i -> system.isAbsent(x, i) ? !(rate[i] <= 0) : rate[i] != 0)
                .mapToDouble(i -> Math.abs(rate[i]) / terms[i])
                .reduce(0, Math::max);
    }
}
