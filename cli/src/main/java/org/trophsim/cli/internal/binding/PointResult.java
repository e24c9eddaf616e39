package org.trophsim.cli.internal.binding;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.FailedReplicates;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Entry;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;

/** Gives short names to the datasets of one run, analysis or validation, and labels to their axes. */
final class PointResult {
    /** These groups add nothing to a name: /summary/mean becomes mean, while /observed/mean becomes observed_mean. */
    private static final Pattern PLAIN_GROUPS =
            Pattern.compile("^(summary|provenance|validation|theory(?!/method)|model(?=/parameters))/");

    /** The axes that a file leaves without names, by the pattern of the dataset's last name. */
    private static final Map<String, List<String>> FURTHER_AXES = Map.of(
            "spectrum.*",
            List.of("frequency", "population"),
            "press_(inflow|shift)",
            List.of("press", "patch", "species"),
            "eigenvalues",
            List.of("eigenvalue", "part"),
            "floquet_multipliers",
            List.of("multiplier", "part"),
            "frequency",
            List.of("frequency"),
            "pulse_time",
            List.of("pulse_time"),
            "pulse_population",
            List.of("pulse"),
            "pulse_response",
            List.of("pulse", "pulse_time", "population"));

    /** The datasets that label an axis. */
    private static final Set<String> COORDINATES = Set.of(
            "time",
            "replicate",
            "frequency",
            "pulse_time",
            "patch",
            "species",
            "population",
            "acting_population",
            "recorded_patch",
            "recorded_species");

    /** Theory chooses these for each point of a sweep anew. There they are arrays of their own, along axes that are only counted. */
    private static final Set<String> GRIDS = Set.of("frequency", "pulse_time");

    /** A table lists its columns under this name. */
    private static final String COLUMNS = "/columns";

    private final ResultFile file;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Map<String, Dimension> dimensions = new HashMap<>();

    private final boolean inSweep;
    private final boolean namesPatches;

    PointResult(ResultFile file, List<Entry> found) {
        this(file, found, false, false);
    }

    /**
     * A point that may be one of a sweep.
     *
     * @param namesPatches whether a population's label has its patch even if there is only one, as when other points have more
     */
    PointResult(ResultFile file, List<Entry> found, boolean inSweep, boolean namesPatches) {
        this.inSweep = inSweep;
        this.namesPatches = namesPatches;
        this.file = file;
        found.forEach(entry -> entries.put(PLAIN_GROUPS.matcher(entry.path()).replaceFirst(""), entry));
    }

    LabelledResult labelled() {
        Map<String, Variable> variables = new LinkedHashMap<>();
        Map<String, String> attributes = new LinkedHashMap<>();
        entries.forEach((path, entry) -> {
            String name = path.replace('/', '_');
            if ((COORDINATES.contains(name) && !(inSweep && GRIDS.contains(name)))
                    || path.startsWith("labels/")
                    || path.endsWith(COLUMNS)
                    || name.equals("checks_check")) {
                return;
            }
            Optional<String> table = tableOf(path);
            if (name.equals("pulse_population")) {
                // An index would point elsewhere once a sweep has merged the populations of its points.
                List<String> labels = populations();
                variables.put(
                        name,
                        new Variable.Texts(
                                dimensionsOf(name, entry, table),
                                Arrays.stream(file.numbers(entry.numbers()))
                                        .mapToObj(i -> labels.get((int) i))
                                        .toList()));
            } else if (entry.small() instanceof String[] texts && table.isPresent() && !name.endsWith("_notes")) {
                variables.put(name, new Variable.Texts(List.of(dimension(table.get(), texts.length)), List.of(texts)));
            } else if (entry.small() instanceof String[] texts) {
                attributes.put(name, String.join("\n", texts));
            } else if (entry.small() instanceof String || entry.small() instanceof Long) {
                // A seed has more digits than a double keeps.
                attributes.put(name, String.valueOf(entry.small()));
            } else if (entry.small() instanceof Number number) {
                variables.put(name, Variable.Numeric.scalar(number.doubleValue()));
            } else if (entry.small() == null
                    && (!path.startsWith("model/") || !entry.axes().isEmpty())) {
                variables.put(name, Variable.Numeric.stored(file, entry, dimensionsOf(name, entry, table)));
            }
        });
        FailedReplicates failed = new FailedReplicates(file);
        return new LabelledResult(
                variables,
                attributes,
                failed
                        .caveat()
                        .map(caveat -> caveat + "\n" + failed.explanation().orElse(""))
                        .stream()
                        .toList());
    }

    /** The name of the axis along the rows of the table that a dataset belongs to, if it does. */
    private Optional<String> tableOf(String path) {
        String group = path.substring(0, Math.max(0, path.lastIndexOf('/')));
        return Optional.of(group)
                .filter(name -> entries.containsKey(name + COLUMNS))
                .map(name -> name.equals("checks") ? "check" : name + "_row");
    }

    private List<Dimension> dimensionsOf(String name, Entry entry, Optional<String> table) {
        String last = entry.path().substring(entry.path().lastIndexOf('/') + 1);
        List<String> known = !entry.axes().isEmpty() || name.startsWith("parameters_")
                ? entry.axes()
                : table.map(List::of)
                        .orElseGet(() -> FURTHER_AXES.entrySet().stream()
                                .filter(further -> last.matches(further.getKey()))
                                .map(Map.Entry::getValue)
                                .findFirst()
                                .orElse(List.of()));
        return IntStream.range(0, entry.shape().length)
                .mapToObj(k -> dimension(k < known.size() ? known.get(k) : name + "_index" + (k + 1), entry.shape()[k]))
                .toList();
    }

    private Dimension dimension(String name, int size) {
        if (inSweep && GRIDS.contains(name)) {
            return Dimension.counted(name + "_index", size);
        }
        return dimensions.computeIfAbsent(name, key -> switch (name) {
            case "patch" -> named(name, "labels/patches");
            case "recorded_patch" -> named(name, "labels/recorded_patches");
            case "species", "recorded_species" -> named(name, "labels/" + name);
            case "check" -> named(name, "checks/check");
            case "part" -> Dimension.of(name, List.of("real", "imaginary"));
            case "population", "acting_population" -> Dimension.of(name, populations());
            default ->
                COORDINATES.contains(name)
                        ? Dimension.ofNumbers(name, coordinates(name))
                        : Dimension.counted(name, size);
        });
    }

    /** Three steps of 0.1 and one of 0.3 differ in their last bit, and in a sweep they must be the same time. */
    private double[] coordinates(String name) {
        double[] values = file.numbers(Objects.requireNonNull(entries.get(name)).numbers());
        return inSweep && name.equals("time")
                ? Arrays.stream(values).map(Numbers::tidy).toArray()
                : values;
    }

    private Dimension named(String name, String path) {
        return Dimension.of(
                name,
                file.texts(new Dataset.Texts(
                        Objects.requireNonNull(entries.get(path)).path())));
    }

    /** With one patch a population goes by its species alone. */
    private List<String> populations() {
        Labels labels = Labels.load(file);
        return IntStream.range(0, labels.populations())
                .mapToObj(i -> labels.speciesOf(i)
                        + (labels.patchCount() == 1 && !namesPatches ? "" : " in " + labels.patchOf(i)))
                .toList();
    }
}
