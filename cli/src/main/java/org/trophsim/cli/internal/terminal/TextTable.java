package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** Columns aligned for reading: text to the left, numbers to the right. */
public final class TextTable {
    private static final int MOST_ROWS = 40;
    private static final int LINE = 100;

    private final List<List<String>> rows = new ArrayList<>();
    private final int mostRows;

    /** The rows past those, which are only counted. */
    private long hidden;

    public TextTable(String... headings) {
        this(MOST_ROWS, List.of(headings));
    }

    private TextTable(int mostRows, List<String> headings) {
        this.mostRows = mostRows;
        rows.add(headings);
    }

    /** Some columns of a table, and at most so many rows. */
    public static TextTable of(Table table, List<String> columns, int mostRows) {
        return of(table, columns, mostRows, Table.Row::cell);
    }

    /** The same after a column that numbers the rows. */
    static TextTable numbered(Table table, List<String> columns, int mostRows) {
        return of(
                table,
                Stream.concat(Stream.of("#"), columns.stream()).toList(),
                mostRows,
                (row, column) -> column.equals("#") ? (Object) (row.index() + 1) : row.cell(column));
    }

    private static TextTable of(
            Table table, List<String> columns, int mostRows, BiFunction<Table.Row, String, Object> cell) {
        TextTable text = new TextTable(
                mostRows, columns.stream().map(name -> name.replace('_', ' ')).toList());
        table.rows()
                .forEach(row -> text.add(
                        columns.stream().map(column -> cell.apply(row, column)).toArray()));
        return text;
    }

    public TextTable add(Object... cells) {
        if (rows.size() > mostRows) {
            hidden++;
            return this;
        }
        rows.add(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number
                        ? number.isNaN()
                                ? "-"
                                : Numbers.significant(
                                        number, number == Math.rint(number) && Math.abs(number) < 1e5 ? 5 : 4)
                        : Words.printable(cell.toString()))
                .toList());
        return this;
    }

    public void print(PrintWriter out) {
        StringBuilder format = new StringBuilder();
        for (int c = 0; c < rows.get(0).size(); c++) {
            int column = c;
            boolean numeric =
                    rows.stream().skip(1).allMatch(row -> row.get(column).matches("-|undefined|[-+]?\\d.*|"));
            format.append(numeric ? "  %" : "  %-")
                    .append(Math.max(
                            1,
                            rows.stream()
                                    .mapToInt(row -> row.get(column).length())
                                    .max()
                                    .orElse(1)))
                    .append('s');
        }
        rows.forEach(row ->
                out.println(String.format(format.toString(), row.toArray()).stripTrailing()));
        if (hidden > 0) {
            out.println("  ... and " + Words.count(hidden, "more row") + " in the file");
        }
        out.println();
    }

    /** Prints a paragraph, wrapped. */
    public static void paragraph(PrintWriter out, String text) {
        int length = 0;
        for (String word : Words.printable(text).split(" +", -1)) {
            if (length > 0 && length + 1 + word.length() > LINE) {
                out.println();
                length = 0;
            }
            out.print(length == 0 ? word : " " + word);
            length += (length == 0 ? 0 : 1) + word.length();
        }
        out.println();
        out.println();
    }
}
