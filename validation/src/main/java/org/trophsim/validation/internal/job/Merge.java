package org.trophsim.validation.internal.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.trophsim.simulator.internal.run.RunLayout;
import org.trophsim.simulator.internal.run.Summary;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.Hdf5Writer;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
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
            return file.has("study");
        }
    }

    public static void run(List<Path> paths, Path path, Execution execution) {
        try (Shards shards = new Shards()) {
            shards.open(paths);
            ResultFile first = shards.first();
            String command = first.text("provenance/command");
            ScenarioSource source =
                    ScenarioSource.parse(first.path().toString(), first.text("provenance/scenario"), Path.of(""), null);
            try (Output output = Output.claim(path, execution.force())) {
                output.requireSpace(paths.stream()
                        .mapToDouble(shard -> shard.toFile().length())
                        .sum());
                execution.progress().begin("Merging " + Words.count(paths.size(), "shard"));
                if (command.equals("study") || !source.sweptKeys().isEmpty()) {
                    ResultLayout header = new ResultLayout()
                            .graft("provenance/", first.group("provenance").copy());
                    PartitionedJob partitioned = command.equals("study")
                            ? new StudyJob(source)
                            : Sweep.finished(source, job(command), header);
                    PartitionedJobs.requireFreeCompanions(partitioned, path, execution);
                    output.write(
                            partitioned.finish(shards.results(), path).graft("", header),
                            execution.progress()::advance);
                } else if (command.equals("validate")) {
                    output.write(SplitValidation.join(shards.results()));
                } else {
                    ensemble(
                            shards.all().stream()
                                    .filter(shard -> shard.has("biomass"))
                                    .toList(),
                            output,
                            execution.progress());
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

    private static void ensemble(List<ResultFile> shards, Output output, Progress progress) {
        ResultFile first = shards.get(0);
        ResultLayout tree = first.copy().remove("shard");
        RunLayout.BY_REPLICATE.stream()
                .filter(first::has)
                .forEach(name -> ResultFile.join(
                        tree,
                        name,
                        shards.stream().map(shard -> shard.extent(name)).toList()));
        int[] shape = first.shape("biomass");
        int replicates =
                shards.stream().mapToInt(shard -> shard.shape("biomass")[0]).sum();
        output.write(partial -> {
            try (DataFile file = DataFile.forWriting(partial, Hdf5Writer.write(tree, partial, progress::advance))) {
                Summary.pool(file, replicates, shape[1], shape[2] * shape[3]);
            }
        });
    }
}
