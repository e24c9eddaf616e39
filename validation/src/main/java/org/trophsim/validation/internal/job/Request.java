package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.Launch;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.study.StudyJob;

/**
 * Work that can be cut into shards.
 *
 * @param source a scenario or, if there is no job, the settings of a study
 */
public record Request(ScenarioSource source, @Nullable PointJob job) {
    /** Does the whole of it or, given a shard, that part. */
    public void perform(@Nullable Shard shard, Path path, Execution execution) {
        if (job == null) {
            PartitionedJobs.run(new StudyJob(source), shard, path, execution);
        } else {
            Launch.run(source, job, shard, path, execution);
        }
    }

    /** The partitioned job that it is; empty for a single scenario. */
    public Optional<PartitionedJob> partitioned() {
        return job == null
                ? Optional.of(new StudyJob(source))
                : source.sweptKeys().isEmpty() ? Optional.empty() : Optional.of(new Sweep(source, job));
    }
}
