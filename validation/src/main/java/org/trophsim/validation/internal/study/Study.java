package org.trophsim.validation.internal.study;

import java.util.List;
import org.trophsim.simulator.internal.work.Execution;

/** A paper's analysis, as independent units whose tables are joined and then summarised. */
interface Study {
    int units();

    /** About how long all units take on one core, in seconds. */
    double seconds();

    void perform(int unit, Tables results, Execution execution);

    /** The names of the tables that {@link #conclude} leaves. */
    List<String> tableNames();

    /** Adds the summaries, among them {@link Tables#COMPARISON}, and returns the findings in words. */
    List<String> conclude(Tables tables);
}
