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

    private final Bench bench;
    private final Matrix predicted;
    private final Spectrum modes;
    private final double largestCv;

    public CovarianceCheck(Bench bench, Matrix predicted) {
        this.bench = bench;
        this.predicted = predicted;
        double[] colours = bench.scenario().noise().stream()
                .filter(NoiseSource::coloured)
                .mapToDouble(source -> -1 / source.timescale())
                .toArray();
        double[] real = DoubleStream.concat(Arrays.stream(bench.spectrum().real()), Arrays.stream(colours))
                .toArray();
        modes = Spectrum.sorted(real, Arrays.copyOf(bench.spectrum().imaginary(), real.length));
        largestCv = IntStream.range(0, bench.size())
                .mapToDouble(i -> Math.sqrt(predicted.get(i, i)) / bench.equilibrium()[i])
                .filter(cv -> cv >= 0)
                .max()
                .orElse(0);
    }

    /** Euler-Maruyama with its bias held to a tenth of the tolerance. */
    private Scheme fineEuler(double atMost) {
        return Scheme.fixed(
                bench,
                modes,
                Method.EULER_MARUYAMA,
                Numbers.roundDown(
                        Math.min(atMost, Math.min(0.01, bench.standard().tolerance() / 10) * modes.eulerLimit(0))));
    }

    private boolean affordable(Scheme scheme, double share) {
        return scheme.steps(CovarianceTrial.samplesToAgree(bench)) < share * bench.budget(scheme.implicit());
    }

    /** The bias of a frozen Jacobian is about CV^2 over the damping of a descent, so weak damping calls for shorter steps. */
    private Scheme cycling() {
        double bias = largestCv * largestCv / bench.ladder(modes, 1).decay(modes);
        Scheme shortened = Scheme.cycling(
                bench,
                modes,
                Math.max(1, Math.min(SHORTENING, 10 * bias / bench.standard().tolerance())));
        return affordable(shortened, 0.5) ? shortened : Scheme.cycling(bench, modes, 1);
    }

    private Scheme choose() {
        Method method = bench.scenario().integrator();
        double step = bench.scenario().step();
        if (Double.isNaN(step)) {
            Scheme euler = fineEuler(Double.MAX_VALUE);
            return method == Method.EULER_MARUYAMA
                            || (method == Method.AUTO && largestCv > MILD_CV && affordable(euler, 0.2))
                    ? euler
                    : cycling();
        }
        if (method == Method.AUTO) {
            method = step <= 0.1 * modes.eulerLimit(0) ? Method.EULER_MARUYAMA : Method.TRAPEZOID;
        }
        bench.requireStableStep(method);
        return Scheme.fixed(
                bench,
                method == Method.EULER_MARUYAMA && step >= modes.eulerLimit(0) ? bench.spectrum() : modes,
                method,
                step);
    }

    private Scheme finerThan(Scheme scheme) {
        Scheme euler = fineEuler(scheme.step() / 4);
        boolean mayUseEuler = bench.scenario().integrator() != Method.TRAPEZOID;
        return mayUseEuler && affordable(euler, 1)
                ? euler
                : Scheme.cycling(
                        bench,
                        modes,
                        Math.max(1, 2 / modes.slowest() / scheme.step() * (scheme.implicit() ? SHORTENING : 0)));
    }

    public CovarianceTrial run() {
        CovarianceTrial first = CovarianceTrial.run(bench, predicted, choose(), 1, "Sampling the covariance");
        if (first.verdict() != Verdict.DISAGREES && !first.blewUp()) {
            return first;
        }

        CovarianceTrial finer =
                CovarianceTrial.run(bench, predicted, finerThan(first.scheme()), 1, "Trying a smaller step");
        boolean given = !Double.isNaN(bench.scenario().step());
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
        CovarianceTrial weaker =
                CovarianceTrial.run(bench, predicted, Scheme.cycling(bench, modes, 1), strength, "Trying weaker noise");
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
                + Numbers.significant(trial.check().margin(), 2) + " (" + Check.word(trial.verdict()) + ")";
    }
}
