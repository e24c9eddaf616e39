package org.trophsim.validation.internal.check;

import java.util.Optional;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Fluctuations;
import org.trophsim.validation.internal.theory.PulseResponse;
import org.trophsim.validation.internal.theory.Theory;

/** The three checks of a theory against its model. */
public final class Validator {
    private Validator() {}

    /**
     * What one check found.
     *
     * @param observed the datasets that it adds to the file
     */
    public record Finding(CheckResult check, ResultLayout observed) {}

    /** The checks, which are independent of each other. */
    public enum Part {
        COVARIANCE,
        PRESSES,
        PULSES
    }

    /** Runs one check of an analysis against a context; empty if there is nothing to check. */
    public static Optional<Finding> check(Part part, Analysis analysis, ValidationContext context) {
        Theory theory = analysis.theory();
        PulseResponse pulses = analysis.pulses();
        if (theory == null || pulses == null || !context.spectrum().stable()) {
            return Optional.empty();
        }
        ResultLayout tree = new ResultLayout();
        return switch (part) {
            case COVARIANCE ->
                Optional.ofNullable(theory.covariance()).map(predicted -> {
                    CovarianceTrial trial = new CovarianceCheck(context, predicted).run();
                    Labels labels = context.scenario().labels();
                    Optional.ofNullable(trial.estimate())
                            .ifPresent(estimate -> tree.put("observed/covariance", estimate.covariance())
                                    .put("observed/covariance_se", estimate.standardError())
                                    .put("observed/correlation", Fluctuations.correlation(estimate.covariance()))
                                    .put("observed/correlation_se", estimate.correlationError())
                                    .put("observed/mean", estimate.mean(), labels.patchCount(), labels.speciesCount()));
                    return new Finding(
                            trial.check(),
                            tree.put(
                                            "provenance/method",
                                            trial.scheme().method().key())
                                    .put("provenance/step", trial.scheme().step())
                                    .put("observed/steps", trial.steps()));
                });
            case PRESSES ->
                Optional.ofNullable(theory.netEffects())
                        .map(predicted -> {
                            PressCheck presses = PressCheck.run(context, predicted);
                            Optional.ofNullable(presses.observed())
                                    .ifPresent(observed -> tree.put("observed/net_effects", observed));
                            return new Finding(presses.check(), tree);
                        })
                        .or(() -> Optional.of(new Finding(
                                CheckResult.undecided(
                                        "presses", "none", "The Jacobian is too close to singular to invert."),
                                tree)));
            case PULSES -> {
                PulseCheck check = PulseCheck.run(context, pulses);
                if (!check.observed().isEmpty()) {
                    pulses.store(tree, "observed/pulse_response", check.observed());
                }
                yield Optional.of(new Finding(check.check(), tree));
            }
        };
    }
}
