package org.trophsim.validation.internal.check;

import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.EulerMaruyamaMethod;
import org.trophsim.simulator.internal.method.IntegrationMethod;
import org.trophsim.simulator.internal.method.MethodRule;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.method.TrapezoidMethod;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.verdict.Verdict;

/** Chooses how to sample the covariance and, when it disagrees, finds out why. */
public final class CovarianceDiagnosis {

    /** Above this CV, long steps begin to bias the result, and short ones are used if they are affordable. */
    private static final double MILD_CV = 0.01;

    private static final double SHORTENING = 16;

    private final ValidationContext context;
    private final Matrix predicted;
    private final Problem problem;
    private final Spectrum modes;
    private final double largestCv;

    public CovarianceDiagnosis(ValidationContext context, Matrix predicted) {
        this.context = context;
        this.predicted = predicted;
        problem = context.stationary(1);
        modes = problem.modesWithColours();
        largestCv = IntStream.range(0, context.size())
                .mapToDouble(i -> Math.sqrt(predicted.get(i, i)) / context.equilibrium()[i])
                .filter(cv -> cv >= 0)
                .max()
                .orElse(0);
    }

    /** Euler-Maruyama with its bias held to a tenth of the tolerance. */
    private StationarySampling fineEuler(double atMost) {
        return new EulerMaruyamaMethod()
                .sampling(
                        problem,
                        Numbers.roundDown(Math.min(
                                atMost, Math.min(0.01, context.standard().tolerance() / 10) * modes.eulerLimit(0))),
                        false);
    }

    private boolean affordable(StationarySampling scheme, double share) {
        return scheme.steps(CovarianceTrial.samplesToAgree(context)) < share * context.budget(scheme);
    }

    private StationarySampling cycling(double shortening) {
        return new TrapezoidMethod().cycling(problem, TrapezoidMethod.forgettingStep(problem) / shortening);
    }

    /** The bias of a frozen Jacobian is about CV^2 over the damping of a cycle, so weak damping calls for shorter steps. */
    private StationarySampling cycling() {
        double bias = largestCv * largestCv / cycling(1).decayPerRound();
        StationarySampling shortened = cycling(
                Math.max(1, Math.min(SHORTENING, 10 * bias / context.standard().tolerance())));
        return affordable(shortened, 0.5) ? shortened : cycling(1);
    }

    private StationarySampling choose() {
        Optional<IntegrationMethod> named = context.scenario().integrator();
        if (context.scenario().step().isEmpty()) {
            StationarySampling euler = fineEuler(Double.MAX_VALUE);
            return named.map(EulerMaruyamaMethod.class::isInstance)
                            .orElse(largestCv > MILD_CV && affordable(euler, 0.2))
                    ? euler
                    : cycling();
        }
        Choice.FixedStep choice = (Choice.FixedStep)
                MethodRule.choose(problem, named, context.scenario().step());
        return choice.method().sampling(problem, choice.step(), true);
    }

    private StationarySampling finerThan(StationarySampling scheme) {
        StationarySampling euler = fineEuler(scheme.step() / 4);
        boolean mayUseEuler =
                context.scenario().integrator().filter(IntegrationMethod::dense).isEmpty();
        return mayUseEuler && affordable(euler, 1)
                ? euler
                : cycling(Math.max(
                        1,
                        2 / modes.slowest() / scheme.step() * (scheme.method().dense() ? SHORTENING : 0)));
    }

    public CovarianceTrial run() {
        CovarianceTrial first = CovarianceTrial.run(context, predicted, choose(), 1, "Sampling the covariance");
        if (first.verdict() != Verdict.DISAGREES && !first.blewUp()) {
            return first;
        }

        CovarianceTrial finer =
                CovarianceTrial.run(context, predicted, finerThan(first.scheme()), 1, "Trying a smaller step");
        boolean given = context.scenario().step().isPresent();
        if (finer.verdict() == Verdict.AGREES) {
            return given
                    ? first.saying(
                            Verdict.DISAGREES,
                            "The cause is the step: with " + outcome(finer)
                                    + ". Use a shorter time.step, or leave it out.")
                    : finer.saying(Verdict.AGREES, "Longer steps had been biased: with " + outcome(first) + ".");
        }

        // The cycling trapezoid has no bias on a linear system, so under weak noise only the theory itself can be at
        // fault.
        double strength = Math.min(0.1, 1e-4 / largestCv);
        CovarianceTrial weaker = CovarianceTrial.run(context, predicted, cycling(1), strength, "Trying weaker noise");
        String weak = "with the noise multiplied by " + Numbers.significant(strength, 2) + " " + result(weaker);
        boolean persists = finer.verdict() == Verdict.DISAGREES
                || (finer.blewUp() && !finer.scheme().method().dense());
        boolean stillFalling = finer.scheme().method().dense()
                && finer.check().error() + finer.check().margin()
                        < (first.check().error() - first.check().margin()) / 2;
        CovarianceTrial reported = given || finer.estimate() == null ? first : finer;
        String other = "with " + outcome(given || finer.estimate() == null ? finer : first);
        if (weaker.verdict() == Verdict.DISAGREES) {
            return reported.saying(
                    Verdict.DISAGREES,
                    "The cause is neither the step nor the nonlinearity: " + other + ", and " + weak
                            + ". The prediction itself is wrong.");
        }
        if (persists && !stillFalling) {
            String cause = weaker.verdict() == Verdict.AGREES
                    ? "The cause is the nonlinearity, not the step: "
                    : "The step is not the cause, and the nonlinearity could not be tested: ";
            return reported.saying(
                    Verdict.DISAGREES,
                    cause + other + ", while " + weak + ". The largest predicted CV is "
                            + Numbers.significant(largestCv, 2) + ".");
        }
        return reported.saying(
                given ? Verdict.DISAGREES : Verdict.INCONCLUSIVE,
                "The step and the nonlinearity could not be told apart: " + other + ", and " + weak
                        + ". The largest predicted CV is " + Numbers.significant(largestCv, 2)
                        + "; use weaker noise or a larger --max-steps.");
    }

    private static String outcome(CovarianceTrial trial) {
        return trial.scheme().description() + ", " + result(trial);
    }

    private static String result(CovarianceTrial trial) {
        if (trial.estimate() == null) {
            return trial.blewUp() ? "the simulation blows up" : "the budget is too small";
        }
        return "the error is " + Numbers.significant(trial.check().error(), 2) + " +/- "
                + Numbers.significant(trial.check().margin(), 2) + " (" + CheckResult.word(trial.verdict()) + ")";
    }
}
