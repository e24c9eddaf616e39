package org.trophsim.cli.internal.binding;

import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.trophsim.cli.internal.report.Json;

/** Writes the replies to a package: a line of JSON for each, which begins with its kind. Any thread may reply. */
final class Replies {
    /** An array of up to so many numbers is sent with the result, and a larger one when it is asked for. */
    private static final double MOST_SENT_AT_ONCE = 1e5;

    /** The numbers in one line of an array that was asked for. */
    private static final int NUMBERS_PER_LINE = 1 << 16;

    private final PrintWriter out;

    Replies(PrintWriter out) {
        this.out = out;
    }

    /** Sends a reply with one text. */
    void say(String kind, String text) {
        send(kind, Map.of("text", text), "");
        out.flush();
    }

    /** Any numbers go as little-endian doubles in Base64, which keeps every bit. */
    private synchronized void send(String kind, Map<String, ?> fields, String numbers) {
        String rest = Json.of(fields).substring(1);
        out.write("{\"kind\":\"" + kind + "\"" + (numbers.isEmpty() ? "" : ",\"numbers\":\"" + numbers + "\"")
                + (fields.isEmpty() ? "" : ",") + rest + "\n");
    }

    private static ByteBuffer room(double numbers) {
        return ByteBuffer.allocate(Math.multiplyExact((int) numbers, Double.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    private static String encoded(ByteBuffer filled) {
        byte[] bytes = new byte[filled.position()];
        filled.get(0, bytes);
        return Base64.getEncoder().encodeToString(bytes);
    }

    /** Sends the axes, the arrays and the attributes of a result. */
    void describe(LabelledResult result, Map<String, String> moreAttributes) {
        result.warnings().forEach(warning -> say("warning", warning));
        result.dimensions().values().stream()
                .filter(axis -> !axis.labels().isEmpty())
                .forEach(axis -> {
                    if (axis.isNumeric()) {
                        ByteBuffer labels = room(axis.size());
                        axis.labels().forEach(label -> labels.putDouble((Double) label));
                        send("coordinate", Map.of("name", axis.name()), encoded(labels));
                    } else {
                        send("coordinate", Map.of("name", axis.name(), "texts", axis.labels()), "");
                    }
                });
        result.variables().forEach(this::describe);
        Stream.of(result.attributes(), moreAttributes)
                .forEach(attributes ->
                        attributes.forEach((name, text) -> send("attribute", Map.of("name", name, "text", text), "")));
    }

    private void describe(String name, Variable variable) {
        Map<String, Object> fields = new HashMap<>(Map.of(
                "name", name,
                "dimensions",
                        variable.dimensions().stream().map(Dimension::name).toList(),
                "shape", variable.dimensions().stream().map(Dimension::size).toList()));
        ByteBuffer values = room(variable.size() <= MOST_SENT_AT_ONCE ? variable.size() : 0);
        if (variable instanceof Variable.Texts texts) {
            fields.put("texts", texts.values());
        } else if (variable instanceof Variable.Numeric numbers && values.hasRemaining()) {
            numbers.reader().read(numbers.everyPlace(), values::putDouble);
        }
        send("variable", fields, encoded(values));
    }

    /** Sends part of an array, in as many lines as it takes. */
    void numbers(Variable.Numeric variable, int[][] places) {
        ByteBuffer line = room(NUMBERS_PER_LINE);
        variable.reader().read(places, value -> {
            if (!line.putDouble(value).hasRemaining()) {
                send("numbers", Map.of(), encoded(line));
                line.clear();
            }
        });
        if (line.position() > 0) {
            send("numbers", Map.of(), encoded(line));
        }
    }
}
