package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;

/**
 * The predicted power spectra, on a grid that covers every timescale and resolves every resonance. They are angular and two-sided:
 * the variance is the integral over all frequencies, over 2 pi.
 *
 * @param grid empty without noise or stability, and where the spectra would take too long
 * @param leftOut sentences on what is left out, and why
 */
public record PowerSpectra(Optional<Grid> grid, List<String> leftOut) {
    public static final Dataset.Numeric FREQUENCY = Dataset.reals("theory/frequency", Axis.UNNAMED);
    public static final Dataset.Numeric SPECTRUM = Dataset.reals("theory/spectrum", Axis.UNNAMED, Axis.POPULATION);

    /** Neighbouring frequencies are this share of their distance to the nearest pole apart, or of themselves if that is less. */
    private static final double SPACING = 0.2;

    /** The grid reaches this factor beyond the slowest and the fastest rate. */
    private static final double REACH = 30;

    private static final int MOST_FREQUENCIES = 4_000;

    /** So many multiply-adds take about a second. */
    private static final double MOST_OPERATIONS = 3e9;

    /** Past this size even the sparsest model takes more than that. */
    private static final int MOST_POPULATIONS = 1_000;

    /** The trapezoid rule on the grid is good to about 1%, so an integral that misses the variance by this share shows a fault. */
    private static final double INTEGRAL_TOLERANCE = 0.03;

    /**
     * The spectra where they were computed.
     *
     * @param poles the eigenvalues of the Jacobian, and a decaying mode for each coloured source
     * @param values a row for each frequency, and a column for each population
     */
    public record Grid(SpectralDensity density, Spectrum poles, double[] frequencies, Matrix values) {
        /** The distance from a frequency to the nearest pole, which is the width of the narrowest peak or bend there. */
        public double width(double frequency) {
            return distance(poles, frequency);
        }
    }

    public static PowerSpectra of(LinearTheory linear) {
        if (linear.scenario().noise().isEmpty() || !linear.stability().stable()) {
            return new PowerSpectra(Optional.empty(), List.of());
        }
        return linear instanceof Theory theory && theory.equilibrium().length <= MOST_POPULATIONS
                ? solve(theory, Objects.requireNonNull(theory.covariance()).diagonal())
                : tooLarge();
    }

    private static PowerSpectra without(String reason) {
        return new PowerSpectra(Optional.empty(), List.of("The power spectra are left out, since " + reason));
    }

    private static PowerSpectra tooLarge() {
        return without(
                "they would take too long for so many linked populations. The same model on fewer patches has them.");
    }

    private static PowerSpectra solve(Theory theory, double[] variance) {
        Spectrum poles =
                theory.spectrum().withDecaying(theory.scenario().noise().colourRates());
        double[] frequencies = DoubleStream.iterate(
                        poles.slowest() / REACH,
                        omega -> omega <= (1 + SPACING) * REACH * poles.fastest(),
                        omega -> omega + SPACING * Math.min(omega, distance(poles, omega)))
                .limit(MOST_FREQUENCIES + 1)
                .toArray();
        if (frequencies.length > MOST_FREQUENCIES) {
            return without(
                    "their resonances are too many or too sharp for " + MOST_FREQUENCIES + " frequencies to resolve.");
        }
        SpectralDensity density = new SpectralDensity(theory, variance);
        if (frequencies.length * density.operationsAt(frequencies[frequencies.length / 2]) > MOST_OPERATIONS) {
            return tooLarge();
        }
        Matrix values =
                Matrix.of(Arrays.stream(frequencies).mapToObj(density::at).toArray(double[][]::new));
        List<String> lost = new ArrayList<>();
        for (int i = 0; i < variance.length; i++) {
            if (!(Math.abs(integral(frequencies, values.column(i)) - variance[i])
                    <= INTEGRAL_TOLERANCE * variance[i])) {
                lost.add(theory.scenario().labels().describe(i));
                for (int k = 0; k < frequencies.length; k++) {
                    values.set(k, i, Double.NaN);
                }
            }
        }
        return new PowerSpectra(
                Optional.of(new Grid(density, poles, frequencies, values)),
                lost.isEmpty()
                        ? List.of()
                        : List.of(
                                "The power spectrum of " + Words.list(lost)
                                        + " is left undefined, since its integral could not be matched with a variance. Rounding is the likely cause."));
    }

    private static double distance(Spectrum poles, double frequency) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < poles.size(); i++) {
            double offset = frequency - poles.imaginary()[i];
            least = Math.min(least, poles.real()[i] * poles.real()[i] + offset * offset);
        }
        return Math.sqrt(least);
    }

    /** The variance, taking the spectrum as level below the grid and as falling with the inverse square above it. */
    private static double integral(double[] frequencies, double[] power) {
        int last = frequencies.length - 1;
        double sum = frequencies[0] * power[0] + frequencies[last] * power[last];
        for (int k = 0; k < last; k++) {
            sum += (frequencies[k + 1] - frequencies[k]) * (power[k] + power[k + 1]) / 2;
        }
        return sum / Math.PI;
    }

    void store(ResultLayout layout) {
        grid.ifPresent(known -> layout.put(FREQUENCY, known.frequencies).put(SPECTRUM, known.values));
    }
}
