package org.trophsim.simulator.internal.sweep;

import java.nio.file.Files;
import java.nio.file.Path;
import org.trophsim.simulator.internal.run.Ensemble;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.Stored;
import org.trophsim.simulator.internal.work.Execution;

/** Starts a command on a scenario, alone or as a sweep. */
public final class Launch {
    private Launch() {}

    public static void run(ScenarioSource given, PointJob job, Path path, Execution execution) {
        ScenarioSource source = seeded(given, path, execution);
        boolean swept = !source.sweptKeys().isEmpty();
        // Reading comes first, so that a mistake in the scenario is the first thing that the user sees.
        Runnable work;
        if (swept) {
            Sweep sweep = new Sweep(source, job);
            sweep.header();
            work = () -> Campaigns.run(sweep, null, path, execution);
        } else {
            Scenario scenario = source.read();
            work = () -> job.perform(scenario, path, execution);
        }
        if (!given.hasSeed()) {
            execution
                    .progress()
                    .note("Seed: " + source.seed() + " (drawn; repeat with --set seed=" + source.seed() + ").");
        }
        work.run();
    }

    /** A scenario without a seed gets a drawn one, or when resuming, the one drawn before. */
    private static ScenarioSource seeded(ScenarioSource source, Path path, Execution execution) {
        if (source.hasSeed()) {
            return source;
        }
        Path earlier = source.sweptKeys().isEmpty() ? Output.partialOf(path) : Campaigns.ticketOf(path);
        if (execution.resume()
                && (source.sweptKeys().isEmpty() ? Ensemble.resumable(earlier) : Files.exists(earlier))) {
            try (Stored file = Stored.open(earlier)) {
                return source.withSeed(file.whole("provenance/seed"));
            }
        }
        return source.withSeed(Provenance.drawSeed());
    }
}
