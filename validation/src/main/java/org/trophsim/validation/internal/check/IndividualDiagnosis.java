package org.trophsim.validation.internal.check;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.method.GillespieMethod;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.theory.BlindSpots;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/**
 * Sets the covariance of the exact process against the theory. If they disagree, it finds out whether the populations are too small,
 * by simulating larger ones. Those are cheap in the diffusion approximation, where a size only weakens the noise.
 */
final class IndividualDiagnosis {
    /** The first larger size is the one at which the error should be this share of the tolerance, since it falls in proportion to the size. */
    private static final double SHARE_OF_TOLERANCE = 1.0 / 3;

    /** If a population died out, it is the one at which the largest CV is this. */
    private static final double SMALL_CV = 0.1;

    /** Each further size is so many times the last, and so many are tried. */
    private static final double STRIDE = 8;

    private static final int SIZES = 3;

    private final ValidationContext context;
    private final Matrix predicted;
    private final double largestCv;
    private final BiFunction<ValidationContext, Matrix, CovarianceTrial> approximated;

    /** The function makes a trial of the diffusion approximation against a prediction. */
    IndividualDiagnosis(
            ValidationContext context,
            Matrix predicted,
            double largestCv,
            BiFunction<ValidationContext, Matrix, CovarianceTrial> approximated) {
        this.context = context;
        this.predicted = predicted;
        this.largestCv = largestCv;
        this.approximated = approximated;
    }

    /** Empty if the diffusion approximation is to be simulated in place of the exact process. */
    Optional<CovarianceTrial> exactly() {
        if (!context.followsIndividuals(() -> sampling().steps(CovarianceTrial.samplesToAgree(context))
                * sampling().operationsPerStep())) {
            return Optional.empty();
        }
        CovarianceTrial exact = CovarianceTrial.run(context, predicted, sampling(), 1, "Sampling the exact process");
        return Optional.of(
                exact.verdict() == Verdict.DISAGREES
                        ? exact.saying(Verdict.DISAGREES, sizes(exact) + " " + approximationBeside(exact))
                        : exact);
    }

    private StationarySampling sampling() {
        Problem problem = context.stationary(1);
        // Two digits keep the times of the samples clear of the last bits of LAPACK's eigenvalues.
        double interval = Double.parseDouble(Numbers.significant(
                StationarySampling.SPACING / -problem.modesWithColours().real()[0], 2));
        return new GillespieMethod().sampling(problem, interval);
    }

    /** Adds to a trial of the approximation that it was one, and the size that would agree. */
    CovarianceTrial ofApproximation(CovarianceTrial trial) {
        boolean possible = GillespieMethod.takes(context.scenario().noise());
        String why = !possible
                ? ", since the other noise does not keep counts whole."
                : context.scenario().integrator().isPresent()
                        ? "."
                        : ", since the counts are too large to follow within the budget. `integrator: gillespie` follows them.";
        return trial.saying(
                trial.verdict(),
                (trial.verdict() == Verdict.DISAGREES
                                        && context.scenario().step().isEmpty()
                                ? sizes(trial) + " "
                                : "") + "This is the diffusion approximation and not the exact process" + why);
    }

    private String sizes(CovarianceTrial failed) {
        double needed = failed.ending() == CovarianceTrial.Ending.COMPARED
                ? failed.check().error() / context.standard().tolerance() / SHARE_OF_TOLERANCE
                : Math.pow(largestCv / SMALL_CV, 2);
        double size = Math.scalb(2.0, Math.getExponent(Math.max(2, needed)));
        CovarianceTrial larger = larger(size);
        for (int tried = 1; tried < SIZES && larger.verdict() != Verdict.AGREES; tried++) {
            size *= STRIDE;
            larger = larger(size);
        }
        String result = "with every population " + Numbers.brief(size) + " times as large, " + larger.result() + ".";
        return switch (larger.verdict()) {
            case AGREES -> "The populations are too small for linear theory: " + smallest() + ", and " + result;
            case INCONCLUSIVE ->
                "The populations may be too small for linear theory: " + smallest() + ", and " + result;
            case DISAGREES ->
                "Small populations are not the cause: " + result + " "
                        + new BlindSpots(context.scenario(), context.equilibrium())
                                .likelyCause()
                                .orElse(
                                        context.scenario()
                                                        .noise()
                                                        .allSources()
                                                        .findAny()
                                                        .isPresent()
                                                ? "The other noise may be too strong for linear theory."
                                                : "The prediction itself may be wrong.");
        };
    }

    /** The covariance is linear in the noise, and only the individuals' part of it shrinks with the size. */
    private CovarianceTrial larger(double size) {
        Matrix ofOtherNoise =
                Objects.requireNonNull(Theory.at(withIndividualNoise(0).scenario(), context.equilibrium())
                        .covariance());
        return approximated.apply(
                withIndividualNoise(1 / Math.sqrt(size)),
                predicted.scaled(1 / size).plus(1 - 1 / size, ofOtherNoise));
    }

    private ValidationContext withIndividualNoise(double strength) {
        return context.under(context.scenario().noise().withIndividual(noise -> noise.scaled(strength)));
    }

    private String smallest() {
        double[] x = context.equilibrium();
        int least = IntStream.range(0, x.length)
                .filter(i -> x[i] > 0)
                .boxed()
                .min(Comparator.comparingDouble(i -> x[i]))
                .orElse(0);
        return context.describe(least) + " has an equilibrium of " + Numbers.significant(x[least], 3)
                + ", the largest predicted CV is " + Numbers.significant(largestCv, 2);
    }

    /** Whether the approximation still describes the process at this size, where linear theory does not. */
    private String approximationBeside(CovarianceTrial exact) {
        CovarianceTrial approximation = approximated.apply(context, predicted);
        if (exact.estimate() == null || approximation.estimate() == null) {
            return "In the diffusion approximation at the present size, " + approximation.result() + ".";
        }
        CheckResult difference = approximation.against(exact, context, predicted);
        return "At the present size the diffusion approximation differs from the exact process by "
                + Numbers.significant(difference.error(), 2) + " +/- " + Numbers.significant(difference.margin(), 2)
                + switch (difference.verdict()) {
                    case AGREES -> ", so it still holds.";
                    case DISAGREES -> ", so the populations are too small for it too.";
                    case INCONCLUSIVE -> ", which does not tell whether it still holds.";
                };
    }
}
