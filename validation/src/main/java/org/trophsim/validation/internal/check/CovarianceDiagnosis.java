package org.trophsim.validation.internal.check;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.FixedStepMethod;
import org.trophsim.simulator.internal.method.IntegrationMethod;
import org.trophsim.simulator.internal.method.MethodRule;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.SplittingMethod;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.theory.BlindSpots;
import org.trophsim.validation.verdict.Verdict;

/** Samples the covariance by the method that the rule chooses and, when it disagrees, finds out why. */
public final class CovarianceDiagnosis {
    /** The bias of a chosen step is at most this share of the tolerance. */
    private static final double BIAS_SHARE = 0.2;

    /** Where that takes under {@link #CHEAP} of the budget, the share is this, so that the bias hardly shows in the error bars. */
    private static final double FINE_BIAS_SHARE = 0.05;

    private static final double CHEAP = 0.02;

    /** The trial with weaker noise has this largest CV, or a tenth of the noise if that is less. */
    private static final double WEAK_CV = 1e-4;

    private final ValidationContext context;
    private final Matrix predicted;
    private final Problem problem;
    private final double largestCv;
    private final double aim;

    public CovarianceDiagnosis(ValidationContext context, Matrix predicted) {
        this.context = context;
        this.predicted = predicted;
        problem = context.stationary(1);
        largestCv = IntStream.range(0, context.size())
                .mapToDouble(i -> Math.sqrt(predicted.get(i, i)) / context.equilibrium()[i])
                .filter(cv -> cv >= 0)
                .max()
                .orElse(0);
        aim = Math.min(
                context.scenario().bias(), BIAS_SHARE * context.standard().tolerance());
    }

    private static StationarySampling sampling(
            Problem problem, Optional<IntegrationMethod> named, OptionalDouble step, double aim) {
        // The exact process has its own diagnosis, so here individual noise is always approximated.
        Optional<IntegrationMethod> method =
                named.or(() -> problem.individuals().map(noise -> new SplittingMethod()));
        Choice.FixedStep choice = (Choice.FixedStep) MethodRule.choose(problem, method, step, aim);
        return choice.method().sampling(problem, choice.step(), step.isPresent());
    }

    private StationarySampling choose(Problem sampled, Optional<IntegrationMethod> named, OptionalDouble step) {
        StationarySampling fine = sampling(
                sampled,
                named,
                step,
                Math.min(aim, FINE_BIAS_SHARE * context.standard().tolerance()));
        boolean cheap = fine.steps(CovarianceTrial.samplesToAgree(context)) < CHEAP * context.budget(fine);
        return cheap && step.isEmpty() ? fine : sampling(sampled, named, step, aim);
    }

    /** An explicit step that meets the aim resolves every mode. Two long implicit steps can agree and both be wrong. */
    private StationarySampling resolving(StationarySampling first) {
        Optional<IntegrationMethod> splitting = Optional.of(new SplittingMethod());
        StationarySampling within = sampling(problem, splitting, OptionalDouble.empty(), aim);
        return within.step() <= first.step() / 2
                ? within
                : sampling(problem, splitting, OptionalDouble.of(first.step() / 2), aim);
    }

    public CovarianceTrial run() {
        if (!context.scenario().countsIndividuals()) {
            return bySteps();
        }
        IndividualDiagnosis individuals =
                new IndividualDiagnosis(context, predicted, largestCv, CovarianceDiagnosis::approximated);
        return individuals.exactly().orElseGet(() -> individuals.ofApproximation(bySteps()));
    }

    /** One trial of the diffusion approximation, at the step that the rule chooses. */
    private static CovarianceTrial approximated(ValidationContext context, Matrix predicted) {
        CovarianceDiagnosis own = new CovarianceDiagnosis(context, predicted);
        StationarySampling scheme = own.choose(own.problem, Optional.empty(), OptionalDouble.empty());
        return CovarianceTrial.run(context, predicted, scheme, 1, "Trying the diffusion approximation");
    }

    private CovarianceTrial bySteps() {
        Scenario scenario = context.scenario();
        StationarySampling scheme = choose(problem, scenario.integrator(), scenario.step());
        CovarianceTrial first = CovarianceTrial.run(context, predicted, scheme, 1, "Sampling the covariance");
        boolean given = scenario.step().isPresent();
        if (first.ending() == CovarianceTrial.Ending.DIED_OUT
                && scheme.method() instanceof FixedStepMethod fixed
                && fixed.seesWithinSteps()
                && !given) {
            return diedOut(first);
        }
        if (first.verdict() != Verdict.DISAGREES && first.ending() != CovarianceTrial.Ending.BLEW_UP) {
            return first;
        }
        CovarianceTrial finer = CovarianceTrial.run(context, predicted, resolving(scheme), 1, "Trying a smaller step");
        if (finer.ending() == CovarianceTrial.Ending.DIED_OUT) {
            return diedOut(finer);
        }
        if (finer.verdict() == Verdict.AGREES) {
            return given
                    ? first.saying(
                            Verdict.DISAGREES,
                            "The cause is the step: with " + finer.outcome()
                                    + ". Use a shorter time.step, or leave it out.")
                    : finer.saying(Verdict.AGREES, "Longer steps had been biased: with " + first.outcome() + ".");
        }
        return blame(first, finer, given);
    }

    private CovarianceTrial diedOut(CovarianceTrial trial) {
        return trial.saying(
                Verdict.DISAGREES,
                "So there are no lasting fluctuations for linear theory to describe; its largest predicted CV is "
                        + Numbers.significant(largestCv, 2)
                        + (context.scenario().countsIndividuals() ? ". Time" : ". Use weaker noise, or time")
                        + " the extinctions with `run` and extinction.threshold.");
    }

    /** Under weak enough noise a smooth model is linear, so only the theory itself can then be at fault. */
    private CovarianceTrial blame(CovarianceTrial first, CovarianceTrial finer, boolean given) {
        double strength = Math.min(0.1, WEAK_CV / largestCv);
        StationarySampling linear = choose(context.stationary(strength), Optional.empty(), OptionalDouble.empty());
        CovarianceTrial weaker = CovarianceTrial.run(context, predicted, linear, strength, "Trying weaker noise");
        String weak = "with the noise multiplied by " + Numbers.significant(strength, 2) + " " + weaker.result();
        boolean reportFirst = given || finer.estimate() == null;
        CovarianceTrial reported = reportFirst ? first : finer;
        String other = "with " + (reportFirst ? finer : first).outcome();
        String cv = ". The largest predicted CV is " + Numbers.significant(largestCv, 2);
        if (weaker.verdict() == Verdict.DISAGREES) {
            return reported.saying(
                    Verdict.DISAGREES,
                    new BlindSpots(context.scenario(), context.equilibrium())
                            .likelyCause()
                            .map(cause -> "Neither a shorter step nor weaker noise helps: " + other + ", and " + weak
                                    + ". " + cause)
                            .orElse("The cause is neither the step nor the nonlinearity: " + other + ", and " + weak
                                    + ". The prediction itself is wrong."));
        }
        if (finer.verdict() == Verdict.DISAGREES || finer.ending() == CovarianceTrial.Ending.BLEW_UP) {
            String cause = weaker.verdict() == Verdict.AGREES
                    ? "The cause is the nonlinearity, not the step: "
                    : "The step is not the cause, and the nonlinearity could not be tested: ";
            return reported.saying(Verdict.DISAGREES, cause + other + ", while " + weak + cv + ".");
        }
        return reported.saying(
                given ? Verdict.DISAGREES : Verdict.INCONCLUSIVE,
                "The step and the nonlinearity could not be told apart: " + other + ", and " + weak + cv
                        + "; use weaker noise or a larger --max-steps.");
    }
}
