package org.trophsim.simulator.internal.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.TextFile;
import org.trophsim.simulator.internal.text.Words;

/** The cells of a table file, without blank rows, comments or empty margins. */
public final class Sheet {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\p{Cc}]++");
    private static final Pattern COMMA_NUMBER = Pattern.compile("[-+\u2212]?\\d*+,\\d++(?:[eE][-+]?\\d++)?");
    private static final Pattern THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2},\\d{3}");
    private static final Set<String> ABSENT = Set.of("", "na", "n/a", "nan", "null", "none", "-", "#n/a", "?");
    private static final int HEADER_WITHIN = 30;

    /** One row. Cells past its end are empty. */
    public record Row(long line, String[] cells) {
        public String cell(int column) {
            return column >= 0 && column < cells.length ? cells[column] : "";
        }

        public long filled() {
            return Arrays.stream(cells).filter(cell -> !cell.isEmpty()).count();
        }
    }

    private final String name;
    private final char delimiter;
    private final List<Row> rows = new ArrayList<>();
    private final Map<String, String> tidied = new HashMap<>();
    private final int width;
    private long cellCount;
    private @Nullable Boolean commasAreDecimal;

    public Sheet(TextFile file) {
        name = file.name();
        delimiter = Delimiters.of(file.text());
        try {
            Delimiters.split(file.text(), delimiter, this::add);
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(
                    name + ":" + (rows.isEmpty() ? 1 : rows.get(rows.size() - 1).line + 1)
                            + ": a quote opens at or after this line and never closes.",
                    "Close it, or double a quote that is part of a name.");
        }
        if (rows.isEmpty()) {
            throw new InputException(name + " holds no rows.", "Check that it is the right file.");
        }
        int left = rows.stream()
                .mapToInt(row -> (int)
                        Arrays.stream(row.cells).takeWhile(String::isEmpty).count())
                .min()
                .orElse(0);
        int right = rows.stream()
                .mapToInt(row -> IntStream.range(0, row.cells.length)
                                .filter(i -> !row.cells[i].isEmpty())
                                .max()
                                .orElse(0)
                        + 1)
                .max()
                .orElse(0);
        rows.replaceAll(row ->
                new Row(row.line, Arrays.copyOfRange(row.cells, left, Math.min(right, row.cells.length))));
        width =
                rows.stream()
                        .collect(Collectors.groupingBy(row -> row.cells.length, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                        .orElseThrow()
                        .getKey();
    }

    private void add(long line, String[] typed) {
        cellCount += typed.length;
        Limits.requireMemory(
                16.0 * cellCount + 260.0 * (tidied.size() + rows.size()) + 4.0 * Limits.FILE_BYTES, "Reading " + name);
        Row row = new Row(
                line,
                Arrays.stream(typed)
                        .map(cell -> tidied.computeIfAbsent(
                                cell,
                                text -> SPACES.matcher(text).replaceAll(" ").strip()))
                        .toArray(String[]::new));
        if (row.filled() > 0) {
            rows.add(row);
        }
    }

    public String name() {
        return name;
    }

    public List<Row> rows() {
        return rows;
    }

    /** The most common number of cells in a row. */
    public int width() {
        return width;
    }

    /** Those of the given texts that were typed in several ways, differing only in spaces. */
    public List<String> merged(Collection<String> texts) {
        Map<String, Long> spellings =
                tidied.values().stream().collect(Collectors.groupingBy(text -> text, Collectors.counting()));
        return texts.stream()
                .filter(text -> spellings.getOrDefault(text, 0L) > 1)
                .toList();
    }

    public InputException error(Row row, String cause, String remedy) {
        return new InputException(name + ":" + row.line + ": " + cause + ".", remedy);
    }

    public static boolean absent(String cell) {
        return ABSENT.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether a label marks a row or column of sums. */
    static boolean total(String label) {
        return key(label).matches("(grand)?(total|sum)s?");
    }

    public static boolean numeric(String cell) {
        return Numbers.parse(cell).isPresent()
                || COMMA_NUMBER.matcher(cell).matches()
                || cell.equalsIgnoreCase("true")
                || cell.equalsIgnoreCase("false");
    }

    /** A heading or label reduced to its letters and digits, in lower case. */
    public static String key(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    public double number(Row row, int column) {
        String cell = row.cell(column);
        if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
            return cell.equalsIgnoreCase("true") ? 1 : 0;
        }
        if (COMMA_NUMBER.matcher(cell).matches() && !commasAreDecimal()) {
            throw error(
                    row,
                    "the comma in " + Words.quote(cell) + " could mark decimals or thousands",
                    "Use one decimal mark throughout the file, and no thousands separator.");
        }
        double value = Numbers.parse(COMMA_NUMBER.matcher(cell).matches() ? cell.replace(',', '.') : cell)
                .orElseThrow(() -> error(
                        row,
                        "column " + (column + 1) + (cell.isEmpty() ? " is empty" : " holds " + Words.quote(cell))
                                + " where a number is needed",
                        "Write a plain number such as 0.5 or 1e-3, without units or thousands separators."));
        if (Math.abs(value) > 1e100) {
            throw error(row, Words.quote(cell) + " is out of range", "Choose units in which it is below 1e100.");
        }
        return value;
    }

    private boolean commasAreDecimal() {
        if (commasAreDecimal == null) {
            boolean points = tidied.values().stream()
                    .anyMatch(cell -> cell.contains(".") && Numbers.parse(cell).isPresent());
            commasAreDecimal = !points
                    && (delimiter == ';'
                            || tidied.values().stream()
                                    .anyMatch(cell -> COMMA_NUMBER.matcher(cell).matches()
                                            && !THOUSANDS.matcher(cell).matches()));
        }
        return commasAreDecimal;
    }

    /** The table under the first row that passes as its header; whatever is above is a title. */
    public Optional<Columns> under(Predicate<Row> isHeader) {
        return IntStream.range(0, Math.min(rows.size(), HEADER_WITHIN))
                .filter(i -> isHeader.test(rows.get(i)))
                .boxed()
                .min(Comparator.comparing((Integer i) -> rows.get(i).filled() < width - 1)
                        .thenComparing(i -> i))
                .map(i -> new Columns(this, rows.get(i), rows.subList(i + 1, rows.size())));
    }
}
