package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.DataFile;
import org.trophsim.simulator.internal.store.Dataset;

/**
 * Where a block's results go: its first {@code replicates} lanes fill consecutive rows of the file.
 *
 * @param buffer scratch space for writing, which a thread reuses from block to block
 */
public record BlockOutput(DataFile file, RunShape shape, long firstRow, int replicates, int width, ByteBuffer buffer) {
    Lanes newLanes() {
        return new Lanes(shape.populations(), width);
    }

    /** Writes a value for each population of each replicate, given by a formula of the lane and the population. */
    void write(Dataset.Numeric dataset, Matrix.Formula value) throws IOException {
        file.write(
                dataset,
                firstRow * shape.populations(),
                Matrix.from(replicates, shape.populations(), value).data());
    }
}
