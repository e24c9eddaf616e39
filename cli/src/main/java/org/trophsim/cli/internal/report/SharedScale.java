package org.trophsim.cli.internal.report;

import java.util.DoubleSummaryStatistics;
import org.trophsim.simulator.internal.text.Numbers;

/** One range of values for all the panels that are to be compared. */
record SharedScale(double low, double high, boolean logarithmic) {
    /** Positive values that span this ratio are drawn on a logarithmic scale. */
    private static final double WIDE_RATIO = 100;

    /** A range below this share of the values is rounding error, which an axis must not magnify into a pattern. */
    static final double ROUNDING = 1e-6;

    /** A constant is drawn with this share of itself above and below. */
    private static final double MARGIN = 0.1;

    /** ECharts aims at this many intervals, and the ends of the range should fall on its ticks. */
    private static final int INTERVALS = 5;

    static boolean spansDecades(DoubleSummaryStatistics values) {
        return values.getMin() > 0 && values.getMax() >= WIDE_RATIO * values.getMin();
    }

    static boolean isConstant(DoubleSummaryStatistics values) {
        return values.getMax() - values.getMin()
                <= ROUNDING * Math.max(Math.abs(values.getMin()), Math.abs(values.getMax()));
    }

    /** The whole decades around positive values. */
    static SharedScale decades(DoubleSummaryStatistics values) {
        return new SharedScale(
                Math.pow(10, Math.floor(Math.log10(values.getMin()) + ROUNDING)),
                Math.pow(10, Math.ceil(Math.log10(values.getMax()) - ROUNDING)),
                true);
    }

    /** Round ends around the values. */
    static SharedScale linear(DoubleSummaryStatistics values) {
        if (values.getCount() == 0 || (values.getMin() == 0 && values.getMax() == 0)) {
            return new SharedScale(0, 1, false);
        }
        double margin = isConstant(values) ? MARGIN * Math.abs(values.getMax()) : 0;
        double low = values.getMin() - margin;
        double high = values.getMax() + margin;
        // Widening the range can lengthen the step, so the ends are rounded again to the step that results.
        SharedScale first = rounded(low, high, step(high - low));
        return rounded(low, high, step(first.high - first.low));
    }

    private static SharedScale rounded(double low, double high, double step) {
        return new SharedScale(
                Numbers.tidy(step * Math.floor(low / step + ROUNDING)),
                Numbers.tidy(step * Math.ceil(high / step - ROUNDING)),
                false);
    }

    /** The distance between ticks, by the rule of ECharts. */
    private static double step(double range) {
        double power = Math.pow(10, Math.floor(Math.log10(range / INTERVALS)));
        double digit = range / INTERVALS / power;
        return power * (digit < 1.5 ? 1 : digit < 2.5 ? 2 : digit < 4 ? 3 : digit < 7 ? 5 : 10);
    }

    /** How far up the scale a value lies, from 0 to 1. */
    double share(double value) {
        return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
    }

    Chart apply(Chart chart) {
        return chart.set("logY", logarithmic).bounded(low, high);
    }
}
