package org.trophsim.simulator.internal.sweep;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Draft;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Shard;

/** What a command does with one scenario, alone or as a point of a sweep. */
public interface PointJob extends Serializable {
    String command();

    /** The options that change the result, as they would be typed. They go into the job's fingerprint. */
    String options();

    /** About how many bytes it writes. */
    double bytes(Scenario scenario);

    void perform(Scenario scenario, Path file, Execution execution);

    /** See {@link PartitionedJob#performBriefly}. */
    default Optional<Draft> performBriefly(Scenario scenario, Path file, Execution execution) {
        perform(scenario, file, execution);
        return Optional.empty();
    }

    /** The rows that a finished point adds to its sweep's table. */
    Table rows(ResultFile point);

    /** Whether its sweep has a {@link CommunityTable} too. */
    default boolean measuresCommunity() {
        return true;
    }

    /** The files that {@link #compare} may write beside a sweep's file. */
    default List<Path> comparisons(Optional<SweptKey> key, Path file) {
        return List.of();
    }

    /** Adds to a finished sweep what follows only from its points together. The key is given if it is the only one, and numeric. */
    default void compare(Optional<SweptKey> key, Table table, ResultLayout layout, Path file) {}

    /** Does one part of the work on a scenario that is not swept. */
    void performShard(Scenario scenario, Shard shard, Path file, Execution execution);

    /** The number of shards beyond which more would not help. */
    int usefulShards(Scenario scenario);
}
