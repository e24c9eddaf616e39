package org.trophsim.cli.internal.command;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.job.ValidateJob;
import org.trophsim.validation.internal.theory.UnusedKeys;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        name = "validate",
        description = "Simulate the nonlinear model and compare it with the linear theory.",
        modelTransformer = ValidateCommand.Help.class,
        footer = {
            "",
            "Examples:",
            "  trophsim validate chain.yaml",
            "  trophsim validate chain.yaml --set noise.sigma=0.1 --tolerance 0.02 --out strong.h5",
            "",
            "Exit status: 0 agrees; 3 disagrees; 4 inconclusive."
        })
final class ValidateCommand extends ScenarioCommand {
    @Option(
            names = "--tolerance",
            paramLabel = "X",
            description = "The error that still counts as agreement (default 0.05).")
    private double tolerance = ValidationContext.Standard.DEFAULT.tolerance();

    @Option(
            names = "--max-steps",
            paramLabel = "N",
            description =
                    "The budget of one simulation, over all its replicates. By default, about a minute of one core.")
    private @Nullable Double mostSteps;

    @Option(
            names = "--check",
            paramLabel = "NAME",
            description = "Add a check to the usual three. The only one is spectrum, which compares power spectra.")
    private List<String> added = new ArrayList<>();

    @Override
    void tellOfUnusedKeys(ScenarioSource source, Progress progress) {
        UnusedKeys.VALIDATE.tell(source, progress);
    }

    @Override
    PointJob job() {
        if (mostSteps != null && !(mostSteps >= 1 && mostSteps <= 1e18)) {
            throw new InputException(
                    "--max-steps cannot be " + Numbers.brief(mostSteps) + ".", "Give a number from 1 to 1e18.");
        }
        return new ValidateJob(new ValidationContext.Standard(tolerance, mostSteps == null ? 0 : mostSteps), added);
    }

    /** Rewords the inherited options whose usual help does not fit this command. */
    static final class Help implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            OptionHelp.describe(command, "--resume", "Finish an interrupted sweep or shard, to the same bits.");
            return command;
        }
    }
}
