package org.trophsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.trophsim.cli.internal.terminal.TerminalProgress;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.work.Progress;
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

    @Option(
            names = "--seed",
            paramLabel = "N",
            description =
                    "The seed of the noise and of drawn webs and landscapes, in place of the scenario's. With neither, one is drawn.")
    private @Nullable Long seed;

    abstract PointJob job();

    /** Tells of whatever in the scenario this command does not use. */
    void tellOfUnusedKeys(ScenarioSource source, Progress progress) {}

    /** Refuses a result that would overwrite one of the scenario's data files. */
    static void requireNoInputAt(Path path, ScenarioSource source) {
        for (Path input : source.dataPaths()) {
            requireDifferent(path, input);
            if (!source.sweptKeys().isEmpty()) {
                requireDifferent(Output.withExtension(path, ".csv"), input);
            }
        }
    }

    @Override
    int perform(TerminalProgress progress) {
        ScenarioSource loaded = ScenarioSource.load(file);
        for (String assignment : overrides) {
            loaded = loaded.override(assignment);
        }
        if (seed != null) {
            if (overrides.stream().anyMatch(assignment -> assignment.matches("(?s)\\s*(sweep\\.)?seed\\s*=.*"))) {
                throw new InputException("--seed and --set both give the seed.", "Keep one of them.");
            }
            loaded = loaded.override("seed=" + seed);
        }
        Path path = outFor(file, extension());
        requireNoInputAt(path, loaded);
        Request request = new Request(loaded, job());
        tellOfUnusedKeys(loaded, progress);
        MachineWarnings.tell(progress);
        return compute(request, path, progress);
    }
}
