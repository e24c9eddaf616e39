package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.Campaign;
import org.trophsim.simulator.internal.sweep.Campaigns;
import org.trophsim.simulator.internal.sweep.Launch;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.study.StudyCampaign;

/**
 * Work that can be cut into shards.
 *
 * @param source a scenario or, if there is no job, the settings of a study
 */
public record Request(ScenarioSource source, @Nullable PointJob job) {
    /** Does the whole of it or, given a shard, that part. */
    public void perform(@Nullable Shard shard, Path path, Execution execution) {
        if (job == null) {
            Campaigns.run(new StudyCampaign(source), shard, path, execution);
        } else {
            Launch.run(source, job, shard, path, execution);
        }
    }

    /** The campaign that it is; empty for a single scenario. */
    public Optional<Campaign> campaign() {
        return job == null
                ? Optional.of(new StudyCampaign(source))
                : source.sweptKeys().isEmpty() ? Optional.empty() : Optional.of(new Sweep(source, job));
    }
}
