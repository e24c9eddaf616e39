package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.IndividualRule;
import org.trophsim.simulator.internal.method.RunReview;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;

/** What the user should hear about a run with a fixed step once it has finished. */
final class RunWarnings {

    /** The final states of at most so many replicates are examined, and fewer in a model with many coefficients. */
    private static final int MOST_REVIEWED = 32;

    private static final double REVIEW_COEFFICIENTS = 1e6;

    private RunWarnings() {}

    static List<String> ofResult(Plan plan, Choice.FixedStep choice, double aim, ResultFile file) {
        return Stream.of(
                        flooring(plan, choice, aim, file),
                        choice.warnings().isEmpty()
                                ? RunReview.ofRates(plan.problem(), choice, finalStates(plan, file))
                                : Optional.<String>empty(),
                        recolonisation(plan, choice, file),
                        plan.problem()
                                .individuals()
                                .flatMap(noise -> new IndividualRule(plan.problem(), aim)
                                        .review(file.numbers(Extremes.MINIMUM), file.numbers(Extremes.MAXIMUM))))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> flooring(Plan plan, Choice.FixedStep choice, double aim, ResultFile file) {
        double[] means = file.numbers(Moments.MEAN);
        double[] totals = new double[Labels.load(file).speciesCount()];
        IntStream.range(0, means.length)
                .filter(i -> !plan.problem().system().equations().signed(i))
                .forEach(i -> totals[i % totals.length] += means[i]);
        double created = Flooring.meanCreated(file);
        if (RunReview.shareCreated(plan.problem(), created, totals) <= aim / 2) {
            return Optional.empty();
        }
        return Optional.of(
                Flooring.describe(file) + " /summary/created has each replicate's. " + flooringAdvice(plan, choice));
    }

    private static String flooringAdvice(Plan plan, Choice.FixedStep choice) {
        boolean seesWithinSteps = choice.method().seesWithinSteps();
        if (plan.problem().system().diffusion().named().isPresent()) {
            return "Where a named source of noise vanishes with the population, a shorter step creates less: try `time.step: "
                    + Numbers.significant(choice.step() / 10, 2) + "`"
                    + (seesWithinSteps ? "" : " and `integrator: splitting`")
                    + ". If that does not help, the noise does not vanish fast enough. Multiply it by the population or its root, or use a built-in type.";
        }
        return seesWithinSteps
                ? "The model itself pushes populations below zero, as coloured exogenous noise does, and no step changes that."
                : "A shorter step hardly helps; `integrator: splitting` creates none.";
    }

    private static List<double[]> finalStates(Plan plan, ResultFile file) {
        int size = plan.start().length;
        int[] shape = file.shape(Survivors.FINAL_BIOMASS);
        int count = (int) Math.min(
                Math.min(shape[0], MOST_REVIEWED),
                1
                        + REVIEW_COEFFICIENTS
                                / (size + plan.problem().system().equations().coefficients()));
        return new FailedReplicates(file)
                .others()
                .limit(count)
                .mapToObj(row -> file.numbers(Survivors.FINAL_BIOMASS, (long) row * size, size))
                .toList();
    }

    private static Optional<String> recolonisation(Plan plan, Choice.FixedStep choice, ResultFile file) {
        if (!file.has(ExtinctionLog.COUNT) || !RunReview.recolonisationUnresolved(plan.problem(), choice.step())) {
            return Optional.empty();
        }
        int size = plan.start().length;
        boolean repeated = IntStream.range(0, file.shape(ExtinctionLog.COUNT)[0])
                .anyMatch(row -> Arrays.stream(file.numbers(ExtinctionLog.COUNT, (long) row * size, size))
                        .anyMatch(count -> count > 2));
        return !repeated
                ? Optional.empty()
                : Optional.of(
                        "Some populations died out again and again while migrants or a press fed them, and the threshold is below what one step's noise moves them by. Their /extinction counts and times depend on the step. The biomass does not, and nor does the time of a species' last extinction anywhere. For local counts, raise the threshold.");
    }
}
