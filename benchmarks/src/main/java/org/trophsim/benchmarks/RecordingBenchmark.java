package org.trophsim.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** 256 MB to the disk: as a run that records every step to HDF5, and as one plain sequential write. */
@SuppressWarnings("NullAway.Init")
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class RecordingBenchmark extends Defaults {
    private static final int BYTES = 32 * 125_000 * 8 * 8;

    private final Scenario scenario = Models.named("chain-8")
            .source()
            .override("time={end: 124.999, step: 0.001, record-every: 0.001}")
            .override("replicates=32")
            .read();
    private final ByteBuffer chunk = ByteBuffer.allocateDirect(BYTES / 250);
    private Path file;

    @Setup
    public void start() throws IOException {
        file = Files.createTempFile("trophsim-benchmark", ".h5");
    }

    @TearDown
    public void end() throws IOException {
        Files.deleteIfExists(file);
    }

    @Benchmark
    public void run() {
        new RunJob(0).perform(scenario, file, new Execution(1, Progress.SILENT, true, false));
    }

    @Benchmark
    public void plainWrite() throws IOException {
        Files.deleteIfExists(file);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            while (channel.position() < BYTES) {
                channel.write(chunk.clear());
            }
            channel.force(false);
        }
    }
}
