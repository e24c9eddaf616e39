package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.validation.internal.check.Estimate;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.SpectrumCheck;
import org.trophsim.validation.internal.theory.PowerSpectra;

/** The predicted power spectra, with the simulated ones on top. */
final class SpectrumSections {
    private static final int MOST_POPULATIONS = 8;

    /** A line ends where it has fallen to this share of its highest power, since its far tail would flatten everything else. */
    private static final double LOWEST_SHARE = 1e-6;

    private SpectrumSections() {}

    /** Keeps every frequency at which the population's power is large, or was simulated, and all those below. */
    private static double[] withoutFarTail(double[] power, ResultFile file, int population) {
        double floor = LOWEST_SHARE * Arrays.stream(power).max().orElse(0);
        double[] observed = file.has(SpectrumCheck.SPECTRUM)
                ? file.matrix(SpectrumCheck.SPECTRUM).column(population)
                : new double[power.length];
        for (int k = power.length - 1; power[k] < floor && !(observed[k] > 0); k--) {
            power[k] = Double.NaN;
        }
        return power;
    }

    static void add(Page page, ResultFile file, List<String> names) {
        if (!file.has(PowerSpectra.SPECTRUM)) {
            return;
        }
        double[] frequencies = file.numbers(PowerSpectra.FREQUENCY);
        Matrix predicted = file.matrix(PowerSpectra.SPECTRUM);
        int[] fluctuating = IntStream.range(0, names.size())
                .filter(i -> predicted.get(0, i) > 0)
                .toArray();
        if (fluctuating.length == 0) {
            return;
        }
        int[] shown = Arrays.copyOf(fluctuating, Math.min(fluctuating.length, MOST_POPULATIONS));
        // The plotting library rounds the ticks of a log axis to ten decimals, so power is given in a unit that keeps
        // them above that.
        int decade = (int) Math.floor(Math.log10(Arrays.stream(shown)
                .mapToObj(i -> withoutFarTail(predicted.column(i), file, i))
                .flatMapToDouble(Arrays::stream)
                .filter(power -> power > 0)
                .min()
                .orElse(1)));
        DoubleUnaryOperator inUnits = power -> power / Math.pow(10, decade);
        UnaryOperator<double[]> plotted =
                powers -> Arrays.stream(powers).map(inUnits).toArray();
        Chart spectra = Chart.xy("Power spectra", "Angular frequency", "Power, in units of 1e" + decade)
                .set("logX", true)
                .set("logY", true);
        for (int i : shown) {
            spectra.line(names.get(i), frequencies, plotted.apply(withoutFarTail(predicted.column(i), file, i)));
        }
        List<Chart> charts = new ArrayList<>(List.of(spectra));
        String text =
                "Lines are the linear theory. Spectra are two-sided: the variance is the integral over all frequencies, over 2π.";
        if (file.has(SpectrumCheck.SPECTRUM)) {
            Matrix observed = file.matrix(SpectrumCheck.SPECTRUM);
            Matrix bars = file.matrix(SpectrumCheck.SPECTRUM_SE).scaled(Estimate.quantile95());
            Matrix expected = file.matrix(SpectrumCheck.EXPECTED);
            double tolerance = file.number(Outcome.TOLERANCE);
            Chart errors = Chart.xy(
                            "Errors, between the limits of the tolerance",
                            "Angular frequency",
                            "Simulated / expected − 1")
                    .set("logX", true)
                    .set("guides", new double[] {-tolerance, tolerance});
            for (int i : shown) {
                double[] power = observed.column(i);
                double[] bar = bars.column(i);
                double[] mean = expected.column(i);
                spectra.dots(names.get(i), frequencies, plotted.apply(power), plotted.apply(bar));
                errors.dots(
                        names.get(i),
                        frequencies,
                        IntStream.range(0, mean.length)
                                .mapToDouble(k -> power[k] / mean[k] - 1)
                                .toArray(),
                        IntStream.range(0, mean.length)
                                .mapToDouble(k -> bar[k] / mean[k])
                                .toArray());
            }
            charts.add(errors);
            text +=
                    " Dots are the nonlinear model, with 95% intervals. The expected power is the prediction as the step,"
                            + " aliasing and the window change it.";
        }
        if (shown.length < fluctuating.length) {
            text += " The plots show the first " + shown.length + " of " + fluctuating.length
                    + " populations that fluctuate.";
        }
        page.heading("Power spectra").text(text).charts(2, charts);
    }
}
