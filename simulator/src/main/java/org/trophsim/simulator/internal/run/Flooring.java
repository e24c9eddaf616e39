package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Words;

/** How often a step would have taken a population below zero, and ended at zero instead. */
public final class Flooring implements Measure {
    public static final Dataset.Numeric COUNT = Dataset.counts("summary/floored", Axis.REPLICATE);

    /** The count over all replicates of a run. */
    public static long total(ResultFile file) {
        return (long) Arrays.stream(file.numbers(COUNT)).sum();
    }

    @Override
    public List<Dataset.Numeric> datasets() {
        return List.of(COUNT);
    }

    @Override
    public List<String> warnings(ResultFile file) {
        return total(file) == 0
                ? List.of()
                : List.of(
                        Words.count(total(file), "step")
                                + " would have crossed zero and ended at zero instead; /summary/floored counts them by replicate.");
    }

    @Override
    public Observer observe(BlockOutput output) {
        return new Observer() {
            @Override
            public void finish(IntegrationLoop loop) throws IOException {
                for (int lane = 0; lane < output.replicates(); lane++) {
                    output.file().write(COUNT, output.firstRow() + lane, loop.floored(lane));
                }
            }
        };
    }
}
