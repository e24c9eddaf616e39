package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.check.Estimate;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.SpectrumCheck;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.SpectralPeak;

/** The predicted power spectra, with the simulated ones on top. */
final class SpectrumSections {
    private static final int MOST_POPULATIONS = 8;

    /** A line ends where it has fallen to this share of its highest power, since its far tail would flatten everything else. */
    private static final double LOWEST_SHARE = 1e-6;

    /** The panel around a peak reaches down to this share of its power, which shows its width and both flanks. */
    private static final double FLANK_SHARE = 0.05;

    /** A broad peak never falls that far, so the panel also ends at this multiple of its frequency. */
    private static final double WIDEST_REACH = 3;

    private SpectrumSections() {}

    /** The peak in a population's spectrum, and how many times its power is that of the slowest fluctuations. */
    record Resonance(int population, SpectralPeak peak, double gain) {}

    /** Of some populations' peaks, the one that stands highest above the slowest fluctuations, if any stands above them. */
    static Optional<Resonance> resonance(double[] frequencies, Matrix power, int[] populations) {
        return Arrays.stream(populations)
                .boxed()
                .flatMap(i -> SpectralPeak.of(frequencies, power.column(i)).stream()
                        .map(peak -> new Resonance(i, peak, peak.power() / power.get(0, i))))
                .filter(resonance -> resonance.gain() > 1)
                .max(Comparator.comparingDouble(Resonance::gain));
    }

    private static Chart aroundPeak(ResultFile file, List<String> names, int[] shown, Resonance resonance) {
        double[] frequencies = file.numbers(PowerSpectra.FREQUENCY);
        Matrix predicted = file.matrix(PowerSpectra.SPECTRUM);
        SpectralPeak peak = resonance.peak();
        double[] power = predicted.column(resonance.population());
        int top = (int) Arrays.stream(frequencies)
                .filter(omega -> omega < peak.frequency())
                .count();
        int from = Math.max(0, top - 1);
        while (from > 0 && power[from] > FLANK_SHARE * peak.power()) {
            from--;
        }
        int to = top;
        while (to < power.length - 1
                && power[to] > FLANK_SHARE * peak.power()
                && frequencies[to] < WIDEST_REACH * peak.frequency()) {
            to++;
        }
        int[] near = IntStream.rangeClosed(from, to).toArray();
        double[] x = Arrays.copyOfRange(frequencies, from, to + 1);
        Chart chart = Chart.xy(
                        "Around the peak at " + Numbers.significant(peak.frequency(), 3) + ", a period of "
                                + Numbers.significant(peak.period(), 3),
                        "Angular frequency",
                        "Power, as a share of the highest")
                .set("fromZero", true)
                .bounded(0)
                .mergingEqualLines();
        for (int i : shown) {
            double highest = Arrays.stream(near)
                    .mapToDouble(k -> predicted.get(k, i))
                    .max()
                    .orElseThrow();
            UnaryOperator<double[]> shares = all ->
                    Arrays.stream(near).mapToDouble(k -> all[k] / highest).toArray();
            chart.line(names.get(i), x, shares.apply(predicted.column(i)));
            if (file.has(SpectrumCheck.SPECTRUM)) {
                chart.dots(
                        names.get(i),
                        x,
                        shares.apply(file.matrix(SpectrumCheck.SPECTRUM).column(i)),
                        shares.apply(file.matrix(SpectrumCheck.SPECTRUM_SE)
                                .scaled(Estimate.quantile95())
                                .column(i)));
            }
        }
        return chart;
    }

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
        Chart spectra = Chart.xy("Power spectra", "Angular frequency", "Power")
                .set("logX", true)
                .set("logY", true)
                .mergingEqualLines();
        for (int i : shown) {
            spectra.line(names.get(i), frequencies, withoutFarTail(predicted.column(i), file, i));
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
                spectra.dots(names.get(i), frequencies, power, bar);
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
        Optional<Resonance> resonance = resonance(frequencies, predicted, shown);
        if (resonance.isPresent()) {
            charts.add(1, aroundPeak(file, names, shown, resonance.get()));
            text += " The second panel has linear axes around the peak of "
                    + names.get(resonance.get().population())
                    + ", with each spectrum as a share of its highest predicted power there.";
        }
        if (shown.length < fluctuating.length) {
            text += " The plots show the first " + shown.length + " of " + fluctuating.length
                    + " populations that fluctuate.";
        }
        page.heading("Power spectra").text(text).charts(2, charts);
    }
}
