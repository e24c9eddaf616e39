package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.text.Numbers;

/** A tidy table: named columns, with a number or a text in each cell. A cell left out is NaN or empty. */
public final class Table {
    private static final String ORDER = "columns";

    /** All the empty cells share one box. */
    private static final Double MISSING = Double.NaN;

    private final Map<String, List<Object>> columns = new LinkedHashMap<>();
    private int size;

    /** Starts a row, which {@link #with} fills. */
    public Table row() {
        size++;
        columns.values().forEach(column -> column.add(MISSING));
        return this;
    }

    public Table with(String column, double value) {
        return set(column, value);
    }

    public Table with(String column, String value) {
        return set(column, value);
    }

    /** Copies a row of another table into the current row. */
    public Table with(Row row) {
        row.table.columns.forEach((name, values) -> set(name, values.get(row.index)));
        return this;
    }

    /** Copies some cells of such a row. */
    public Table with(Row row, List<String> names) {
        names.forEach(name -> set(name, row.cell(name)));
        return this;
    }

    private Table set(String column, Object value) {
        columns.computeIfAbsent(column, name -> new ArrayList<>(Collections.nCopies(size, MISSING)))
                .set(size - 1, value);
        return this;
    }

    public Table addAll(Table other) {
        other.rows().forEach(row -> row().with(row));
        return this;
    }

    public int size() {
        return size;
    }

    public List<String> columns() {
        return List.copyOf(columns.keySet());
    }

    public Stream<Row> rows() {
        return IntStream.range(0, size).mapToObj(index -> new Row(this, index));
    }

    /** One row of a table. */
    public record Row(Table table, int index) {
        /** A Double or a String. */
        public Object cell(String column) {
            List<Object> values = table.columns.get(column);
            return values == null ? Double.NaN : values.get(index);
        }

        public double number(String column) {
            return cell(column) instanceof Double number ? number : Double.NaN;
        }

        public String text(String column) {
            return cell(column) instanceof Double number
                    ? number.isNaN() ? "" : Numbers.exact(number)
                    : cell(column).toString();
        }
    }

    /** Stores the table as a group, with a dataset per column and their order in {@code columns}. */
    public void store(ResultLayout layout, Dataset.Tabular group) {
        layout.put(textColumn(group, ORDER), columns());
        columns.forEach((name, values) -> {
            if (values.stream().allMatch(Double.class::isInstance)) {
                layout.put(
                        numberColumn(group, name),
                        rows().mapToDouble(row -> row.number(name)).toArray());
            } else {
                layout.put(
                        textColumn(group, name),
                        rows().map(row -> row.text(name)).toList());
            }
        });
    }

    private static Dataset.Texts textColumn(Dataset.Tabular group, String name) {
        return new Dataset.Texts(group.path() + "/" + name);
    }

    private static Dataset.Numeric numberColumn(Dataset.Tabular group, String name) {
        return Dataset.reals(group.path() + "/" + name, Axis.UNNAMED);
    }

    /** Reads a table back. One with no rows was left out of the file, and comes back empty. */
    public static Table load(ResultFile file, Dataset.Tabular group) {
        Table table = new Table();
        for (String name : file.has(group) ? file.texts(textColumn(group, ORDER)) : List.<String>of()) {
            List<Object> values = new ArrayList<>(
                    file.isText(textColumn(group, name).path())
                            ? file.texts(textColumn(group, name))
                            : Arrays.stream(file.numbers(numberColumn(group, name)))
                                    .boxed()
                                    .toList());
            table.columns.put(name, values);
            table.size = values.size();
        }
        return table;
    }

    public void writeCsv(Path path) throws IOException {
        try (Writer out = Files.newBufferedWriter(path)) {
            writeCsv(out);
        }
    }

    public void writeCsv(Writer out) throws IOException {
        Csv.line(out, columns());
        List<Object> cells = new ArrayList<>();
        for (int index = 0; index < size; index++) {
            cells.clear();
            for (List<Object> column : columns.values()) {
                cells.add(column.get(index));
            }
            Csv.line(out, cells);
        }
    }
}
