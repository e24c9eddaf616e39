package org.trophsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.trophsim.cli.internal.terminal.TerminalProgress;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.validation.internal.job.Request;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that takes a scenario, alone or as a sweep. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
abstract class ScenarioCommand extends ComputingCommand {
    @Parameters(paramLabel = "SCENARIO", description = "A scenario file, in YAML.")
    private Path file;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Change a scenario key, such as model.ma=10 or noise.1.sigma=1e-4. Repeatable.")
    private List<String> overrides = new ArrayList<>();

    abstract PointJob job();

    @Override
    int perform(TerminalProgress progress) {

        ScenarioSource loaded = ScenarioSource.load(file);
        for (String assignment : overrides) {
            loaded = loaded.override(assignment);
        }
        Path path = outFor(file, extension());
        for (Path input : loaded.dataPaths()) {
            requireDifferent(path, input);
            if (!loaded.sweptKeys().isEmpty()) {
                requireDifferent(Output.withExtension(path, ".csv"), input);
            }
        }
        return compute(new Request(loaded, job()), path, progress);
    }
}
