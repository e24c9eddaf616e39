package org.trophsim.simulator.internal.yaml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;

/** Sets a value at a dotted path such as {@code noise.1.sigma}. List items count from 1; without a number, all are meant. */
public final class Edits {
    private Edits() {}

    public static Value.Entries set(Value.Entries root, String path, Value value) {
        List<String> keys = List.of(path.strip().replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
        if (keys.contains("") || keys.size() > Limits.YAML_DEPTH) {
            throw new InputException(
                    value.origin() + ": " + Words.quote(path) + " is not a key path.",
                    "Join keys with dots, as in model.ma or noise.1.sigma.");
        }
        if (keys.size() > 2 && keys.get(0).equals("sweep")) {
            keys = List.of("sweep", String.join(".", keys.subList(1, keys.size())));
        }
        return (Value.Entries) set(root, keys, 0, value);
    }

    private static Value set(Value node, List<String> keys, int depth, Value value) {
        if (depth == keys.size()) {
            return value;
        }
        String key = keys.get(depth);
        String parent = String.join(".", keys.subList(0, depth));
        if (node instanceof Value.Items list) {
            List<Value> items = new ArrayList<>(list.items());
            if (key.matches("\\d{1,9}")) {
                int index = Integer.parseInt(key) - 1;
                if (index < 0 || index >= items.size()) {
                    throw new InputException(
                            value.origin() + ": " + parent + " has no item " + key + ".",
                            "It has " + Words.count(items.size(), "item") + ", numbered from 1.");
                }
                items.set(index, set(items.get(index), keys, depth + 1, value));
            } else if (items.isEmpty()) {
                throw new InputException(
                        value.origin() + ": " + parent + " is an empty list.", "Set " + parent + " as a whole.");
            } else {
                items.replaceAll(item -> set(item, keys, depth, value));
            }
            return new Value.Items(list.origin(), items);
        }
        if (node instanceof Value.Text) {
            throw new InputException(
                    value.origin() + ": " + parent + " is a single value and has no " + Words.quote(key) + ".",
                    "Set " + parent + " as a whole.");
        }
        Map<String, Value.Entry> entries =
                new LinkedHashMap<>(node instanceof Value.Entries map ? map.entries() : Map.of());
        Value.Entry old = entries.get(key);
        Value changed = set(old == null ? new Value.Missing(value.origin()) : old.value(), keys, depth + 1, value);
        entries.put(
                key, new Value.Entry(old == null || depth + 1 == keys.size() ? value.origin() : old.origin(), changed));
        return new Value.Entries(node.origin(), entries);
    }
}
