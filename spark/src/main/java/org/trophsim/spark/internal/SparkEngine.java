package org.trophsim.spark.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.trophsim.cli.internal.command.Engine;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.sweep.Launch;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.sweep.PartsFolder;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.job.Merge;
import org.trophsim.validation.internal.job.Request;

/** Runs a request as one Spark task for each shard, and merges the shards as `trophsim merge` does. */
final class SparkEngine implements Engine {
    /** Several tasks to a core even out their lengths, and bound what a lost executor takes with it. */
    private static final int TASKS_PER_CORE = 4;

    private static final String EXECUTOR_OPTIONS =
            "--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0";

    @Override
    public void perform(Request given, @Nullable Shard shard, Path path, Execution execution) {
        if (shard != null) {
            throw new InputException(
                    "--shard is not for Spark, which makes its own shards.",
                    "Set their number with --conf spark.trophsim.tasks=N.");
        }
        Request request = new Request(
                given.source().hasSeed() ? given.source() : given.source().withSeed(Provenance.drawSeed()),
                given.job());
        int pieces = inspect(request, path, execution);
        Launch.announceSeed(given.source(), request.source(), execution.progress());
        SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "trophsim");
        conf.set(
                "spark.executor.extraJavaOptions",
                (EXECUTOR_OPTIONS + " " + conf.get("spark.executor.extraJavaOptions", "")).strip());
        String wanted = conf.get("spark.trophsim.tasks", "1");
        if (!wanted.matches("[1-9]\\d{0,5}")) {
            throw new InputException(
                    "spark.trophsim.tasks cannot be " + Words.quote(wanted) + ".",
                    "Give a whole number from 1 to 999999.");
        }
        try (JavaSparkContext spark = new JavaSparkContext(conf)) {
            int count = Math.min(
                    pieces,
                    conf.contains("spark.trophsim.tasks")
                            ? Integer.parseInt(wanted)
                            : TASKS_PER_CORE * Math.max(spark.defaultParallelism(), conf.getInt("spark.cores.max", 1)));
            SerializedRequest serialized = SerializedRequest.of(request);
            // The name ties the folder to this job, so whatever an earlier try left in it can be used.
            String name = path.getFileName() + "-" + serialized.digest().substring(0, 16) + "-" + count + ".shards";
            String location = conf.get(
                            "spark.trophsim.staging",
                            "file://" + path.toAbsolutePath().getParent()) + "/" + name.replaceAll("[^\\w.-]", "_");
            Staging staging = new Staging(location, spark.hadoopConfiguration());
            staging.create();
            runTasks(
                    spark,
                    new ShardTask(
                            serialized, count, location, new SerializableConfiguration(spark.hadoopConfiguration())),
                    staging,
                    execution.progress());
            Path scratch = Output.sibling(path, ".fetched");
            List<Path> shards = new ArrayList<>();
            for (int index = 1; index <= count; index++) {
                shards.add(staging.fetch(new Shard(index, count), scratch));
            }
            Merge.run(shards, request.source().folder(), path, execution);
            PartsFolder.remove(scratch);
            staging.remove();
        } catch (IOException | ExecutionException | InterruptedException e) {
            throw new SimulationException(
                    "The Spark job failed: "
                            + Words.reason(e).lines().findFirst().orElse("") + ".",
                    "The driver and every executor must reach the staging folder; set it with --conf spark.trophsim.staging=URI. Submitting again keeps the finished shards.");
        }
    }

    /** Refuses bad input before the cluster starts, and returns the most shards that are of use. */
    private static int inspect(Request request, Path path, Execution execution) {
        Output.claim(path, execution.force()).close();
        Optional<PartitionedJob> partitioned = request.partitioned();
        if (partitioned.isPresent()) {
            PartitionedJobs.requireFreeCompanions(partitioned.get(), path, execution);
            partitioned.get().prepare(execution);
            return partitioned.get().units();
        }
        Scenario scenario = request.source().read();
        PointJob job = Objects.requireNonNull(request.job());
        scenario.files().tell(execution.progress());
        try (Output output = Output.claim(path, execution.force())) {
            output.requireSpace(job.bytes(scenario));
        }
        return job.usefulShards(scenario);
    }

    private static void runTasks(JavaSparkContext spark, ShardTask task, Staging staging, Progress progress)
            throws ExecutionException, InterruptedException, IOException {
        progress.note("Running " + Words.count(task.count(), "task") + ", staged in " + task.staging() + ".");
        JavaFutureAction<List<ShardTask.Receipt>> job = spark.parallelize(
                        IntStream.rangeClosed(1, task.count()).boxed().toList(), task.count())
                .map(task)
                .collectAsync();
        List<ShardTask.Receipt> receipts = job.get();
        Optional<RuntimeException> failure = receipts.stream()
                .flatMap(receipt -> Stream.ofNullable(receipt.failure()))
                .findFirst();
        if (failure.isPresent()) {
            staging.remove();
            throw failure.get();
        }
        progress.note("Executors used the "
                + Words.list(receipts.stream()
                        .map(ShardTask.Receipt::kernel)
                        .distinct()
                        .toList()) + ".");
        receipts.stream()
                .flatMap(receipt -> receipt.warnings().stream())
                .distinct()
                .forEach(progress::warn);
    }
}
