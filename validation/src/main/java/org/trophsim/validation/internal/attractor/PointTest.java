package org.trophsim.validation.internal.attractor;

import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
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
        int[] present = IntStream.range(0, coordinates.size())
                .map(coordinates::component)
                .toArray();
        LeadingRate leading =
                LeadingRate.among(equations.sparseJacobian(0, point), present, Coordinates.placesOf(present, x.length));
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
        double[] state = neutral ? x : point;
        return new Arrival.Arrived(new Attractor.Point(
                system,
                state,
                Invasion.atPoint(system, species, state),
                neutral
                        ? "The model comes to rest at an equilibrium that is neutral: it does not return from every disturbance, so another start may end elsewhere."
                        : "The model settles at an equilibrium."));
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
