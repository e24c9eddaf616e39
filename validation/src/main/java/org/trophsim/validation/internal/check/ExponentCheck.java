package org.trophsim.validation.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.attractor.Coordinates;
import org.trophsim.validation.internal.attractor.Rate;
import org.trophsim.validation.internal.attractor.Trail;
import org.trophsim.validation.verdict.Verdict;

/** The largest Lyapunov exponent, measured by how two close paths of the nonlinear model part. No Jacobian is involved. */
public final class ExponentCheck implements AttractorCheck {
    public static final Dataset.Real EXPONENT = new Dataset.Real("observed/lyapunov_exponent");
    public static final Dataset.Real EXPONENT_SE = new Dataset.Real("observed/lyapunov_exponent_se");

    private static final String NAME = "exponent";
    private static final String METHOD = "two close paths";

    /** The second path is put back at this relative distance after about each e-fold. */
    private static final double APART = 1e-6;

    /** A stretch has so many of those intervals, and the first look at the data so many stretches. */
    private static final int INTERVALS = 50;

    private static final int FIRST_STRETCHES = 20;

    /** The chance of a wrong verdict, shared out over all looks at the data. */
    private static final double RISK = 0.01;

    /** The theory's standard error comes from so many stretches. */
    private static final int THEORY_STRETCHES = 40;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dataset> datasets() {
        return List.of(EXPONENT, EXPONENT_SE);
    }

    @Override
    public boolean sampled() {
        return true;
    }

    private static final class Twins {
        private final Coordinates coordinates;
        private final Trail first;
        private final Trail second;
        private final double interval;

        Twins(Attractor.Chaos chaos) {
            coordinates = chaos.coordinates();
            double[] direction =
                    new SplittableRandom(2).doubles(coordinates.size(), -1, 1).toArray();
            Vectors.normalise(direction);
            first = Trail.of(chaos.system(), chaos.state());
            second = Trail.of(chaos.system(), coordinates.moved(chaos.state(), APART, direction));
            interval = Math.max(
                    1 / chaos.exponent().value(), chaos.system().period().orElse(0));
        }

        /** The mean rate at which they part over the next stretch. */
        double rateOverStretch() {
            double from = first.time();
            double folds = 0;
            for (int k = 0; k < INTERVALS; k++) {
                first.advanceTo(first.time() + interval);
                second.advanceTo(first.time());
                double[] gap = coordinates.of(second.state());
                Vectors.addMultiple(gap, -1, coordinates.of(first.state()));
                folds += StrictMath.log(Vectors.normalise(gap) / APART);
                System.arraycopy(
                        coordinates.moved(first.state(), APART, gap), 0, second.state(), 0, second.state().length);
                second.restart();
            }
            return folds / (first.time() - from);
        }
    }

    /** The error is relative to the exponent, and its margin allows for the standard errors of both sides. */
    @Override
    public Optional<Check.Finding> run(
            Attractor.Reached attractor, Labels labels, ValidationContext.Standard standard) {
        if (!(attractor instanceof Attractor.Chaos chaos)) {
            return Optional.empty();
        }
        Rate predicted = chaos.exponent();
        double budget = AttractorCheck.budget(chaos.system(), standard);
        Twins twins = new Twins(chaos);
        twins.rateOverStretch();
        List<Double> rates = new ArrayList<>();
        for (int look = 1, wanted = FIRST_STRETCHES; ; look++, wanted *= 2) {
            while (rates.size() < wanted && (rates.size() < 2 || 2.0 * twins.first.steps() < budget)) {
                rates.add(twins.rateOverStretch());
            }
            Rate observed =
                    Rate.ofBatches(rates.stream().mapToDouble(rate -> rate).toArray());
            double margin = Math.hypot(
                    AttractorCheck.critical(rates.size(), RISK / look / (look + 1)) * observed.error(),
                    AttractorCheck.critical(THEORY_STRETCHES, RISK / 2) * predicted.error());
            Comparison comparison = new Comparison(standard.tolerance());
            comparison.add(0, 0, observed.value() / predicted.value() - 1, margin / predicted.value());
            boolean theoryIsTheLimit = observed.error() < predicted.error() / 4;
            if (comparison.verdict() != Verdict.INCONCLUSIVE || rates.size() < wanted || theoryIsTheLimit) {
                CheckResult result = comparison.check(NAME, METHOD, (i, j) -> "the largest Lyapunov exponent");
                return Optional.of(new Check.Finding(
                        result.verdict() != Verdict.INCONCLUSIVE
                                ? result
                                : result.saying(
                                        Verdict.INCONCLUSIVE,
                                        theoryIsTheLimit
                                                ? "The predicted exponent is itself too uncertain: use a wider --tolerance."
                                                : "The budget ended first: use a larger --max-steps than "
                                                        + Numbers.significant(budget, 1) + ", or a wider --tolerance."),
                        new ResultLayout().put(EXPONENT, observed.value()).put(EXPONENT_SE, observed.error())));
            }
        }
    }
}
