package org.trophsim.cli.internal.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.measure.Average;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** Says in one sentence how a quantity differs between the treatments of a sweep, and claims no more than its errors allow. */
final class SweptTrend {
    /** Two means count as different only if bars of this many standard errors do not overlap. */
    private static final double STANDARD_ERRORS = 2;

    private static final int DIGITS = 3;

    /** Values that differ by more than rounding error look different with this many digits. */
    private static final int MOST_DIGITS = 8;

    private final SweepDesign design;
    private final List<Treatment> known;
    private final int count;

    /** An error that is unknown counts as zero. */
    private record Treatment(String name, double mean, double error) {}

    /** It takes one row for each point. */
    SweptTrend(SweepDesign design, Rows points, String column) {
        this.design = design;
        Map<String, Rows> treatments = new Rows(points.list().stream()
                        .sorted(Comparator.comparingInt(design.along()::place))
                        .toList())
                .by(design::treatment);
        count = treatments.size();
        known = treatments.entrySet().stream()
                .map(entry -> {
                    Average average = design.average(entry.getValue(), row -> row.number(column));
                    double error = design.seeds().isEmpty()
                            ? entry.getValue().list().get(0).number(column + "_se")
                            : average.error();
                    return new Treatment(entry.getKey(), average.mean(), error > 0 ? error : 0);
                })
                .filter(treatment -> Double.isFinite(treatment.mean()))
                .toList();
    }

    /** Nothing if there are not two treatments to compare. */
    Optional<String> sentence(String subject) {
        if (known.size() < 2) {
            return Optional.empty();
        }
        Treatment low = Collections.min(known, Comparator.comparingDouble(Treatment::mean));
        Treatment high = Collections.max(known, Comparator.comparingDouble(Treatment::mean));
        String opening = subject
                + (known.size() < count
                        ? ", which is defined in " + known.size() + " of the " + count + " cases,"
                        : "");
        if (isTied(low, high)) {
            return Optional.of(opening + " is " + Numbers.significant(low.mean(), DIGITS) + " throughout.");
        }
        int digits = IntStream.range(DIGITS, MOST_DIGITS)
                .filter(n -> !Numbers.significant(low.mean(), n).equals(Numbers.significant(high.mean(), n)))
                .findFirst()
                .orElse(MOST_DIGITS);
        if (design.factors().size() == 1 && design.along().isQuantity() && known.size() > 2) {
            if (IntStream.range(1, known.size()).allMatch(k -> isBelow(known.get(k - 1), known.get(k)))) {
                return Optional.of(
                        opening + " rises at each step, from " + at(low, digits) + " to " + at(high, digits) + ".");
            }
            if (IntStream.range(1, known.size()).allMatch(k -> isBelow(known.get(k), known.get(k - 1)))) {
                return Optional.of(
                        opening + " falls at each step, from " + at(high, digits) + " to " + at(low, digits) + ".");
            }
        }
        return Optional.of(opening + " ranges from " + at(low, digits) + " to " + at(high, digits) + "."
                + (isBelow(low, high) ? "" : " Bars of two standard errors around these overlap."));
    }

    private static boolean isTied(Treatment a, Treatment b) {
        return SharedScale.isConstant(DoubleStream.of(a.mean(), b.mean()).summaryStatistics());
    }

    private static boolean isBelow(Treatment a, Treatment b) {
        return !isTied(a, b) && b.mean() - a.mean() > STANDARD_ERRORS * (a.error() + b.error());
    }

    private String at(Treatment treatment, int digits) {
        long ties = known.stream().filter(other -> isTied(other, treatment)).count() - 1;
        return Numbers.significant(treatment.mean(), digits)
                + (treatment.error() > 0 ? " \u00b1 " + Numbers.significant(treatment.error(), 2) : "")
                + " (at " + treatment.name() + (ties > 0 ? ", and in " + Words.count(ties, "other case") : "") + ")";
    }
}
