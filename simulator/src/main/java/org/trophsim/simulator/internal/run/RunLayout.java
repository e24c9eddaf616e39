package org.trophsim.simulator.internal.run;

import java.util.List;
import java.util.stream.Stream;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Hdf5Writer;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.work.Progress;

/** The content of a run's file: laid out empty before the run, or joined from the files of its shards. */
public final class RunLayout {
    private RunLayout() {}

    static ResultLayout of(Scenario scenario, Plan plan, int first, RunShape shape) {
        ResultLayout layout = scenario.describe("run", "")
                .put(Provenance.METHOD, plan.choice().method().key())
                .put(Provenance.STEP, plan.choice() instanceof Choice.FixedStep fixed ? fixed.step() : Double.NaN)
                .put(Axis.REPLICATE.coordinates(), i -> first + i + 1.0, shape.replicates());
        if (scenario.countsIndividuals()) {
            layout.put(FailureLog.PROCESS_NAMES, scenario.processNames());
        }
        Trajectory.describe(layout, scenario.recorded(), plan.samples());
        if (plan.choice() instanceof Choice.Adaptive adaptive) {
            adaptive.successor()
                    .ifPresent(next -> layout.put(Provenance.changedTo(next.key()), new double[] {Double.NaN}));
        }
        for (Measure measure : Measures.of(scenario)) {
            for (Dataset.Numeric dataset : measure.datasetsFor(scenario)) {
                // The samples are too many to write twice, and a count cannot be NaN.
                if (dataset.axes().contains(Axis.TIME) || dataset.element() != Dataset.Element.DOUBLE) {
                    layout.reserve(dataset, shape.of(dataset, scenario.recorded()));
                } else {
                    layout.put(dataset, i -> Double.NaN, shape.of(dataset, scenario.recorded()));
                }
            }
        }
        return Axes.name(layout, 0);
    }

    /** Writes the file that one process would have written, from finished shards in their order. */
    public static void join(List<ResultFile> shards, Output output, Progress progress) {
        ResultFile first = shards.get(0);
        int replicates = shards.stream()
                .mapToInt(shard -> RunShape.of(shard).replicates())
                .sum();
        if (shards.stream().allMatch(shard -> new FailedReplicates(shard).all())) {
            throw new SimulationException(
                    new FailedReplicates(first)
                            .explanation(replicates, replicates)
                            .orElseThrow(),
                    first.has(Trajectory.BIOMASS)
                            ? "The samples up to then are in the shards."
                            : "/summary/failed in the shards has the time of each failure.");
        }
        ResultLayout layout = first.copy().remove(Provenance.SHARD);
        // Shards of an earlier release lack the datasets that have been added since.
        List<Measure> measures = Measures.ALL.stream()
                .filter(measure -> measure.datasets().stream().anyMatch(first::has))
                .toList();
        Stream.concat(
                        Stream.of(Axis.REPLICATE.coordinates()),
                        measures.stream().flatMap(measure -> measure.datasets().stream()))
                .filter(dataset -> dataset.byReplicate() && first.has(dataset))
                .forEach(dataset -> ResultFile.join(layout, dataset, shards));
        RunShape part = RunShape.of(first);
        // Compressed shards take less room than their result will.
        output.requireSpace(layout.bytes());
        output.write(partial -> {
            try (DataFile file = DataFile.forWriting(partial, Hdf5Writer.write(layout, partial, progress::advance))) {
                for (Measure measure : measures) {
                    measure.pool(file, new RunShape(replicates, part.samples(), part.patches(), part.species()));
                }
            }
        });
    }
}
