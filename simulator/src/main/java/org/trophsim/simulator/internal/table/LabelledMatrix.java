package org.trophsim.simulator.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.text.Limits;

/**
 * The numbers of a table that is laid out as a matrix, with whatever labels it has. {@link MatrixRows} decides which rows
 * of the table belong to the matrix, and {@link MatrixColumns} which columns.
 *
 * @param rowLabels empty if there are none, as for {@code columnLabels}
 * @param corner the heading above the row labels
 * @param ignored columns that are not part of the matrix
 */
public record LabelledMatrix(
        String file,
        List<String> rowLabels,
        List<String> columnLabels,
        Matrix values,
        String corner,
        List<String> ignored) {
    /** An entry takes eight bytes. This leaves room for two copies, since callers drop and reorder columns. */
    private static final double BYTES_PER_ENTRY = 3 * Double.BYTES;

    /** Reads a sheet; a blank cell is zero if {@code blanksAreZero}, else an error. */
    public static LabelledMatrix of(Sheet sheet, boolean blanksAreZero) {
        MatrixRows rows = MatrixRows.of(sheet);
        MatrixColumns columns = MatrixColumns.of(sheet, rows);
        Matrix values = entries(sheet, rows.body(), columns.entries(), blanksAreZero);
        List<String> columnLabels = columnLabels(sheet, rows, columns.entries());
        return new LabelledMatrix(
                sheet.name(),
                columns.labels()
                        .map(column -> rowLabels(sheet, rows.body(), column))
                        .orElse(List.of()),
                columnLabels,
                values,
                columns.labels().map(rows::heading).orElse(""),
                columns.ignored().stream()
                        .map(column -> rows.heading(column).isEmpty() ? "column " + (column + 1) : rows.heading(column))
                        .toList());
    }

    private static Matrix entries(Sheet sheet, List<Sheet.Row> body, List<Integer> columns, boolean blanksAreZero) {
        Limits.requireMemory(BYTES_PER_ENTRY * body.size() * columns.size(), "The matrix in " + sheet.name());
        return Matrix.from(
                body.size(),
                columns.size(),
                (i, j) -> blanksAreZero && body.get(i).cell(columns.get(j)).isEmpty()
                        ? 0
                        : sheet.number(body.get(i), columns.get(j)));
    }

    private static List<String> columnLabels(Sheet sheet, MatrixRows rows, List<Integer> columns) {
        if (!rows.hasHeader()) {
            return List.of();
        }
        List<String> labels = columns.stream().map(rows::heading).toList();
        if (labels.contains("") || Set.copyOf(labels).size() < labels.size()) {
            throw sheet.error(
                    rows.first(), "a column heading is missing or repeated", "Give each column its own heading.");
        }
        return labels;
    }

    /** {@link Columns} checks that the labels are present and distinct. It needs a header only for its width. */
    private static List<String> rowLabels(Sheet sheet, List<Sheet.Row> body, int column) {
        return new Columns(sheet, new Sheet.Row(0, new String[sheet.width()]), body).names(column);
    }

    public boolean isSquare() {
        return values.rows() == values.columns();
    }

    /** This matrix with only the given columns, which must be labelled. The others join those that are ignored. */
    public LabelledMatrix keepingColumns(int[] kept) {
        List<String> keptLabels =
                Arrays.stream(kept).mapToObj(columnLabels::get).toList();
        return new LabelledMatrix(
                file,
                rowLabels,
                keptLabels,
                Matrix.from(values.rows(), kept.length, (i, j) -> values.get(i, kept[j])),
                corner,
                Stream.concat(ignored.stream(), columnLabels.stream().filter(label -> !keptLabels.contains(label)))
                        .toList());
    }

    /** For each row, the column with its label, or -1, by the rules of {@link LabelMatching#positions}. */
    public int[] matchingColumns() {
        return LabelMatching.positions(rowLabels, columnLabels);
    }

    /** Whether labels name nothing: there are none, or they are only a count, such as 1, 2, 3 or V1, V2, V3. */
    public static boolean automatic(List<String> labels) {
        return labels.isEmpty() || Numbering.isCountAfterPrefix(labels);
    }
}
