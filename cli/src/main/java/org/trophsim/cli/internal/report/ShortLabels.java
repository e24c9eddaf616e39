package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Short and distinct labels for swept values that are not numbers, which can be as long as a whole model. */
final class ShortLabels {
    /** The script cuts a label on a crowded axis at this length. */
    private static final int LONGEST = 20;

    private static final int LETTERS = 26;

    private ShortLabels() {}

    /** The values themselves if they fit, else the entries in which they differ, else their types, else letters. */
    static List<String> of(List<String> values) {
        List<List<String>> entries = values.stream().map(ShortLabels::entries).toList();
        List<String> differences = entries.stream()
                .map(own -> own.stream()
                        .filter(entry -> !entries.stream().allMatch(other -> other.contains(entry)))
                        .collect(Collectors.joining(", ")))
                .toList();
        List<String> types = entries.stream()
                .map(own -> own.stream()
                        .filter(entry -> entry.startsWith("type: "))
                        .map(entry -> entry.substring("type: ".length()))
                        .collect(Collectors.joining()))
                .toList();
        return Stream.of(values, types, differences)
                .filter(ShortLabels::serve)
                .findFirst()
                .orElseGet(() -> IntStream.range(0, values.size())
                        .mapToObj(ShortLabels::letters)
                        .toList());
    }

    private static boolean serve(List<String> labels) {
        return labels.stream().allMatch(label -> !label.isBlank() && label.length() <= LONGEST)
                && Set.copyOf(labels).size() == labels.size();
    }

    /** A to Z and then AA, as the columns of a spreadsheet. Numbers would be taken for values. */
    private static String letters(int index) {
        return (index < LETTERS ? "" : letters(index / LETTERS - 1)) + (char) ('A' + index % LETTERS);
    }

    /** The outermost entries of a block in braces. Any other value is a single entry. */
    private static List<String> entries(String value) {
        if (!value.startsWith("{") || !value.endsWith("}")) {
            return List.of(value);
        }
        List<String> entries = new ArrayList<>();
        int depth = 0;
        int start = 1;
        for (int at = 1; at < value.length(); at++) {
            char letter = value.charAt(at);
            if ((letter == ',' && depth == 0) || at == value.length() - 1) {
                entries.add(value.substring(start, at).strip());
                start = at + 1;
            } else if ("{[(".indexOf(letter) >= 0) {
                depth++;
            } else if ("}])".indexOf(letter) >= 0) {
                depth--;
            }
        }
        return entries;
    }
}
