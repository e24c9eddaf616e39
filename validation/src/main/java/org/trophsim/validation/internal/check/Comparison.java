package org.trophsim.validation.internal.check;

import java.util.function.BiFunction;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.verdict.Verdict;

/** Collects errors with their margins, and decides them against a tolerance. */
final class Comparison {
    private final double tolerance;
    private boolean allWithin = true;
    private double worstExcess = Double.NEGATIVE_INFINITY;
    private double error = -1;
    private double margin;
    private int row;
    private int column;
    private double effortToAgree;
    private double effortToDisagree = Double.POSITIVE_INFINITY;

    Comparison(double tolerance) {
        this.tolerance = tolerance;
    }

    void add(int i, int j, double difference, double uncertainty) {
        double size = Math.abs(difference);
        allWithin &= size + uncertainty <= tolerance;
        // The entry reported is the one most surely outside the tolerance or, if none is, the one with the largest
        // error.
        double excess = size - uncertainty - tolerance;
        if (excess > 0 ? excess > worstExcess : worstExcess <= 0 && size > error) {
            error = size;
            margin = uncertainty;
            row = i;
            column = j;
        }
        worstExcess = excess > worstExcess ? excess : worstExcess;
        // An error inside its own margin is mostly chance, and shrinks along with the margin.
        double effort = size < uncertainty
                ? Math.pow((size + uncertainty) / tolerance, 2)
                : Math.pow(uncertainty / (tolerance - size), 2);
        if (size >= uncertainty && size > tolerance) {
            effortToDisagree = Math.min(effortToDisagree, effort);
        } else {
            effortToAgree = Math.max(effortToAgree, effort);
        }
    }

    Verdict verdict() {
        return worstExcess > 0 ? Verdict.DISAGREES : allWithin && error >= 0 ? Verdict.AGREES : Verdict.INCONCLUSIVE;
    }

    /** By about what factor the sample would have to grow for a verdict. */
    double effort() {
        return Math.max(1.5, effortToDisagree < Double.POSITIVE_INFINITY ? effortToDisagree : effortToAgree);
    }

    /** The check, with the reported entry named by {@code entry} from its row and column. */
    Check check(String name, String method, BiFunction<Integer, Integer, String> entry) {
        if (error < 0) {
            return Check.undecided(name, method, "No entry could be compared.");
        }
        return new Check(
                name,
                verdict(),
                error,
                margin,
                method,
                "The largest error is " + Numbers.significant(error, 3) + " +/- " + Numbers.significant(margin, 2)
                        + ", in " + entry.apply(row, column) + ".");
    }
}
