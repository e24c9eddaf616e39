package org.trophsim.integrators.internal.equations;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value for each thread, made when first needed. A thread holds on to the value of a {@link ThreadLocal} for some time after that
 * is gone, so the garbage collector would copy every model of a sweep. The first thread's value is therefore kept here.
 */
final class PerThread<T> implements Supplier<T> {
    private record Owned<T>(Thread thread, T value) {}

    private final Supplier<T> maker;

    @SuppressWarnings("ThreadLocalUsage") // The value depends on the instance.
    private final ThreadLocal<T> others;

    private volatile @Nullable Owned<T> first;

    PerThread(Supplier<T> maker) {
        this.maker = maker;
        others = ThreadLocal.withInitial(maker);
    }

    /** Threads may race to be the first. The loser's value is dropped after one use, so it must be no more than scratch space. */
    @Override
    public T get() {
        Owned<T> owned = first;
        if (owned == null) {
            owned = new Owned<>(Thread.currentThread(), maker.get());
            first = owned;
        }
        return owned.thread.equals(Thread.currentThread()) ? owned.value : others.get();
    }
}
