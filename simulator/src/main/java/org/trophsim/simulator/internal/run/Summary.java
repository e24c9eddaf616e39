package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.Arrays;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;

/**
 * Each population's mean and variance over all samples of all replicates.
 *
 * @param floored how often a step would have crossed zero and ended at zero instead
 */
public record Summary(double[] mean, double[] variance, long floored) {
    /** Pools the replicates' own summaries in their order, so the result does not depend on who ran them, and stores it. */
    public static Summary pool(DataFile file, int replicates, int samples, int size) throws IOException {
        double[] origin = file.readDoubles("summary/replicate_mean", 0, size);
        double[] mean = new double[size];
        double[] squares = new double[size];
        long floored = 0;
        for (int r = 0; r < replicates; r++) {
            double[] means = file.readDoubles("summary/replicate_mean", (long) r * size, size);
            double[] variances = file.readDoubles("summary/replicate_variance", (long) r * size, size);
            floored += file.readLong("summary/floored", r);
            for (int i = 0; i < size; i++) {
                double surprise = means[i] - origin[i] - mean[i];
                mean[i] += surprise / (r + 1);
                squares[i] +=
                        (samples > 1 ? variances[i] * (samples - 1) : 0) + surprise * surprise * samples * r / (r + 1);
            }
        }
        for (int i = 0; i < size; i++) {
            mean[i] += origin[i];
            squares[i] /= (double) replicates * samples - 1;
        }
        file.write("summary/mean", 0, mean);
        file.write("summary/variance", 0, squares);
        return new Summary(mean, squares, floored);
    }

    public static Summary load(ResultFile file) {
        return new Summary(file.numbers("summary/mean"), file.numbers("summary/variance"), (long)
                Arrays.stream(file.numbers("summary/floored")).sum());
    }

    /** A row for each population. */
    public Table table(Labels labels) {
        Table table = new Table();
        for (int i = 0; i < mean.length; i++) {
            table.row()
                    .with("patch", labels.patchOf(i))
                    .with("species", labels.speciesOf(i))
                    .with("mean", mean[i])
                    .with("variance", variance[i])
                    .with("cv", Math.sqrt(variance[i]) / mean[i]);
        }
        return table;
    }
}
