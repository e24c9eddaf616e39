package org.trophsim.validation.internal.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.run.RunLayout;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.study.StudyJob;

/** Joins shards into the file that one process would have written. Data is copied from file to file, never held. */
public final class Merge {
    private Merge() {}

    /** Whether a shard belongs to a study, whose result is a folder. */
    public static boolean isStudy(Path shard) {
        if (!Files.isRegularFile(shard) || !shard.toString().endsWith(".h5")) {
            return false;
        }
        try (ResultFile file = ResultFile.open(shard)) {
            return file.has(StudyJob.NAME);
        }
    }

    public static void run(List<Path> paths, Path path, Execution execution) {
        run(paths, Path.of(""), path, execution);
    }

    /** The same where the scenario's data files, which only a bifurcation diagram needs again, are found from a given folder. */
    public static void run(List<Path> paths, Path folder, Path path, Execution execution) {
        try (Shards shards = new Shards()) {
            shards.open(paths);
            ResultFile first = shards.first();
            String command = first.text(Provenance.COMMAND);
            ScenarioSource source =
                    ScenarioSource.parse(first.path().toString(), first.text(Provenance.SCENARIO), folder, null);
            try (Output output = Output.claim(path, execution.force())) {
                output.requireSpace(paths.stream()
                        .mapToDouble(shard -> shard.toFile().length())
                        .sum());
                execution.progress().begin("Merging " + Words.count(paths.size(), "shard"));
                if (command.equals("study") || !source.sweptKeys().isEmpty()) {
                    ResultLayout header = new ResultLayout()
                            .put(Provenance.GROUP, first.group(Provenance.GROUP).copy());
                    PartitionedJob partitioned = command.equals("study")
                            ? new StudyJob(source)
                            : Sweep.finished(source, job(command), header, first);
                    PartitionedJobs.requireFreeCompanions(partitioned, path, execution);
                    ResultLayout whole =
                            partitioned.finish(shards.results(), path).putAll(header);
                    execution.progress().begin("Writing the file");
                    output.write(whole, execution.progress()::advance);
                } else if (command.equals("validate")) {
                    output.write(SplitValidation.join(shards.results(), shards.units()));
                } else {
                    RunLayout.join(
                            shards.all().stream().filter(Recording::isRun).toList(), output, execution.progress());
                }
            }
        }
    }

    /** Only its rows are asked for, so its options do not matter. */
    private static PointJob job(String command) {
        return switch (command) {
            case "run" -> new RunJob(0);
            case "analyze" -> new AnalyzeJob();
            default -> new ValidateJob(ValidationContext.Standard.DEFAULT);
        };
    }
}
