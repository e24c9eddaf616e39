package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** How often a step would have taken a population below zero, and the biomass that ending at zero instead has added. */
public final class Flooring implements Measure {
    public static final Dataset.Numeric COUNT = Dataset.counts("summary/floored", Axis.REPLICATE);

    public static final Dataset.Numeric CREATED = Dataset.reals("summary/created", Axis.REPLICATE);

    /** The count over all replicates of a run. */
    public static long total(ResultFile file) {
        return (long) Arrays.stream(file.numbers(COUNT)).sum();
    }

    /** What flooring did to a finished run, in a sentence. A file of the first release does not say what it created. */
    public static String describe(ResultFile file) {
        if (total(file) == 0) {
            return "No step was floored at zero.";
        }
        String created = file.numbersIfPresent(CREATED)
                .map(biomass -> " That created "
                        + Numbers.significant(Arrays.stream(biomass).average().orElseThrow(), 3)
                        + " of biomass per replicate, beside a mean total of "
                        + Numbers.significant(
                                Arrays.stream(file.numbers(Moments.MEAN)).sum(), 3) + ".")
                .orElse("");
        return Words.count(total(file), "step") + " would have crossed zero, and ended at zero instead." + created;
    }

    @Override
    public List<Dataset.Numeric> datasets() {
        return List.of(COUNT, CREATED);
    }

    @Override
    public Observer observe(BlockOutput output) {
        return new FinalObserver() {
            @Override
            public void finish(IntegrationLoop loop) throws IOException {
                for (int lane = 0; lane < output.replicates(); lane++) {
                    output.file().write(COUNT, output.firstRow() + lane, (double)
                            loop.floored(lane).count());
                    output.file()
                            .write(
                                    CREATED,
                                    output.firstRow() + lane,
                                    loop.floored(lane).created());
                }
            }
        };
    }
}
