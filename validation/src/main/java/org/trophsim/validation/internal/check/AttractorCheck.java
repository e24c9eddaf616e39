package org.trophsim.validation.internal.check;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;
import org.trophsim.integrators.internal.ode.ImplicitCost;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.attractor.LastingSystem;

/** One comparison of the theory of an attractor with the nonlinear model. {@link Checks} lists them. */
public interface AttractorCheck {
    /** What is compared, as in "the check of the invasions". */
    String name();

    /** Everything that it may add to the file. */
    List<Dataset> datasets();

    /** Whether it averages over a chaotic path, so that its verdict holds only with some confidence. */
    default boolean sampled() {
        return false;
    }

    /** Simulates the attractor's system and sets that against its theory; empty if the theory predicts nothing for it to check. */
    Optional<Check.Finding> run(Attractor.Reached attractor, Labels labels, ValidationContext.Standard standard);

    /** The steps that one simulation may take: by default, about half a minute of one core. */
    static double budget(LastingSystem system, ValidationContext.Standard standard) {
        return standard.mostSteps() > 0
                ? standard.mostSteps()
                : Math.min(3e7, 4e10 / ImplicitCost.explicitStep(system.equations()));
    }

    /** The multiple of a standard error, from so many stretches, beyond which a mean lies with the given chance. */
    static double critical(int stretches, double risk) {
        return -new TDistribution(null, stretches - 1).inverseCumulativeProbability(risk / 2);
    }
}
