package org.trophsim.simulator.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;

/**
 * The numbers of a table that is laid out as a matrix, with whatever labels it has.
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
    private static final String ID_HEADING = "|(row|species|node|site|patch)?(id|no|nr|number|index|code)|row|unnamed0";

    /** Reads a sheet; a blank cell is zero if {@code blanksAreZero}, else an error. */
    public static LabelledMatrix of(Sheet sheet, boolean blanksAreZero) {
        int width = sheet.width();
        List<Sheet.Row> rows = sheet.rows().stream()
                .dropWhile(row -> isTitle(row, width))
                .filter(row -> !Sheet.total(row.cell(0)))
                .toList();
        if (rows.isEmpty()) {
            throw sheet.error(
                    sheet.rows().get(0), "no matrix was found from here on", "Give one row of numbers per line.");
        }
        Sheet.Row first = rows.get(0);
        boolean headed = rows.size() > 1 && isHeader(first, rows.subList(1, rows.size()), width);
        List<Sheet.Row> body = headed ? rows.subList(1, rows.size()) : rows;
        Sheet.Row header = new Sheet.Row(
                first.line(),
                !headed
                        ? new String[0]
                        : first.cells().length == width - 1
                                ? Stream.concat(Stream.of(""), Arrays.stream(first.cells()))
                                        .toArray(String[]::new)
                                : first.cells());
        for (Sheet.Row row :
                headed ? Stream.concat(Stream.of(header), body.stream()).toList() : body) {
            if (row.cells().length < width
                    || Arrays.stream(row.cells()).skip(width).anyMatch(cell -> !cell.isEmpty())) {
                throw sheet.error(
                        row,
                        "the row has " + Words.count(row.cells().length, "cell") + " where most have " + width,
                        "Complete it, put quotes around a name that contains the delimiter, or start it with # if it is a note.");
            }
        }
        List<Integer> texts =
                IntStream.range(0, width).filter(c -> isText(body, c)).boxed().toList();
        List<Integer> numbers = new ArrayList<>(IntStream.range(0, width)
                .filter(c -> !texts.contains(c) && !Sheet.total(header.cell(c)))
                .boxed()
                .toList());
        List<Integer> ids = numbers.stream()
                .filter(c -> isId(header, body, c, headed, numbers.size()))
                .toList();
        numbers.removeAll(ids);

        if (numbers.isEmpty()) {
            throw sheet.error(
                    first,
                    "no column of numbers was found from here on",
                    "Give a matrix of numbers, or check the header of an edge list.");
        }
        Set<String> headings =
                numbers.stream().map(c -> Sheet.key(header.cell(c))).collect(Collectors.toSet());
        int label = Stream.concat(
                        texts.stream()
                                .filter(c -> c < numbers.get(0)
                                        || (headed
                                                && body.stream()
                                                        .anyMatch(row -> headings.contains(Sheet.key(row.cell(c)))))),
                        ids.stream())
                .min(Comparator.comparingLong((Integer c) -> -body.stream()
                        .filter(row -> headings.contains(Sheet.key(row.cell(c))))
                        .count()))
                .orElse(-1);
        Limits.requireMemory(24.0 * body.size() * numbers.size(), "The matrix in " + sheet.name());
        Matrix values = Matrix.from(
                body.size(),
                numbers.size(),
                (i, j) -> blanksAreZero && body.get(i).cell(numbers.get(j)).isEmpty()
                        ? 0
                        : sheet.number(body.get(i), numbers.get(j)));
        List<String> columnLabels = headed ? numbers.stream().map(header::cell).toList() : List.of();
        if (columnLabels.contains("") || Set.copyOf(columnLabels).size() < columnLabels.size()) {
            throw sheet.error(header, "a column heading is missing or repeated", "Give each column its own heading.");
        }
        return new LabelledMatrix(
                sheet.name(),
                label < 0 ? List.of() : names(sheet, body, label),
                columnLabels,
                values,
                header.cell(label),
                IntStream.range(0, width)
                        .filter(c -> c != label && !numbers.contains(c))
                        .mapToObj(c -> header.cell(c).isEmpty() ? "column " + (c + 1) : header.cell(c))
                        .toList());
    }

    private static List<String> names(Sheet sheet, List<Sheet.Row> body, int column) {
        return new Columns(sheet, new Sheet.Row(0, new String[sheet.width()]), body).names(column);
    }

    private static boolean isTitle(Sheet.Row row, int width) {
        if (Arrays.stream(row.cells()).anyMatch(Sheet::numeric) && row.cells().length >= width - 1) {
            return false;
        }
        return row.filled() < width - 2
                || (width > 1 && row.filled() == 1 && !row.cell(0).isEmpty());
    }

    private static boolean isText(List<Sheet.Row> body, int column) {
        return body.stream()
                        .filter(row -> !Sheet.absent(row.cell(column)) && !Sheet.numeric(row.cell(column)))
                        .count()
                > body.stream().filter(row -> Sheet.numeric(row.cell(column))).count();
    }

    private static boolean isHeader(Sheet.Row row, List<Sheet.Row> below, int width) {
        List<String> cells = List.of(row.cells());
        if (cells.size() == width - 1
                || (row.cell(0).isEmpty()
                        && row.filled() >= width - 2
                        && below.stream().noneMatch(other -> other.cell(0).isEmpty()))) {
            return true;
        }
        if (cells.stream().noneMatch(Sheet::numeric)) {
            return true;
        }
        return cells.size() >= below.size()
                && counts(cells.subList(cells.size() - below.size(), cells.size()))
                && (below.size() > 2 || !Sheet.numeric(row.cell(0)) || cells.size() == below.size());
    }

    /** Whether the cells count up from 0 or 1. */
    static boolean counts(List<String> cells) {
        return cells.size() > 1
                && IntStream.of(0, 1)
                        .anyMatch(first -> IntStream.range(0, cells.size())
                                .allMatch(i -> cells.get(i).equals(Integer.toString(first + i))));
    }

    private static boolean isId(
            Sheet.Row header, List<Sheet.Row> body, int column, boolean headed, int numericColumns) {
        if (headed && Sheet.key(header.cell(column)).matches(ID_HEADING)) {
            return true;
        }
        boolean labelsHeading = column == 0
                && headed
                && body.stream().allMatch(row -> List.of(header.cells()).contains(row.cell(0)));
        return numericColumns > body.size()
                && (labelsHeading
                        || (column < (headed ? 1 : 2)
                                && counts(body.stream()
                                        .map(row -> row.cell(column))
                                        .toList())));
    }

    /** For each row, the column with its label, or -1. Case and punctuation, which R mangles, count only to break ties. */
    public int[] matchingColumns() {
        Map<String, Integer> exact = new HashMap<>();
        Map<String, Integer> loose = new HashMap<>();
        for (int j = 0; j < columnLabels.size(); j++) {
            exact.put(columnLabels.get(j), j);
            loose.merge(Sheet.key(columnLabels.get(j)).replaceFirst("^x(?=\\d)", ""), j, (a, b) -> -1);
        }
        Set<Integer> taken = rowLabels.stream()
                .filter(exact::containsKey)
                .map(exact::get)
                .collect(Collectors.toCollection(HashSet::new));
        return rowLabels.stream()
                .mapToInt(label -> {
                    int near = loose.getOrDefault(Sheet.key(label), -1);
                    return exact.getOrDefault(
                            label, !exact.containsKey(label) && near >= 0 && taken.add(near) ? near : -1);
                })
                .toArray();
    }

    /** Whether labels are only a count, such as 1, 2, 3 or V1, V2, V3. */
    public static boolean automatic(List<String> labels) {
        return labels.isEmpty()
                || counts(labels.stream()
                        .map(label -> label.replaceFirst("^(?i:[vx]|column ?)", ""))
                        .toList());
    }
}
