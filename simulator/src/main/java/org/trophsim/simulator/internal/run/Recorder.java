package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.store.DataFile;

/** Streams a block's samples to the file, and keeps each replicate's running mean and variance. */
final class Recorder {
    private final DataFile file;
    private final long firstRow;
    private final int replicates;
    private final int samples;
    private final int size;
    private final int capacity;
    private final double[][] pending;
    private final ByteBuffer bytes;
    private final Lanes origin;
    private final Lanes mean;
    private final Lanes squares;
    private long count;
    private int held;

    /** Records the first {@code replicates} lanes into consecutive rows, through a buffer that the thread reuses. */
    Recorder(DataFile file, long firstRow, int replicates, int samples, int size, int width, ByteBuffer bytes) {
        this.file = file;
        this.firstRow = firstRow;
        this.replicates = replicates;
        this.samples = samples;
        this.size = size;
        this.bytes = bytes;
        capacity = Math.min(samples, bytes.capacity() / 8 / size);
        pending = new double[replicates][capacity * size];
        origin = new Lanes(size, width);
        mean = new Lanes(size, width);
        squares = new Lanes(size, width);
    }

    /** A buffer for one replicate's pending samples, sized so that all threads' blocks take a small part of the heap. */
    static ByteBuffer newBuffer(int size, int width, int threads) {
        long bytes = Math.min(1 << 18, Runtime.getRuntime().maxMemory() / 8 / width / threads);
        return ByteBuffer.allocateDirect((int) Math.max(bytes, 8L * size)).order(ByteOrder.LITTLE_ENDIAN);
    }

    long count() {
        return count;
    }

    void record(Lanes state) throws IOException {
        if (count == 0) {
            origin.copyFrom(state);
        }
        count++;
        accumulate(state.data(), origin.data(), mean.data(), squares.data(), 1.0 / count, state.end());
        for (int lane = 0; lane < replicates; lane++) {
            gather(state.data(), Lanes.ORIGIN + lane, state.width(), pending[lane], held * size, size);
        }
        if (++held == capacity) {
            flush();
        }
    }

    /** Welford's update on deviations from the first sample, since fluctuations can be 1e-10 of the mean. */
    private static void accumulate(
            double[] x, double[] origin, double[] mean, double[] squares, double weight, int end) {
        for (int k = Lanes.ORIGIN; k < end; k++) {
            double surprise = x[k] - origin[k] - mean[k];
            mean[k] += surprise * weight;
            squares[k] += surprise * surprise * (1 - weight);
        }
    }

    private static void gather(double[] from, int first, int stride, double[] to, int at, int length) {
        for (int i = 0; i < length; i++) {
            to[at + i] = from[first + i * stride];
        }
    }

    /** Writes the pending samples, and only then their count, so that /samples_written is true at every instant. */
    void flush() throws IOException {
        if (held == 0) {
            return;
        }
        ByteBuffer counts = DataFile.buffer(8 * replicates);
        for (int lane = 0; lane < replicates; lane++) {
            bytes.clear().limit(8 * held * size).asDoubleBuffer().put(pending[lane], 0, held * size);
            file.write(file.address("biomass") + 8L * size * ((firstRow + lane) * samples + count - held), bytes);
            counts.putLong(count);
        }
        file.write(file.address("samples_written") + 8 * firstRow, counts.flip());
        file.wrote(8L * held * size * replicates);
        held = 0;
    }

    void storeSummaries() throws IOException {
        double[] means = new double[replicates * size];
        double[] variances = new double[means.length];
        for (int k = 0; k < means.length; k++) {
            means[k] = origin.get(k % size, k / size) + mean.get(k % size, k / size);
            variances[k] = count > 1 ? squares.get(k % size, k / size) / (count - 1) : Double.NaN;
        }
        file.write("summary/replicate_mean", firstRow * size, means);
        file.write("summary/replicate_variance", firstRow * size, variances);
    }

    /** Nothing may be pending. */
    void checkpoint(Snapshot snapshot) {
        count = snapshot.include(count);
        snapshot.include(origin.data());
        snapshot.include(mean.data());
        snapshot.include(squares.data());
    }
}
