package org.trophsim.simulator.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.text.Words;

/**
 * The rows of a sheet that hold a matrix. Titles above it and rows of totals are left out.
 *
 * @param first the header if there is one, with a cell for every column, and otherwise the first row of the body
 * @param body the rows of entries
 */
record MatrixRows(Sheet.Row first, boolean hasHeader, List<Sheet.Row> body) {
    /** A header may leave this many cells blank: those above a column of ids and a column of names. */
    private static final int MOST_BLANK_HEADINGS = 2;

    /** A count as short as "0, 1" is also a likely row of entries, so a count needs this length to be a header by itself. */
    private static final int SHORTEST_CONVINCING_COUNT = 3;

    static MatrixRows of(Sheet sheet) {
        int width = sheet.width();
        List<Sheet.Row> rows = sheet.rows().stream()
                .dropWhile(row -> isTitle(row, width))
                .filter(row -> !isSummary(row))
                .toList();
        if (rows.isEmpty()) {
            throw sheet.error(
                    sheet.rows().get(0), "no matrix was found from here on", "Give one row of numbers per line.");
        }
        Sheet.Row first = rows.get(0);
        List<Sheet.Row> below = rows.subList(1, rows.size());
        MatrixRows found = !below.isEmpty() && isHeader(first, below, width)
                ? new MatrixRows(withCorner(first, width), true, below)
                : new MatrixRows(first, false, rows);
        requireWidth(sheet, found.first);
        below.forEach(row -> requireWidth(sheet, row));
        return found;
    }

    /** The heading of a column, which is empty if there is no header. */
    String heading(int column) {
        return hasHeader ? first.cell(column) : "";
    }

    /** The cells of a column below the header. */
    Stream<String> cells(int column) {
        return body.stream().map(row -> row.cell(column));
    }

    /** Whether a row sums up the others, and so is not part of the matrix. */
    private static boolean isSummary(Sheet.Row row) {
        return Sheet.total(row.cell(0));
    }

    /**
     * A title has too few filled cells for a header, or only its first. A row of full width that holds a number is never a
     * title, because a matrix may leave its zeros blank.
     */
    private static boolean isTitle(Sheet.Row row, int width) {
        boolean fullWidth = row.cells().length >= width || lacksCorner(row, width);
        if (fullWidth && holdsANumber(row)) {
            return false;
        }
        boolean onlyFirstCell = width > 1 && row.filled() == 1 && !row.cell(0).isEmpty();
        return !fillsAHeader(row, width) || onlyFirstCell;
    }

    /** Any one of these signs makes the first row a header. */
    private static boolean isHeader(Sheet.Row row, List<Sheet.Row> below, int width) {
        return lacksCorner(row, width)
                || hasBlankCorner(row, below, width)
                || !holdsANumber(row)
                || numbersTheColumns(row, below.size());
    }

    /** R writes no cell at all above its row names, so its header is one cell short. */
    private static boolean lacksCorner(Sheet.Row row, int width) {
        return row.cells().length == width - 1;
    }

    /** Spreadsheets and pandas leave the cell above the row labels blank. If cells below it are blank too, it may be a zero. */
    private static boolean hasBlankCorner(Sheet.Row row, List<Sheet.Row> below, int width) {
        return row.cell(0).isEmpty()
                && fillsAHeader(row, width)
                && below.stream().noneMatch(other -> other.cell(0).isEmpty());
    }

    /**
     * Whether the row ends by counting the columns of a square matrix of the given size. A short count needs a second sign:
     * the row starts with a word, or the count is the whole row.
     */
    private static boolean numbersTheColumns(Sheet.Row row, int size) {
        List<String> cells = List.of(row.cells());
        return cells.size() >= size
                && Numbering.isCount(cells.subList(cells.size() - size, cells.size()))
                && (size >= SHORTEST_CONVINCING_COUNT || !Sheet.numeric(row.cell(0)) || cells.size() == size);
    }

    private static boolean fillsAHeader(Sheet.Row row, int width) {
        return row.filled() >= width - MOST_BLANK_HEADINGS;
    }

    private static boolean holdsANumber(Sheet.Row row) {
        return Arrays.stream(row.cells()).anyMatch(Sheet::numeric);
    }

    /** Adds the corner cell where it is missing, so that each heading stands above its column. */
    private static Sheet.Row withCorner(Sheet.Row header, int width) {
        if (!lacksCorner(header, width)) {
            return header;
        }
        return new Sheet.Row(
                header.line(),
                Stream.concat(Stream.of(""), Arrays.stream(header.cells())).toArray(String[]::new));
    }

    /** Blank cells past the last column are harmless, but any other difference in width would shift the entries. */
    private static void requireWidth(Sheet sheet, Sheet.Row row) {
        int width = sheet.width();
        if (row.cells().length < width || Arrays.stream(row.cells()).skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw sheet.error(
                    row,
                    "the row has " + Words.count(row.cells().length, "cell") + " where most have " + width,
                    "Complete it, put quotes around a name that contains the delimiter, or start it with # if it is a note.");
        }
    }
}
