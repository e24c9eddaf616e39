package org.trophsim.validation.internal.check;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.measure.Variability;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Fluctuations;
import org.trophsim.validation.internal.theory.Theory;

/** The stationary covariance of the nonlinear model, set against the Lyapunov equation. */
public final class CovarianceCheck implements Check {
    /** The dense matrices alive while it samples: half of one for each replicate, and those of the theory and the estimate. */
    public static final double MATRICES = CovarianceSampler.REPLICATES / 2.0 + 16;

    public static final Dataset.Numeric MEAN = Dataset.perPopulation("observed/mean");
    public static final Dataset.Numeric COVARIANCE = Dataset.perPair("observed/covariance");
    public static final Dataset.Numeric COVARIANCE_SE = Dataset.perPair("observed/covariance_se");
    public static final Dataset.Numeric CORRELATION = Dataset.perPair("observed/correlation");
    public static final Dataset.Numeric CORRELATION_SE = Dataset.perPair("observed/correlation_se");
    public static final Dataset.Real STEPS = new Dataset.Real("observed/steps");

    @Override
    public String name() {
        return CovarianceTrial.NAME;
    }

    @Override
    public List<Dataset> datasets() {
        return Stream.<Dataset>concat(
                        Stream.of(MEAN, COVARIANCE, COVARIANCE_SE, CORRELATION, CORRELATION_SE, STEPS),
                        CommunityMeasure.ofVariability().stream().map(CommunityMeasure::observed))
                .toList();
    }

    @Override
    public boolean appliesTo(Theory theory) {
        return theory.covariance() != null;
    }

    @Override
    public boolean sampled() {
        return true;
    }

    @Override
    public Finding run(Analysis analysis, ValidationContext context) {
        Matrix predicted =
                Objects.requireNonNull(Objects.requireNonNull(analysis.theory()).covariance());
        CovarianceTrial trial = new CovarianceDiagnosis(context, predicted).run();
        ResultLayout layout = new ResultLayout()
                .put(Provenance.METHOD, trial.scheme().method().key())
                .put(Provenance.STEP, trial.scheme().step())
                .put(STEPS, trial.steps());
        Estimate estimate = trial.estimate();
        if (estimate != null) {
            Labels labels = context.scenario().labels();
            layout.put(COVARIANCE, estimate.covariance())
                    .put(COVARIANCE_SE, estimate.standardError())
                    .put(CORRELATION, Fluctuations.correlation(estimate.covariance()))
                    .put(CORRELATION_SE, estimate.correlationError())
                    .put(MEAN, estimate.mean(), labels.shape());
            Variability.of(labels, estimate.mean(), estimate.covariance())
                    .measures()
                    .forEach((measure, value) -> layout.put(measure.observed(), value));
        }
        return new Finding(trial.check(), layout);
    }
}
