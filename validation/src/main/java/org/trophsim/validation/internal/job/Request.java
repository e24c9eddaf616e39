package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.Grid;
import org.trophsim.simulator.internal.sweep.Launch;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.study.StudyJob;
import org.trophsim.validation.internal.theory.Effort;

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
            announceSweep(execution.progress());
            Launch.run(source, job, shard, path, execution);
        }
    }

    /** The points of a sweep give no notes, so long ones are announced here. The largest is usually the first or the last. */
    private void announceSweep(Progress progress) {
        if (source.sweptKeys().isEmpty() || !(job instanceof AnalyzeJob || job instanceof ValidateJob)) {
            return;
        }
        Grid grid = new Grid(source);
        IntStream.of(0, grid.size() - 1)
                .distinct()
                .mapToObj(point -> longEffort(grid, point))
                .flatMap(Optional::stream)
                .max(Comparator.comparingDouble(Effort::seconds))
                .ifPresent(effort -> progress.note("A point of this sweep may take " + effort.inWords()
                        + ". Each thread works on a point of its own."));
    }

    private Optional<Effort> longEffort(Grid grid, int point) {
        try {
            Scenario scenario = grid.point(point).read();
            if (job instanceof ValidateJob validation) {
                ValidateJob.requireRoom(scenario);
                return Effort.of(scenario).isLong() ? Optional.of(validation.effort(scenario)) : Optional.empty();
            }
            return Optional.of(Effort.of(scenario)).filter(Effort::isLong);
        } catch (InputException | SimulationException | ArithmeticException e) {
            // The sweep itself reports what is wrong with a point.
            return Optional.empty();
        }
    }

    /** The partitioned job that it is; empty for a single scenario. */
    public Optional<PartitionedJob> partitioned() {
        return job == null
                ? Optional.of(new StudyJob(source))
                : source.sweptKeys().isEmpty() ? Optional.empty() : Optional.of(new Sweep(source, job));
    }
}
