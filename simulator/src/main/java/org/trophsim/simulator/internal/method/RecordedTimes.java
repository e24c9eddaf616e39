package org.trophsim.simulator.internal.method;

import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalDouble;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * The times that a run covers and records, as the scenario gives them.
 *
 * @param setting the scenario's {@code time} key, for errors that point at it
 * @param end infinite if a stationary state is sampled for as long as it takes
 */
public record RecordedTimes(Setting setting, double end, double burnIn, OptionalDouble every) {
    /** About how many samples are recorded if the scenario does not say. */
    static final int DEFAULT_SAMPLES = 1000;

    /** A step that has to shrink below this share of itself to fit the recorded times is refused, if the run then has too many. */
    private static final double LEAST_USEFUL_SHARE = 1e-3;

    private static final double MOST_FITTED_STEPS = 1e9;

    /** One that shrinks below this share is worth a warning. */
    private static final double CRAMPED_SHARE = 0.01;

    /** A span of time from zero, with no demands on what is recorded. */
    public static RecordedTimes until(Setting setting, double end) {
        return new RecordedTimes(setting, end, 0, OptionalDouble.empty());
    }

    /** The time between samples, before it is fitted to a step. */
    double interval() {
        return every.orElseGet(() ->
                Double.isInfinite(end) ? end : Numbers.tidy((end > burnIn ? end - burnIn : end) / DEFAULT_SAMPLES));
    }

    /** Whether a sample falls after one time and no later than another. */
    boolean recordsWithin(double from, double to) {
        return to >= burnIn
                && (from < burnIn
                        || Math.floor((to - burnIn) / interval() + 1e-9)
                                > Math.floor((from - burnIn) / interval() + 1e-9));
    }

    /** Whether an interval is a whole number of steps, up to rounding. */
    private static boolean divides(double step, double interval) {
        double steps = interval / step;
        return Math.abs(steps - Math.rint(steps)) <= 1e-12 * steps + (steps > 0.5 ? 1e-9 : 0);
    }

    /** The given step if the recorded times are multiples of it, and otherwise the longest shorter one of which they are. */
    double fitted(double step) {
        double interval = every.orElse(0);
        if (divides(step, interval) && divides(step, burnIn)) {
            return step;
        }
        double common = greatestCommonDivisor(BigDecimal.valueOf(interval), BigDecimal.valueOf(burnIn));
        if (common < LEAST_USEFUL_SHARE * Math.min(step, every.orElse(step)) && end / common > MOST_FITTED_STEPS) {
            throw setting.at("burn-in")
                    .error(
                            "and time.record-every have no common step of a useful size",
                            "Make burn-in a multiple of record-every.");
        }
        return common / Math.ceil(common / step - 1e-9);
    }

    /** Whether a step is far below the one wanted merely because no longer one fits the recorded times. */
    boolean cramps(double step, double wanted) {
        double common = greatestCommonDivisor(BigDecimal.valueOf(every.orElse(0)), BigDecimal.valueOf(burnIn));
        return step == common && step < CRAMPED_SHARE * Math.min(wanted, every.orElse(0));
    }

    private static double greatestCommonDivisor(BigDecimal a, BigDecimal b) {
        int scale = Math.max(a.scale(), b.scale());
        return new BigDecimal(
                        a.movePointRight(scale)
                                .toBigInteger()
                                .gcd(b.movePointRight(scale).toBigInteger()),
                        scale)
                .doubleValue();
    }

    /** The samples under a choice of method. A fixed step that the recorded times are no multiples of is refused. */
    public Samples samples(Choice choice) {
        if (!(choice instanceof Choice.FixedStep fixed)) {
            return samples(interval());
        }
        double step = fixed.step();
        if (step > end) {
            throw setting.at("step").error("is longer than time.end", "Use a shorter step.");
        }
        for (String key : List.of("record-every", "burn-in")) {
            double interval = setting.at(key).or(0).number();
            if (!divides(step, interval)) {
                throw setting.at(key)
                        .error(
                                "is " + Numbers.exact(interval) + ", which is not a whole number of steps of "
                                        + Numbers.exact(step),
                                "Use " + Numbers.significant(step * Math.max(1, Math.rint(interval / step)), 12)
                                        + ", or change time.step.");
            }
        }
        return samples(every.orElseGet(() -> Numbers.tidy(step * Math.max(1, Math.floor(interval() / step + 1e-9)))));
    }

    private Samples samples(double interval) {
        double count = Math.floor((end - burnIn) / interval + 1e-9 + 1e-15 * end / interval) + 1;
        if (count > Limits.SAMPLES) {
            throw setting.at("record-every")
                    .error(
                            "gives " + Numbers.brief(count) + " samples; the limit is " + Numbers.brief(Limits.SAMPLES),
                            "Record less often.");
        }
        return new Samples(burnIn, interval, (int) count);
    }
}
