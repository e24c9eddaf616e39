package org.trophsim.simulator.internal.scenario;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.table.LabelledMatrix;
import org.trophsim.simulator.internal.table.SquareMatrix;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads a square matrix, written out or from a file. */
final class Matrices {
    private Matrices() {}

    static SquareMatrix read(Setting setting, Reading reading) {
        if (setting.isMap()) {
            return square(LabelledMatrix.of(reading.sheet(setting.allow("file")), false), false, reading);
        }
        List<Setting> rows = setting.items();
        if (rows.isEmpty() || !rows.stream().allMatch(Setting::isList)) {
            throw setting.error(
                    "must be a list of rows", "Write it like [[-1, -0.5], [0.3, -1]], or as {file: matrix.csv}.");
        }
        return new SquareMatrix(
                List.of(),
                Matrix.of(rows.stream()
                        .map(row -> row.each(rows.size(), "columns", Setting::number))
                        .toArray(double[][]::new)),
                Map.of());
    }

    static SquareMatrix square(LabelledMatrix table, boolean byPosition, Reading reading) {
        SquareMatrix square = SquareMatrix.of(table, byPosition, reading::warn);
        List<String> beside = Stream.concat(table.ignored().stream(), square.extras().keySet().stream())
                .toList();
        reading.note("Read a matrix of " + square.size() + " by " + square.size() + " from " + table.file()
                + (beside.isEmpty() ? "" : "; not part of it: " + Words.list(beside)) + ".");
        return square;
    }
}
