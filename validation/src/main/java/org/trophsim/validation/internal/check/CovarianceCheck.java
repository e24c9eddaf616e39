package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.verdict.Verdict;

/** Chooses how to sample the covariance and, when it disagrees, finds out why. */
public final class CovarianceCheck {
    /** Above this CV, long steps begin to bias the result, and short ones are used if they are affordable. */
    private static final double MILD_CV = 0.01;

    private static final double SHORTENING = 16;

    private final ValidationContext context;
    private final Matrix predicted;
    private final Spectrum modes;
    private final double largestCv;

    public CovarianceCheck(ValidationContext context, Matrix predicted) {
        this.context = context;
        this.predicted = predicted;
        double[] colours = context.scenario().noise().stream()
                .filter(NoiseSource::coloured)
                .mapToDouble(source -> -1 / source.timescale())
                .toArray();
        double[] real = DoubleStream.concat(Arrays.stream(context.spectrum().real()), Arrays.stream(colours))
                .toArray();
        modes = Spectrum.sorted(real, Arrays.copyOf(context.spectrum().imaginary(), real.length));
        largestCv = IntStream.range(0, context.size())
                .mapToDouble(i -> Math.sqrt(predicted.get(i, i)) / context.equilibrium()[i])
                .filter(cv -> cv >= 0)
                .max()
                .orElse(0);
    }

    /** Euler-Maruyama with its bias held to a tenth of the tolerance. */
    private SamplingScheme fineEuler(double atMost) {
        return SamplingScheme.fixed(
                context,
                modes,
                Method.EULER_MARUYAMA,
                Numbers.roundDown(
                        Math.min(atMost, Math.min(0.01, context.standard().tolerance() / 10) * modes.eulerLimit(0))));
    }

    private boolean affordable(SamplingScheme scheme, double share) {
        return scheme.steps(CovarianceTrial.samplesToAgree(context)) < share * context.budget(scheme.implicit());
    }

    /** The bias of a frozen Jacobian is about CV^2 over the damping of a cycle, so weak damping calls for shorter steps. */
    private SamplingScheme cycling() {
        double bias = largestCv * largestCv / context.schedule(modes, 1).decay(modes);
        SamplingScheme shortened = SamplingScheme.cycling(
                context,
                modes,
                Math.max(1, Math.min(SHORTENING, 10 * bias / context.standard().tolerance())));
        return affordable(shortened, 0.5) ? shortened : SamplingScheme.cycling(context, modes, 1);
    }

    private SamplingScheme choose() {
        Method method = context.scenario().integrator();
        double step = context.scenario().step();
        if (Double.isNaN(step)) {
            SamplingScheme euler = fineEuler(Double.MAX_VALUE);
            return method == Method.EULER_MARUYAMA
                            || (method == Method.AUTO && largestCv > MILD_CV && affordable(euler, 0.2))
                    ? euler
                    : cycling();
        }
        if (method == Method.AUTO) {
            method = step <= 0.1 * modes.eulerLimit(0) ? Method.EULER_MARUYAMA : Method.TRAPEZOID;
        }
        context.requireStableStep(method);
        return SamplingScheme.fixed(
                context,
                method == Method.EULER_MARUYAMA && step >= modes.eulerLimit(0) ? context.spectrum() : modes,
                method,
                step);
    }

    private SamplingScheme finerThan(SamplingScheme scheme) {
        SamplingScheme euler = fineEuler(scheme.step() / 4);
        boolean mayUseEuler = context.scenario().integrator() != Method.TRAPEZOID;
        return mayUseEuler && affordable(euler, 1)
                ? euler
                : SamplingScheme.cycling(
                        context,
                        modes,
                        Math.max(1, 2 / modes.slowest() / scheme.step() * (scheme.implicit() ? SHORTENING : 0)));
    }

    public CovarianceTrial run() {
        CovarianceTrial first = CovarianceTrial.run(context, predicted, choose(), 1, "Sampling the covariance");
        if (first.verdict() != Verdict.DISAGREES && !first.blewUp()) {
            return first;
        }

        CovarianceTrial finer =
                CovarianceTrial.run(context, predicted, finerThan(first.scheme()), 1, "Trying a smaller step");
        boolean given = !Double.isNaN(context.scenario().step());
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
        CovarianceTrial weaker = CovarianceTrial.run(
                context, predicted, SamplingScheme.cycling(context, modes, 1), strength, "Trying weaker noise");
        String weak = "with the noise multiplied by " + Numbers.significant(strength, 2) + " " + result(weaker);
        boolean persists = finer.verdict() == Verdict.DISAGREES
                || (finer.blewUp() && !finer.scheme().implicit());
        boolean stillFalling = finer.scheme().implicit()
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
