package org.trophsim.simulator.internal.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.internal.yaml.Value;
import org.trophsim.simulator.internal.yaml.YamlWriter;

/** Every combination of the values under {@code sweep}. The last key varies fastest. */
public final class Grid {
    private final ScenarioSource source;
    private final Map<String, List<Value>> axes = new LinkedHashMap<>();
    private final int size;

    public Grid(ScenarioSource source) {
        this.source = source;
        Setting sweep = source.root().at("sweep");
        double points = 1;
        for (String key : source.sweptKeys()) {
            if (key.equals("sweep") || key.startsWith("sweep.")) {
                throw sweep.at(key).error("cannot be swept", "Remove it.");
            }
            List<Value> values = values(sweep.at(key));
            axes.put(key, values);
            points *= values.size();
            if (points > Limits.SWEEP_POINTS) {
                throw sweep.error(
                        "has more than the limit of " + Limits.SWEEP_POINTS + " points",
                        "Use fewer values, or several sweeps.");
            }
        }
        size = (int) points;
    }

    private static List<Value> values(Setting axis) {
        if (!axis.isMap()) {
            if (axis.items().isEmpty()) {
                throw axis.error("has no values", "List some, or give {from: 0, to: 1, points: 11}.");
            }
            return axis.items().stream().map(Setting::value).toList();
        }
        axis.allow("from", "to", "points", "scale");
        boolean log = axis.at("scale").or("linear").choice("linear", "log").equals("log");
        ToDoubleFunction<Setting> read = bound -> log ? StrictMath.log10(bound.positive()) : bound.number();
        double from = read.applyAsDouble(axis.at("from").required("0.1"));
        double to = read.applyAsDouble(axis.at("to").required("10"));
        int points = axis.at("points").required("11").whole(from == to ? 1 : 2, Limits.SWEEP_POINTS);
        return IntStream.range(0, points)
                .mapToDouble(k -> points == 1 ? from : (from * (points - 1 - k) + to * k) / (points - 1))
                .map(v -> log ? StrictMath.pow(10, v) : Math.abs(v) < 1e-14 * Math.abs(from) ? 0 : v)
                .<Value>mapToObj(v -> new Value.Text(axis.origin(), Numbers.exact(Numbers.tidy(v))))
                .toList();
    }

    public int size() {
        return size;
    }

    /** Each swept key with its values, as they would be written on one line. */
    public Map<String, List<String>> written() {
        Map<String, List<String>> written = new LinkedHashMap<>();
        axes.forEach((key, values) ->
                written.put(key, values.stream().map(Grid::textOf).toList()));
        return written;
    }

    private static String textOf(Value value) {
        return value instanceof Value.Text scalar ? scalar.text() : YamlWriter.inline(value);
    }

    /** The number that a value stands for, unless it has more digits than a double keeps, as a seed may. */
    public static OptionalDouble numberOf(String text) {
        return text.matches("-?\\d{16,}") ? OptionalDouble.empty() : Numbers.parse(text);
    }

    /** Whether every value of every key is a plain number. */
    boolean isNumeric() {
        return axes.values().stream()
                .flatMap(List::stream)
                .allMatch(value -> value instanceof Value.Text scalar
                        && Numbers.parse(scalar.text()).stream().anyMatch(Double::isFinite)
                        && !scalar.text().matches("-?\\d{16,}"));
    }

    private Map<String, Value> values(int point) {
        Map<String, Value> chosen = new LinkedHashMap<>();
        int period = size;
        for (Map.Entry<String, List<Value>> axis : axes.entrySet()) {
            period /= axis.getValue().size();
            chosen.put(
                    axis.getKey(),
                    axis.getValue().get(point / period % axis.getValue().size()));
        }
        return chosen;
    }

    /** A point as a scenario of its own. */
    public ScenarioSource point(int point) {
        ScenarioSource result = source.with("sweep", new Value.Missing("sweep"));
        for (Map.Entry<String, Value> entry : values(point).entrySet()) {
            result = result.with(entry.getKey(), entry.getValue());
        }
        return result;
    }

    /** Starts a row with the point's number and a column for each swept key. */
    Table label(Table table, int point) {
        table.row().with("point", point + 1);
        values(point).forEach((key, value) -> {
            String text = textOf(value);
            OptionalDouble number = numberOf(text);
            if (number.isPresent()) {
                table.with(key, number.getAsDouble());
            } else {
                table.with(key, text);
            }
        });
        return table;
    }
}
