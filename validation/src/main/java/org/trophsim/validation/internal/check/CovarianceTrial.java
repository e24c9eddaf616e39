package org.trophsim.validation.internal.check;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.method.GillespieMethod;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.verdict.Verdict;

/**
 * One simulation set against a predicted covariance, sampled until it decides or its budget ends.
 *
 * @param estimate null if the simulation could not be made, blew up or lost a population
 */
public record CovarianceTrial(
        CheckResult check,
        StationarySampling scheme,
        @Nullable Estimate estimate,
        Ending ending,
        double steps) {
    /** Why a trial stopped. */
    enum Ending {
        COMPARED,
        NOT_BEGUN,
        BLEW_UP,
        DIED_OUT
    }

    static final String NAME = "covariance";

    /** The chance of a wrong verdict, shared out over all entries and all looks at the data. */
    private static final double RISK = 0.01;

    /** Starting at the equilibrium leaves a bias of exp(-2 * this) in the slowest variance. */
    private static final double BURN_IN_FOLDS = 12;

    private static final double FIRST_LOOK_FOLDS = 32;

    /** Fluctuations below this share of the biomass are lost in its rounding. */
    private static final double SMALLEST_CV = 1e-12;

    /** Where theory says that no noise arrives, fluctuations are measured against this share of the biomass. */
    private static final double STILL = 1e-9;

    /** About how many independent samples a verdict of agreement takes. */
    static double samplesToAgree(ValidationContext context) {
        return 2
                * Math.pow(
                        (6 + Math.log10(context.size()) * 2)
                                / context.standard().tolerance(),
                        2);
    }

    /** Simulates with the scenario's noise multiplied by {@code strength}, and scales the prediction to match. */
    static CovarianceTrial run(
            ValidationContext context, Matrix atFullStrength, StationarySampling scheme, double strength, String task) {
        Matrix predicted = atFullStrength.scaled(strength * strength);
        if (IntStream.range(0, context.size()).allMatch(i -> Double.isNaN(unit(context, predicted, i)))) {
            return new CovarianceTrial(
                    withUnresolved(context, predicted, CheckResult.undecided(NAME, "none", "Nothing was simulated.")),
                    scheme,
                    null,
                    Ending.NOT_BEGUN,
                    0);
        }
        double perSample = scheme.stepsPerSample() * CovarianceSampler.REPLICATES;
        double burnIn = Math.ceil(Math.max(8, BURN_IN_FOLDS / scheme.decay()));
        double allowed = Math.floor(context.budget(scheme) / perSample) - burnIn;
        double target = Math.ceil(Math.max(64, FIRST_LOOK_FOLDS / scheme.decay()));
        double expected = scheme.steps(samplesToAgree(context));
        if (!(allowed >= target / 2)) {
            return new CovarianceTrial(
                    CheckResult.undecided(
                            NAME,
                            scheme.description(),
                            "The budget of " + Numbers.significant(context.budget(scheme), 2)
                                    + " steps is too small to begin. " + advice(expected + burnIn * perSample)
                                    + (scheme.method() instanceof GillespieMethod
                                            ? " The diffusion approximation, with `integrator: splitting`, would be quick."
                                            : context.scenario().step().isPresent()
                                                            || context.scenario()
                                                                    .integrator()
                                                                    .isPresent()
                                                    ? " Without a given integrator and step it may take far fewer."
                                                    : " The fast fluctuations are too large for long steps; under weaker noise it would be quick.")),
                    scheme,
                    null,
                    Ending.NOT_BEGUN,
                    0);
        }
        CovarianceSampler sampler = new CovarianceSampler(
                context, scheme, context.stationary(strength).system(), expected);
        for (int look = 1; ; look++, target *= 2) {
            context.execution().progress().begin(task + ", round " + look);
            try {
                sampler.advance(look == 1 ? (long) burnIn : 0, (long) Math.min(target, allowed) - sampler.samples());
            } catch (IntegrationFailure e) {
                return new CovarianceTrial(
                        CheckResult.undecided(NAME, scheme.description(), context.explain(e)),
                        scheme,
                        null,
                        Ending.BLEW_UP,
                        0);
            }
            if (sampler.anyDiedOut()) {
                return diedOut(context, scheme, sampler);
            }
            Estimate estimate = sampler.estimate();
            Comparison comparison = compare(
                    context,
                    predicted,
                    estimate.covariance().plus(-1, predicted),
                    estimate.standardError(),
                    RISK / look / (look + 1));
            if (comparison.verdict() != Verdict.INCONCLUSIVE || target >= allowed) {
                double steps = (burnIn + sampler.samples()) * perSample;
                CheckResult check = comparison.check(
                        NAME,
                        scheme.description(),
                        (i, j) -> i.equals(j)
                                ? "the variance of " + context.describe(i)
                                : "the covariance of " + context.describe(j) + " with " + context.describe(i));
                check = check.saying(
                        check.verdict(),
                        "It rests on " + CovarianceSampler.REPLICATES + " replicates of " + sampler.samples()
                                + " samples."
                                + (sampler.floored() > 0
                                        ? " " + Words.count(sampler.floored(), "step") + " ended at zero."
                                        : "")
                                + (check.verdict() == Verdict.INCONCLUSIVE
                                        ? " The budget ended first. " + advice(steps * comparison.effort())
                                        : ""));
                return new CovarianceTrial(
                        withUnresolved(context, predicted, check), scheme, estimate, Ending.COMPARED, steps);
            }
        }
    }

    /** Names the species that has died out in the most replicates. */
    private static CovarianceTrial diedOut(
            ValidationContext context, StationarySampling scheme, CovarianceSampler sampler) {
        Labels labels = context.scenario().labels();
        int population = IntStream.range(0, context.size())
                .boxed()
                .max(Comparator.comparingLong(sampler::diedOut))
                .orElseThrow();
        long replicates = sampler.diedOut(population);
        boolean everywhere = IntStream.range(0, labels.patchCount())
                .allMatch(patch ->
                        sampler.diedOut(labels.index(patch, population % labels.speciesCount())) == replicates);
        String finding = "Under this noise, "
                + (everywhere ? Words.printable(labels.speciesOf(population)) : labels.describe(population))
                + " dies out: by time " + Numbers.significant(sampler.rounds() * scheme.timePerRound(), 3)
                + " it was gone from " + replicates + " of " + CovarianceSampler.REPLICATES + " replicates.";
        return new CovarianceTrial(
                new CheckResult(NAME, Verdict.DISAGREES, Double.NaN, Double.NaN, scheme.description(), finding),
                scheme,
                null,
                Ending.DIED_OUT,
                (double) sampler.rounds() * scheme.stepsPerRound() * CovarianceSampler.REPLICATES);
    }

    private static String advice(double steps) {
        return "A verdict would take about " + Numbers.significant(steps, 2) + " steps: use --max-steps "
                + Numbers.significant(2 * steps, 1) + ", or a wider --tolerance.";
    }

    /** The unit of a population's fluctuations; NaN if they cannot be resolved. */
    private static double unit(ValidationContext context, Matrix predicted, int i) {
        double spread = Math.sqrt(predicted.get(i, i));
        double size = context.units()[i];
        return spread == 0 ? STILL * size : spread > SMALLEST_CV * size ? spread : Double.NaN;
    }

    private static Comparison compare(
            ValidationContext context, Matrix predicted, Matrix difference, Matrix standardError, double risk) {
        int n = context.size();
        double critical = -new TDistribution(null, CovarianceSampler.REPLICATES - 1)
                .inverseCumulativeProbability(risk / n / (n + 1));
        double[] unit = IntStream.range(0, n)
                .mapToDouble(i -> unit(context, predicted, i))
                .toArray();
        Comparison comparison = new Comparison(context.standard().tolerance());
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double scale = unit[i] * unit[j];
                if (scale > 0) {
                    comparison.add(i, j, difference.get(i, j) / scale, critical * standardError.get(i, j) / scale);
                }
            }
        }
        return comparison;
    }

    private static CheckResult withUnresolved(ValidationContext context, Matrix predicted, CheckResult check) {
        List<String> lost = IntStream.range(0, context.size())
                .filter(i -> Double.isNaN(unit(context, predicted, i)))
                .mapToObj(context::describe)
                .toList();
        return lost.isEmpty()
                ? check
                : check.saying(
                        check.verdict() == Verdict.DISAGREES ? Verdict.DISAGREES : Verdict.INCONCLUSIVE,
                        "The fluctuations of " + Words.list(lost) + " are below " + Numbers.brief(SMALLEST_CV)
                                + " of the biomass, where rounding hides them, and were not compared. Stronger noise would show them.");
    }

    /** The method and its result, as a clause that can follow "with". */
    String outcome() {
        return scheme.description() + ", " + result();
    }

    String result() {
        return switch (ending) {
            case BLEW_UP -> "the simulation blows up";
            case DIED_OUT -> "a population dies out";
            case NOT_BEGUN -> "the budget is too small";
            case COMPARED ->
                "the error is " + Numbers.significant(check.error(), 2) + " +/- "
                        + Numbers.significant(check.margin(), 2) + " (" + CheckResult.word(verdict()) + ")";
        };
    }

    /** Sets this trial's covariance against another's, in the units of a prediction. Both must have an estimate. */
    CheckResult against(CovarianceTrial other, ValidationContext context, Matrix predicted) {
        Estimate own = Objects.requireNonNull(estimate);
        Estimate theirs = Objects.requireNonNull(other.estimate);
        int n = context.size();
        Matrix error = Matrix.from(
                n,
                n,
                (i, j) -> Math.hypot(
                        own.standardError().get(i, j), theirs.standardError().get(i, j)));
        return compare(context, predicted, own.covariance().plus(-1, theirs.covariance()), error, RISK)
                .check(NAME, "", (i, j) -> "");
    }

    Verdict verdict() {
        return check.verdict();
    }

    CovarianceTrial saying(Verdict verdict, String more) {
        return new CovarianceTrial(check.saying(verdict, more), scheme, estimate, ending, steps);
    }
}
