package org.trophsim.simulator.internal.sweep;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Draft;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/**
 * A job of independent units, each of which gives one small result. Threads, shards and Spark all run the same units,
 * and the results are combined in the units' order.
 */
public interface PartitionedJob {
    /** Holds the units, in a file that has many. */
    Dataset.Group POINTS = new Dataset.Group("points");

    /** The provenance, which tells this job from any other. */
    ResultLayout header();

    int units();

    /** What the progress bar calls the work. */
    String task();

    /** Checks the job before any unit runs, and returns about how many bytes a unit writes. */
    double prepare(Execution execution);

    void perform(int unit, Path file, Execution execution);

    /** Whether, after a unit that took so long, the next is expected to be brief. */
    default boolean isBrief(double seconds) {
        return seconds < 0.5;
    }

    /** Performs a unit that is expected to be brief. If it is, and small too, it may be given back and not written. */
    default Optional<Draft> performBriefly(int unit, Path file, Execution execution) {
        perform(unit, file, execution);
        return Optional.empty();
    }

    /** Says what is left to say, once this process has performed all its units. */
    default void conclude(Progress progress) {}

    /** The files that {@link #finish} writes beside the HDF5 file. */
    List<Path> companions(Path file);

    /** Writes the companions, and returns the content of the HDF5 file. */
    ResultLayout finish(Results results, Path file);

    /** The finished units. */
    interface Results {
        <T> T read(int unit, Function<ResultFile, T> reader);

        /** Whether it costs less to read a unit a second time than to keep what was read. */
        default boolean isQuickToRead(int unit) {
            return false;
        }
    }

    /** Where a unit lies within a file that holds many. */
    static Dataset.Group group(int unit) {
        return new Dataset.Group(POINTS.path() + "/" + (unit + 1));
    }
}
