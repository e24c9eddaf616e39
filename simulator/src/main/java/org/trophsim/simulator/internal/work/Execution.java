package org.trophsim.simulator.internal.work;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How work is carried out. Nothing here changes a number in the result.
 *
 * @param force whether an existing output may be replaced
 * @param resume whether to finish what an earlier attempt left
 */
public record Execution(int threads, Progress progress, boolean force, boolean resume) {
    /** More threads than this are taken for a slip of the finger. */
    public static final int MOST_THREADS = 4096;

    /** On all cores, silently, and replacing nothing. */
    public static Execution standard() {
        return new Execution(Runtime.getRuntime().availableProcessors(), Progress.SILENT, false, false);
    }

    /** For one of several units that run side by side, with its share of the threads. */
    public Execution within(int units, Progress listener) {
        return new Execution(Math.max(1, threads / Math.max(1, units)), listener, true, resume);
    }

    /** One of many tasks. A long one should return early once {@code abandoned} is true. */
    public interface Task {
        void run(int index, BooleanSupplier abandoned);
    }

    public void forEach(int count, IntConsumer task) {
        forEach(count, (index, abandoned) -> task.accept(index));
    }

    /**
     * Runs the tasks on the threads, starting them in order. A failure abandons the rest. If several fail, the earliest task's failure
     * is thrown, as it would be on one thread.
     */
    public void forEach(int count, Task task) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        AtomicInteger failedAt = new AtomicInteger(count);
        BooleanSupplier abandoned = () -> failure.get() != null;
        Runnable worker = () -> {
            int index = 0;
            try {
                // A task that has been taken is always begun, since a later one may already have failed.
                while (!abandoned.getAsBoolean() && (index = next.getAndIncrement()) < count) {
                    task.run(index, abandoned);
                }
            } catch (RuntimeException | Error e) {
                synchronized (failedAt) {
                    if (index < failedAt.get()) {
                        failedAt.set(index);
                        failure.set(e);
                    }
                }
            }
        };
        CompletableFuture<?>[] helpers = IntStream.range(1, Math.min(threads, count))
                .mapToObj(i -> CompletableFuture.runAsync(worker, job -> new Thread(job, "trophsim-" + i).start()))
                .toArray(CompletableFuture<?>[]::new);
        worker.run();
        CompletableFuture.allOf(helpers).join();
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        }
        if (failure.get() instanceof Error e) {
            throw e;
        }
    }

    /** The results of the tasks, in order. */
    public <T> List<T> map(int count, IntFunction<T> task) {
        Map<Integer, T> results = new ConcurrentSkipListMap<>();
        forEach(count, index -> results.put(index, task.apply(index)));
        return List.copyOf(results.values());
    }

    /** The widest block that still gives every thread one, or single lanes where vectors would be mostly empty. */
    public int blockWidth(int replicates, int populations) {
        int each = (replicates + threads - 1) / threads;
        int width = each > 16 ? 32 : each > 8 ? 16 : each > 2 ? 8 : 1;
        while (width > 1
                && 200.0 * width * populations * threads > Runtime.getRuntime().maxMemory()) {
            width = width == 8 ? 1 : width / 2;
        }
        return width;
    }
}
