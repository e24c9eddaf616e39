package org.trophsim.validation.internal.bifurcation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.validation.internal.attractor.Invasion;
import org.trophsim.validation.internal.attractor.LastingSystem;
import org.trophsim.validation.internal.attractor.Rate;

/**
 * An equilibrium at one value of the swept key.
 *
 * @param residents the eigenvalues among the populations that are present
 * @param resolution the size below which a rate cannot be told from zero
 */
record SteadyState(double value, double[] biomass, Spectrum residents, Invasion invasion, double resolution) {
    private static final double ROUNDING = 1e-13;

    /** Empty if the Jacobian among the residents is not finite. */
    static Optional<SteadyState> of(double value, LastingSystem system, int species, double[] x) {
        int[] present =
                IntStream.range(0, x.length).filter(i -> !system.isAbsent(x, i)).toArray();
        Matrix jacobian = system.equations().denseJacobian(0, x).select(present);
        if (!Arrays.stream(jacobian.data()).allMatch(Double::isFinite)) {
            return Optional.empty();
        }
        Spectrum residents =
                present.length == 0 ? new Spectrum(new double[0], new double[0]) : Lapack.eigenvalues(jacobian);
        return Optional.of(new SteadyState(
                value, x, residents, Invasion.atPoint(system, species, x), ROUNDING * residents.fastest()));
    }

    double residentGrowth() {
        return residents.size() == 0 ? Double.NEGATIVE_INFINITY : residents.real()[0];
    }

    /** The rate of the fastest disturbance, whether of the residents or by an invader. */
    double growth() {
        return invasion.rates().stream().mapToDouble(Rate::value).reduce(residentGrowth(), Math::max);
    }

    boolean stable() {
        return growth() < -resolution;
    }

    boolean unstable() {
        return growth() > resolution;
    }

    String stability() {
        return stable() ? "stable" : unstable() ? "unstable" : "neutral";
    }

    /** The absent populations that would grow while rare. */
    int[] invaders() {
        return IntStream.range(0, invasion.groups().size())
                .filter(g -> invasion.rates().get(g).value() > resolution)
                .flatMap(g -> Arrays.stream(invasion.groups().get(g)))
                .toArray();
    }

    /** The logarithm of the size of the residents' determinant, which vanishes with any of their eigenvalues. */
    double logDeterminant() {
        return IntStream.range(0, residents.size())
                .mapToDouble(k -> StrictMath.log(residents.modulus(k)))
                .sum();
    }

    long growingModes() {
        return Arrays.stream(residents.real()).filter(rate -> rate > 0).count();
    }

    /** The state on the straight line to another equilibrium, at a value between them. */
    double[] towards(SteadyState other, double at) {
        double share = (at - value) / (other.value - value);
        return IntStream.range(0, biomass.length)
                .mapToDouble(i -> biomass[i] + share * (other.biomass[i] - biomass[i]))
                .toArray();
    }
}
