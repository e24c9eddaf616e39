package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.trophsim.validation.internal.theory.PowerSpectra;

/**
 * How one frequency of the grid is measured: under a Gaussian window, in samples whose rate has been halved some times.
 *
 * @param row the frequency's place in the grid
 * @param hop the samples between the starts of windows, which is two standard deviations of one
 */
record SpectralWindow(int row, double frequency, double step, int halvings, long hop) {
    /** A window's standard deviation is at least this over the width of the narrowest feature at its frequency. */
    private static final double RESOLUTION = 4;

    /** Windows are lengthened, at most so many times, until they change no power by more than this share. */
    private static final double MOST_BLUR = 0.003;

    private static final int MOST_LENGTHENINGS = 3;

    /** Broad features need little time, so their windows are up to this factor longer, which blurs steep slopes less. */
    private static final double MOST_STRETCH = 10;

    /** The window's kernel is far narrower than any feature, so a few nodes integrate over it. */
    private static final GaussIntegrator KERNEL = new GaussIntegratorFactory().hermite(9);

    /** The windows for the frequencies of a grid that lie in a band. */
    static List<SpectralWindow> within(PowerSpectra.Grid grid, double low, double high, double step) {
        double[] frequencies = grid.frequencies();
        int[] rows = IntStream.range(0, frequencies.length)
                .filter(k -> frequencies[k] >= low && frequencies[k] <= high)
                .toArray();
        double narrowest = Arrays.stream(rows)
                .mapToDouble(k -> grid.width(frequencies[k]))
                .min()
                .orElseThrow();
        return Arrays.stream(rows)
                .mapToObj(k -> {
                    double omega = frequencies[k];
                    double width = grid.width(omega);
                    // The second bound keeps out a shift of the mean, which is a spike at frequency zero.
                    double deviation = Math.max(
                            RESOLUTION / width * Math.min(MOST_STRETCH, Math.sqrt(width / narrowest)),
                            RESOLUTION / omega);
                    int halvings = Math.max(0, Math.getExponent(Decimator.PASSBAND / (omega * step)));
                    return new SpectralWindow(
                            k, omega, step, halvings, (long) Math.ceil(2 * deviation / Math.scalb(step, halvings)));
                })
                .toList();
    }

    /** This window, or a longer one if it would blur the given spectra. The blur falls with the fourth power of the length. */
    SpectralWindow resolving(DoubleFunction<double[]> spectra) {
        double[] sharp = spectra.apply(frequency);
        SpectralWindow window = this;
        for (int attempt = 0; attempt < MOST_LENGTHENINGS; attempt++) {
            double[] blurred = window.blurred(spectra, sharp.length);
            double blur = IntStream.range(0, sharp.length)
                    .filter(i -> sharp[i] > 0)
                    .mapToDouble(i -> Math.abs(blurred[i] / sharp[i] - 1))
                    .max()
                    .orElse(0);
            if (blur <= MOST_BLUR) {
                break;
            }
            double factor = Math.min(2, 1.05 * Math.sqrt(Math.sqrt(blur / MOST_BLUR)));
            window = new SpectralWindow(row, frequency, step, halvings, (long) Math.ceil(factor * window.hop));
        }
        return window;
    }

    /** The time between samples. */
    double interval() {
        return Math.scalb(step, halvings);
    }

    /** The window's standard deviation in time. */
    double deviation() {
        return hop * interval() / 2;
    }

    /** The steps after which so many windows are complete. */
    double stepsFor(double windows) {
        return Math.scalb((windows + Periodogram.OVERLAP) * hop, halvings);
    }

    /** The share of the power at a frequency that passes all the halvings. */
    double gain(double omega) {
        double gain = 1;
        for (int level = 0; level < halvings; level++) {
            gain *= Decimator.gain(omega * Math.scalb(step, level));
        }
        return gain;
    }

    /** The mean of the estimate for series with the given spectra, which the window blurs over neighbouring frequencies. */
    double[] blurred(DoubleFunction<double[]> spectra, int populations) {
        double[] mean = new double[populations];
        for (int node = 0; node < KERNEL.getNumberOfPoints(); node++) {
            double offset = KERNEL.getPoint(node);
            double omega = frequency + offset / deviation();
            Periodogram.addMultiple(
                    mean,
                    KERNEL.getWeight(node)
                            * (1.5 - offset * offset)
                            / Math.sqrt(Math.PI)
                            * gain(omega)
                            / gain(frequency),
                    spectra.apply(omega));
        }
        return mean;
    }
}
