package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import org.trophsim.simulator.internal.text.Numbers;

/** JSON that is safe inside a script element, whatever its strings hold. */
public final class Json {
    private Json() {}

    /** Takes maps, collections, arrays of doubles, numbers, booleans and strings. What is not finite becomes null. */
    public static String of(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> of(entry.getKey()) + ":" + of(entry.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Json::of).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof double[] numbers) {
            return Arrays.stream(numbers).mapToObj(Json::of).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof Double number) {
            return Double.isFinite(number) ? Numbers.significant(number, 7) : "null";
        }
        if (value instanceof Number || value instanceof Boolean) {
            return value.toString();
        }
        return value.toString()
                .chars()
                .mapToObj(c -> c < ' ' || c > '~' || "\"\\<>&".indexOf(c) >= 0
                        ? "\\u" + HexFormat.of().toHexDigits((char) c)
                        : Character.toString(c))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
