package org.trophsim.cli.internal.binding;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.store.Entry;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.validation.internal.study.StudyJob;

/**
 * A result as the packages show it: arrays with names on their axes, and texts about the whole.
 *
 * @param warnings what a reader must know before using its numbers
 */
record LabelledResult(Map<String, Variable> variables, Map<String, String> attributes, List<String> warnings) {
    /** The file must stay open while numbers are read. */
    static LabelledResult of(ResultFile file) {
        if (file.has(StudyJob.NAME)) {
            throw new InputException(
                    file.path() + " is a study, whose results are tables.", "Read the CSV files beside it.");
        }
        if (file.has(Provenance.SHARD)) {
            throw new InputException(
                    file.path() + " is one shard of a result.", "Join the shards with `trophsim merge` first.");
        }
        if (Output.isPartial(file.path())) {
            throw new InputException(
                    file.path() + " is unfinished, so not all of its numbers are valid.",
                    "Finish it by resuming the work, or look at its samples with `trophsim export`.");
        }
        return file.has(Sweep.TABLE) ? SweepResult.of(file) : new PointResult(file, Entry.allOf(file)).labelled();
    }

    /** Each axis once, in the order in which they first appear. */
    Map<String, Dimension> dimensions() {
        Map<String, Dimension> all = new LinkedHashMap<>();
        variables
                .values()
                .forEach(variable -> variable.dimensions().forEach(axis -> all.putIfAbsent(axis.name(), axis)));
        return all;
    }
}
