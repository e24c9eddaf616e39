package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.apache.commons.csv.CSVFormat;
import org.trophsim.simulator.internal.text.Numbers;

/** Writes CSV in which a user's text stays text. */
public final class Csv {
    private Csv() {}

    public static void line(Writer out, List<?> cells) throws IOException {
        StringJoiner line = new StringJoiner(",", "", "\n");
        for (Object value : cells) {
            line.add(cell(value));
        }
        out.write(line.toString());
    }

    /** A number in full, empty for NaN; or a text, after an apostrophe if a spreadsheet would take it for a formula. */
    public static String cell(Object value) {
        if (value instanceof Number number) {
            return Double.isNaN(number.doubleValue()) ? "" : Numbers.exact(number.doubleValue());
        }
        String text = value.toString();
        if (isPlain(text)) {
            return text;
        }
        boolean formula =
                "=+-@\t\r".indexOf(text.charAt(0)) >= 0 && Numbers.parse(text).isEmpty();
        String safe = formula ? "'" + text : text;
        // Where the semicolon is the list separator, a spreadsheet would start a new cell at one that is not quoted.
        return safe.contains(";") || safe.contains("\t")
                ? '"' + safe.replace("\"", "\"\"") + '"'
                : CSVFormat.RFC4180.format(safe);
    }

    /** Whether a text is only letters and digits with spaces between them. Most are, and the library is slow to say so. */
    private static boolean isPlain(String text) {
        for (int k = 0; k < text.length(); k++) {
            char next = text.charAt(k);
            if (!Character.isLetterOrDigit(next) && (next != ' ' || k == 0 || k == text.length() - 1)) {
                return false;
            }
        }
        return true;
    }
}
