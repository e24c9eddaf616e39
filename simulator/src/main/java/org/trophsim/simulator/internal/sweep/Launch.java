package org.trophsim.simulator.internal.sweep;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.run.Ensemble;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;

/** Starts a command on a scenario: alone or as a sweep, whole or as one shard. */
public final class Launch {
    private Launch() {}

    public static void run(ScenarioSource given, PointJob job, Path path, Execution execution) {
        run(given, job, null, path, execution);
    }

    public static void run(ScenarioSource given, PointJob job, @Nullable Shard shard, Path path, Execution execution) {
        if (shard != null && !given.hasSeed()) {
            throw new InputException(
                    "Shards need a seed that they share, and the scenario has none.",
                    "Add `seed: 1` to it, or give every shard the same --set seed=N.");
        }
        ScenarioSource source = seeded(given, path, execution);
        // Reading comes first, so that a mistake in the scenario is the first thing that the user sees.
        Runnable work;
        if (source.sweptKeys().isEmpty()) {
            Scenario scenario = source.read();
            work = shard == null
                    ? () -> job.perform(scenario, path, execution)
                    : () -> job.performShard(scenario, shard, path, execution);
        } else {
            Sweep sweep = new Sweep(source, job);
            sweep.header();
            work = () -> PartitionedJobs.run(sweep, shard, path, execution);
        }
        announceSeed(given, source, execution.progress());
        work.run();
    }

    /** Tells the user of a seed that was drawn. */
    public static void announceSeed(ScenarioSource given, ScenarioSource seeded, Progress progress) {
        if (!given.hasSeed()) {
            progress.note("Seed: " + seeded.seed() + " (drawn; repeat with --set seed=" + seeded.seed() + ").");
        }
    }

    /** A scenario without a seed gets a drawn one, or when resuming, the one drawn before. */
    private static ScenarioSource seeded(ScenarioSource source, Path path, Execution execution) {
        if (source.hasSeed()) {
            return source;
        }
        Path earlier = source.sweptKeys().isEmpty() ? Output.partialOf(path) : PartitionedJobs.headerFileOf(path);
        if (execution.resume()
                && (source.sweptKeys().isEmpty() ? Ensemble.resumable(earlier) : Files.exists(earlier))) {
            try (ResultFile file = ResultFile.open(earlier)) {
                return source.withSeed(file.whole(Provenance.SEED));
            }
        }
        return source.withSeed(Provenance.drawSeed());
    }
}
