package org.trophsim.validation.internal.check;

import java.util.function.BiFunction;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.verdict.Verdict;

/** Collects errors with their margins, and decides them against a tolerance. */
final class Comparison {
    private final double tolerance;
    private int worstGrade = -1;
    private double worstWeight;
    private double error;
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

        // The entry reported is the one most surely outside the tolerance, else the one most in doubt, else the largest
        // error.
        int grade = size - uncertainty > tolerance ? 2 : size + uncertainty <= tolerance ? 0 : 1;
        double weight = grade == 2 ? size - uncertainty : grade == 1 ? size + uncertainty : size;
        if (grade > worstGrade || (grade == worstGrade && weight > worstWeight)) {
            worstGrade = grade;
            worstWeight = weight;
            error = size;
            margin = uncertainty;
            row = i;
            column = j;
        }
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
        return worstGrade == 2 ? Verdict.DISAGREES : worstGrade == 0 ? Verdict.AGREES : Verdict.INCONCLUSIVE;
    }

    /** By about what factor the sample would have to grow for a verdict. */
    double effort() {
        return Math.max(1.5, effortToDisagree < Double.POSITIVE_INFINITY ? effortToDisagree : effortToAgree);
    }

    /** The check, with the reported entry named by {@code entry} from its row and column. */
    CheckResult check(String name, String method, BiFunction<Integer, Integer, String> entry) {
        if (worstGrade < 0) {
            return CheckResult.undecided(name, method, "No entry could be compared.");
        }
        return new CheckResult(
                name,
                verdict(),
                error,
                margin,
                method,
                (worstGrade == 0
                                ? "The largest error is "
                                : worstGrade == 1 ? "The error most in doubt is " : "The clearest error is ")
                        + Numbers.significant(error, 3) + " +/- " + Numbers.significant(margin, 2) + ", in "
                        + entry.apply(row, column) + ".");
    }
}
