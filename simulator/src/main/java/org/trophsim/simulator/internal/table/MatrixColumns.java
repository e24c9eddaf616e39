package org.trophsim.simulator.internal.table;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The role of each column of a sheet that holds a matrix. Columns are counted from zero.
 *
 * @param entries the columns of the matrix itself
 * @param labels the column that labels the rows, if any does
 * @param ignored all others, such as notes, totals and spare ids
 */
record MatrixColumns(List<Integer> entries, Optional<Integer> labels, List<Integer> ignored) {
    /**
     * Headings of a column that identifies the rows, as {@link Sheet#key} spells them. The first choice is a blank heading,
     * and the last is "Unnamed: 0", which pandas gives to an index that it has read back.
     */
    private static final String ID_HEADING = "|(row|species|node|site|patch)?(id|no|nr|number|index|code)|row|unnamed0";

    /** Under a header, a count is taken for ids only in the first column; elsewhere its heading must say so. */
    private static final int ID_COLUMNS_WITH_HEADER = 1;

    /** Without a header, ids may also stand second, after a column of names. */
    private static final int ID_COLUMNS_WITHOUT_HEADER = 2;

    static MatrixColumns of(Sheet sheet, MatrixRows rows) {
        List<Integer> all = IntStream.range(0, sheet.width()).boxed().toList();
        List<Integer> texts =
                all.stream().filter(column -> isText(rows, column)).toList();
        List<Integer> numeric = all.stream()
                .filter(column -> !texts.contains(column) && !isSummary(rows, column))
                .toList();
        List<Integer> ids = numeric.stream()
                .filter(column -> isId(rows, column, numeric.size()))
                .toList();
        List<Integer> entries =
                numeric.stream().filter(column -> !ids.contains(column)).toList();
        if (entries.isEmpty()) {
            throw sheet.error(
                    rows.first(),
                    "no column of numbers was found from here on",
                    "Give a matrix of numbers, or check the header of an edge list.");
        }
        Optional<Integer> labels = labelColumn(rows, texts, ids, entries);
        return new MatrixColumns(
                entries,
                labels,
                all.stream()
                        .filter(column -> !entries.contains(column) && !labels.equals(Optional.of(column)))
                        .toList());
    }

    /** The majority decides, so that a mistyped number is reported later and does not make its whole column a note. */
    private static boolean isText(MatrixRows rows, int column) {
        long words = rows.cells(column)
                .filter(cell -> !Sheet.absent(cell) && !Sheet.numeric(cell))
                .count();
        return words > rows.cells(column).filter(Sheet::numeric).count();
    }

    /** Whether a column sums up the others, and so is not part of the matrix. */
    private static boolean isSummary(MatrixRows rows, int column) {
        return Sheet.total(rows.heading(column));
    }

    /**
     * Whether a column of numbers identifies the rows. Unless its heading says so, it is taken for ids only when there are
     * more columns of numbers than a square matrix needs, since entries can look like ids by chance.
     */
    private static boolean isId(MatrixRows rows, int column, int numericColumns) {
        if (rows.hasHeader() && Sheet.key(rows.heading(column)).matches(ID_HEADING)) {
            return true;
        }
        boolean columnToSpare = numericColumns > rows.body().size();
        return columnToSpare && (repeatsTheHeader(rows, column) || countsTheRows(rows, column));
    }

    /** Species may have numbers for names. Then each number in the first column is also a heading. */
    private static boolean repeatsTheHeader(MatrixRows rows, int column) {
        return column == 0
                && rows.hasHeader()
                && rows.cells(column).allMatch(List.of(rows.first().cells())::contains);
    }

    private static boolean countsTheRows(MatrixRows rows, int column) {
        return column < (rows.hasHeader() ? ID_COLUMNS_WITH_HEADER : ID_COLUMNS_WITHOUT_HEADER)
                && Numbering.isCount(rows.cells(column).toList());
    }

    /**
     * The rows are labelled by the column that repeats the most headings of the matrix. In a tie, text comes before ids, and
     * then the leftmost wins. Text after the first entry is taken for a note unless it repeats a heading.
     */
    private static Optional<Integer> labelColumn(
            MatrixRows rows, List<Integer> texts, List<Integer> ids, List<Integer> entries) {
        Set<String> headings =
                entries.stream().map(column -> Sheet.key(rows.heading(column))).collect(Collectors.toSet());
        ToLongFunction<Integer> repeatedHeadings = column ->
                rows.cells(column).map(Sheet::key).filter(headings::contains).count();
        Stream<Integer> names = texts.stream()
                .filter(column ->
                        column < entries.get(0) || (rows.hasHeader() && repeatedHeadings.applyAsLong(column) > 0));
        return Stream.concat(names, ids.stream())
                .min(Comparator.comparingLong(repeatedHeadings).reversed());
    }
}
