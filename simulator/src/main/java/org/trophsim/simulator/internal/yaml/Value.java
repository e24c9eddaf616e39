package org.trophsim.simulator.internal.yaml;

import java.util.List;
import java.util.Map;

/** A node of a YAML document. */
public sealed interface Value {
    /** Where it was written: a file and line, or an option. */
    String origin();

    /** A scalar, kept as typed until its reader says what it should be. */
    record Text(String origin, String text) implements Value {}

    /** A key with nothing after it, which counts as not given. */
    record Missing(String origin) implements Value {}

    /** A sequence. */
    record Items(String origin, List<Value> items) implements Value {}

    /** A mapping, in the order written. */
    record Entries(String origin, Map<String, Entry> entries) implements Value {}

    /** A mapping's value, with the place of its key. */
    record Entry(String origin, Value value) {}
}
