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
import org.trophsim.simulator.internal.store.Stored;
import org.trophsim.simulator.internal.store.Tree;
import org.trophsim.simulator.internal.sweep.Campaign;
import org.trophsim.simulator.internal.sweep.Campaigns;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.check.Bench;
import org.trophsim.validation.internal.study.StudyCampaign;

/** Joins shards into the file that one process would have written. Data is copied from file to file, never held. */
public final class Merge {
    private Merge() {}

    /** Whether a shard belongs to a study, whose result is a folder. */
    public static boolean isStudy(Path shard) {
        if (!Files.isRegularFile(shard) || !shard.toString().endsWith(".h5")) {
            return false;
        }
        try (Stored file = Stored.open(shard)) {
            return file.has("study");
        }
    }

    public static void run(List<Path> paths, Path path, Execution execution) {
        try (Shards shards = new Shards()) {
            shards.open(paths);
            Stored first = shards.first();
            String command = first.text("provenance/command");
            ScenarioSource source =
                    ScenarioSource.parse(first.path().toString(), first.text("provenance/scenario"), Path.of(""), null);
            try (Output output = Output.claim(path, execution.force())) {
                output.requireSpace(paths.stream()
                        .mapToDouble(shard -> shard.toFile().length())
                        .sum());
                execution.progress().begin("Merging " + Words.count(paths.size(), "shard"));
                if (command.equals("study") || !source.sweptKeys().isEmpty()) {
                    Tree header = new Tree()
                            .graft("provenance/", first.group("provenance").copy());
                    Campaign campaign = command.equals("study")
                            ? new StudyCampaign(source)
                            : Sweep.finished(source, job(command), header);
                    Campaigns.requireFreeCompanions(campaign, path, execution);
                    output.write(
                            campaign.finish(shards.results(), path).graft("", header), execution.progress()::advance);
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
            default -> new ValidateJob(Bench.Standard.DEFAULT);
        };
    }

    private static void ensemble(List<Stored> shards, Output output, Progress progress) {
        Stored first = shards.get(0);
        Tree tree = first.copy().remove("shard");
        RunLayout.BY_REPLICATE.stream()
                .filter(first::has)
                .forEach(name -> Stored.join(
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
