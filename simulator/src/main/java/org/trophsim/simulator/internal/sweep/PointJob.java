package org.trophsim.simulator.internal.sweep;

import java.nio.file.Path;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Stored;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.store.Tree;
import org.trophsim.simulator.internal.work.Execution;

/** What a command does with one scenario, alone or as a point of a sweep. */
public interface PointJob {
    /** The command with the options that affect its result, as the provenance records it. */
    String command();

    /** About how many bytes it writes. */
    double bytes(Scenario scenario);

    void perform(Scenario scenario, Path file, Execution execution);

    /** The rows that a finished point adds to its sweep's table. */
    Table rows(Stored point);

    /** Adds what a copy of a point's file loses when it moves under a prefix. */
    default void relocate(Tree tree, String prefix, int point) {}
}
