package org.trophsim.simulator.internal.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.text.Words;

/** A table with named columns. */
public final class Columns {
    private final Sheet sheet;
    private final Sheet.Row header;
    private final List<Sheet.Row> body;

    Columns(Sheet sheet, Sheet.Row heading, List<Sheet.Row> below) {
        this.sheet = sheet;
        body = below.stream()
                .filter(row -> !Arrays.equals(row.cells(), heading.cells()) && !Sheet.total(row.cell(0)))
                .toList();
        // R leaves out the heading above its row names.
        boolean shifted = !body.isEmpty()
                && body.stream()
                        .allMatch(row -> row.cells().length == heading.cells().length + 1
                                && !row.cell(heading.cells().length).isEmpty())
                && body.stream().map(row -> row.cell(0)).distinct().count() == body.size()
                && IntStream.range(0, body.size())
                        .allMatch(i -> !Sheet.numeric(body.get(i).cell(0))
                                || body.get(i).cell(0).matches("\\d+"));
        header = shifted
                ? new Sheet.Row(
                        heading.line(),
                        Stream.concat(Stream.of(""), Arrays.stream(heading.cells()))
                                .toArray(String[]::new))
                : heading;
        if (body.isEmpty()) {
            throw sheet.error(header, "there are no rows under this header", "Check that it is the right file.");
        }
        for (Sheet.Row row : body) {
            if (Arrays.stream(row.cells()).skip(header.cells().length).anyMatch(cell -> !cell.isEmpty())) {
                throw sheet.error(
                        row,
                        "the row has " + row.cells().length + " cells, and the header " + header.cells().length,
                        "Put quotes around a name or a decimal comma that contains the delimiter.");
            }
        }
    }

    /** A heading's letters and digits, without a unit in brackets. */
    private static String key(String heading) {
        return Sheet.key(heading.replaceFirst("(?<=.)[(\\[].*", ""));
    }

    /** The column whose heading matches the earliest of the patterns, or -1. Patterns see lower-case letters and digits only. */
    public static int find(Sheet.Row row, String... patterns) {
        return Arrays.stream(patterns)
                .flatMapToInt(pattern -> matching(row, pattern))
                .findFirst()
                .orElse(-1);
    }

    private static IntStream matching(Sheet.Row row, String pattern) {
        Pattern compiled = Pattern.compile(pattern);
        return IntStream.range(0, row.cells().length)
                .filter(i -> compiled.matcher(key(row.cell(i))).matches());
    }

    /** The pattern for one heading, as the user names it. */
    public static String exactly(String heading) {
        return Pattern.quote(key(heading));
    }

    /** As {@link #find}, and refuses to choose between equally good columns. */
    public int column(String... patterns) {
        for (String pattern : patterns) {
            int[] found = matching(header, pattern).toArray();
            if (found.length > 1) {
                throw sheet.error(
                        header,
                        "the columns " + Words.quote(header.cell(found[0])) + " and "
                                + Words.quote(header.cell(found[1])) + " could mean the same thing",
                        "Rename or remove one of them.");
            }
            if (found.length == 1) {
                return found[0];
            }
        }
        return -1;
    }

    public Sheet.Row header() {
        return header;
    }

    public List<Sheet.Row> body() {
        return body;
    }

    /** The texts of a column, which must be present and distinct. */
    public List<String> names(int column) {
        Map<String, Sheet.Row> names = new LinkedHashMap<>();
        for (Sheet.Row row : body) {
            if (row.cell(column).isEmpty()) {
                throw sheet.error(row, "the name is missing", "Fill it in, or start the row with # to leave it out.");
            }
            Sheet.Row earlier = names.put(row.cell(column), row);
            if (earlier != null) {
                throw sheet.error(
                        row,
                        Words.quote(row.cell(column)) + " is also on line " + earlier.line(),
                        "Keep one row for each.");
            }
        }
        return List.copyOf(names.keySet());
    }

    public double[] numbers(int column) {
        return body.stream().mapToDouble(row -> sheet.number(row, column)).toArray();
    }
}
