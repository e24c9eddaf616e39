package org.trophsim.validation.internal.check;

import java.util.List;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Theory;

/** One comparison of linear theory with the nonlinear model. Checks are independent of each other, and {@link Checks} lists them. */
public interface Check {
    /** What is compared, as in "the check of the covariance". */
    String name();

    /** Everything that it may add to the file. Those with a value for each population or pair are exported, in this order. */
    List<Dataset> datasets();

    /** Whether a theory, whose equilibrium is stable, predicts anything for it to check. */
    default boolean appliesTo(Theory theory) {
        return true;
    }

    /** Whether it draws random numbers, so that its verdict holds only with some confidence. */
    default boolean sampled() {
        return false;
    }

    /** Whether it runs only when {@code --check} names it. */
    default boolean optional() {
        return false;
    }

    /** Simulates what the context describes, and sets it against an analysis whose equilibrium is stable. */
    Finding run(Analysis analysis, ValidationContext context);

    /**
     * What a check found.
     *
     * @param observed the datasets that it adds to the file
     */
    record Finding(CheckResult result, ResultLayout observed) {}
}
