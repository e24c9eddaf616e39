package org.trophsim.simulator.internal.scenario;

import java.util.List;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads a square matrix. */
final class Matrices {
    private Matrices() {}

    static Matrix read(Setting setting, Reading reading) {
        List<Setting> rows = setting.items();
        if (rows.isEmpty() || !rows.stream().allMatch(Setting::isList)) {
            throw setting.error(
                    "must be a list of rows", "Write it like [[-1, -0.5], [0.3, -1]], or as {file: matrix.csv}.");
        }
        return Matrix.of(rows.stream()
                .map(row -> row.each(rows.size(), "columns", Setting::number))
                .toArray(double[][]::new));
    }
}
