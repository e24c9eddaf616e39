package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.check.Check;
import org.trophsim.validation.internal.check.Checks;
import org.trophsim.validation.internal.check.CovarianceCheck;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Effort;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/**
 * The `validate` command.
 *
 * @param added the names of the optional checks that were asked for
 */
public record ValidateJob(ValidationContext.Standard standard, List<String> added) implements PointJob {
    /** The default budget of one simulation. */
    private static final double SECONDS_PER_CHECK = 60;

    /** Puts the names in one order and drops repeats, so that the fingerprint does not depend on how they were typed. */
    public ValidateJob {
        List<String> optional =
                Checks.ALL.stream().filter(Check::optional).map(Check::name).toList();
        for (String name : added) {
            if (!optional.contains(name)) {
                throw new InputException(
                        "--check cannot be " + Words.quote(name) + ".",
                        "It can add " + Words.list(optional) + ". The checks of the "
                                + Words.list(Checks.with(List.of()).stream()
                                        .map(Check::name)
                                        .toList())
                                + " run without it.");
            }
        }
        added = optional.stream().filter(added::contains).toList();
    }

    public ValidateJob(ValidationContext.Standard standard) {
        this(standard, List.of());
    }

    /** The checks that it runs, each of which is a unit of its shards. */
    List<Check> checks() {
        return Checks.with(added);
    }

    @Override
    public String command() {
        return "validate";
    }

    @Override
    public String options() {
        return "--tolerance " + Numbers.exact(standard.tolerance()) + " --max-steps "
                + Numbers.exact(standard.mostSteps())
                + added.stream().map(name -> " --check " + name).collect(Collectors.joining());
    }

    @Override
    public double bytes(Scenario scenario) {
        requireRoom(scenario);
        return 2 * new AnalyzeJob().bytes(scenario);
    }

    /** Refuses a scenario that is past the dense limit or the heap, before any work is done on it. */
    public static void requireRoom(Scenario scenario) {
        if (!Theory.isWithinReach(scenario)) {
            throw new InputException(
                    "Validation compares dense matrices and is limited to " + Limits.DENSE
                            + " populations; this scenario has " + Theory.sizeInWords(scenario) + ".",
                    "Validate the same model on fewer patches. At this size, `analyze` gives part of the theory, and `run` measures"
                            + " the means, variances and synchrony to set beside it.");
        }
        Limits.requireMemory(
                memory(scenario), "Validation for " + scenario.community().size() + " populations");
    }

    private static double memory(Scenario scenario) {
        double sampling =
                8 * CovarianceCheck.MATRICES * Math.pow(scenario.community().size(), 2);
        return Math.max(Effort.of(scenario).bytes(), scenario.noise().isEmpty() ? 0 : sampling);
    }

    /** The rough effort of the theory and its checks, which at this size may each spend their budget. */
    Effort effort(Scenario scenario) {
        double checks = checks().size() - (scenario.noise().isEmpty() ? 1 : 0);
        return new Effort(2 * Effort.of(scenario).seconds() + SECONDS_PER_CHECK * checks, memory(scenario));
    }

    /** Tells of a validation that will take long. */
    void announce(Scenario scenario, Progress progress) {
        if (Effort.of(scenario).isLong()) {
            progress.note("Validation for " + scenario.community().size() + " populations, with its theory, will take "
                    + effort(scenario).inWords()
                    + (standard.mostSteps() > 0 ? ", or longer if --max-steps allows it." : "."));
        }
    }

    @Override
    public void perform(Scenario scenario, Path file, Execution execution) {
        try (Output output = Output.claim(file, execution.force())) {
            output.requireSpace(bytes(scenario));
            announce(scenario, execution.progress());
            Analysis analysis = AnalyzeJob.analyse(scenario, execution.progress());
            output.write(describe(analysis, Outcome.of(analysis, analysis.scenario(), checks(), standard, execution)));
        }
    }

    /** The content of a validation's file. */
    public ResultLayout describe(Analysis analysis, Outcome outcome) {
        return Axes.name(outcome.store(AnalyzeJob.describe(analysis, this)), 0);
    }

    @Override
    public void performShard(Scenario scenario, Shard shard, Path file, Execution execution) {
        PartitionedJobs.run(new SplitValidation(scenario, this), shard, file, execution);
    }

    @Override
    public int usefulShards(Scenario scenario) {
        return checks().size();
    }

    @Override
    public boolean measuresCommunity() {
        return false;
    }

    /** One row. */
    @Override
    public Table rows(ResultFile point) {
        String verdict = point.text(Outcome.VERDICT);
        Table table = new Table()
                .row()
                .with("verdict", verdict)
                .with("state", point.text(TheoryDatasets.STATE))
                .with("reason", verdict.equals("agrees") ? "" : point.text(Outcome.EXPLANATION));
        Table.load(point, Outcome.CHECKS).rows().forEach(check -> {
            String name = check.text("check");
            table.with(name + "_error", check.number("error"))
                    .with(name + "_margin", check.number("margin"))
                    .with(name + "_method", check.text("method"));
        });
        return table;
    }
}
