package org.trophsim.validation.internal.bifurcation;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.SweptKey;
import org.trophsim.simulator.internal.text.Words;

/** What an analysis that is swept over one numeric key records under /bifurcations and /branches. */
public final class BifurcationDiagram {
    public static final Dataset.Tabular CHANGES = new Dataset.Tabular("bifurcations");

    /** Either linear or log. Every file with a diagram has it. */
    public static final Dataset.Text SCALE = new Dataset.Text("bifurcations/scale");

    public static final Dataset.Texts NOTES = new Dataset.Texts("bifurcations/notes");
    public static final Dataset.Tabular BRANCHES = new Dataset.Tabular("branches");

    /** A row for each row of the branches, and a column for each population. */
    public static final Dataset.Numeric BIOMASS = Dataset.reals("branches/biomass", Axis.UNNAMED, Axis.UNNAMED);

    private static final Dataset.Texts KINDS = new Dataset.Texts("bifurcations/kind");
    private static final String HEADER = "key,kind,value,lower,upper,refined,species,period,branch,description\n";
    private static final String ONLY_BRACKETS =
            " So no equilibria were followed, and changes are only bracketed between points.";

    /** The model is read at this share of the way between two points, which makes no round number of the key. */
    private static final double OFF_THE_GRID = 0.381966011250105;

    private final SweptKey key;
    private final List<PointOutcome> points;
    private final List<String> notes = new ArrayList<>();
    private final List<Branch> branches = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();

    private BifurcationDiagram(SweptKey key, List<PointOutcome> points) {
        this.key = key;
        this.points = points;
    }

    public static Path beside(Path sweep) {
        return Output.withExtension(sweep, ".bifurcations.csv");
    }

    /** Whether the table beside a sweep is an earlier sweep's, which must not be left with the old numbers. */
    public static boolean isLeftBeside(Path sweep) {
        byte[] start = HEADER.strip().getBytes(StandardCharsets.UTF_8);
        if (!Files.isRegularFile(beside(sweep))) {
            return false;
        }
        try (InputStream in = Files.newInputStream(beside(sweep))) {
            return Arrays.equals(in.readNBytes(start.length), start);
        } catch (IOException e) {
            return false;
        }
    }

    /** Adds the diagram to a sweep's file, and writes its changes beside it. It has none unless two points have the same populations. */
    public static void add(Optional<SweptKey> swept, Table table, ResultLayout layout, Path file) {
        List<PointOutcome> points =
                swept.map(key -> PointOutcome.of(table, key.name())).orElse(List.of());
        if (points.size() < 2 || !points.stream().allMatch(points.get(0)::hasSamePopulations)) {
            if (isLeftBeside(file)) {
                write(new Table(), file);
            }
            return;
        }
        BifurcationDiagram diagram = new BifurcationDiagram(swept.orElseThrow(), points);
        diagram.find();
        write(diagram.store(layout), file);
    }

    private static void write(Table changes, Path file) {
        try (Output csv = Output.claim(beside(file), true)) {
            csv.write(path -> {
                if (changes.size() == 0) {
                    Files.writeString(path, HEADER);
                } else {
                    changes.writeCsv(path);
                }
            });
        }
    }

    private void find() {
        boolean bracketed = true;
        Optional<Scenario> followable = followable();
        if (followable.isPresent()) {
            Scenario example = followable.get();
            BranchSearch search = new BranchSearch(
                    new SweptModel(
                            key,
                            example,
                            points.stream().mapToDouble(PointOutcome::value).toArray()),
                    points);
            branches.addAll(search.branches());
            changes.addAll(search.changes());
            notes.addAll(search.notes());
            if (!example.atAttractor()
                    && example.events().stream()
                            .anyMatch(
                                    event -> event instanceof Event.Press press && Double.isInfinite(press.until()))) {
                bracketed = false;
                notes.add(
                        "The branches are those under the presses that never end. The sweep's own table has the interior equilibrium without them.");
            }
        }
        if (bracketed) {
            changes.addAll(new Brackets(branches, List.copyOf(changes)).among(points));
        }
        long undecided = points.stream()
                .filter(point -> point.kind().equals("undecided"))
                .count();
        if (undecided > 0) {
            notes.add("The outcome is undecided at " + Words.count(undecided, "point")
                    + ". A bracket reaches to the nearest points that are decided.");
        }
        changes.sort(Comparator.comparingDouble(Change::middle));
    }

    /** The scenario between two points, if its equilibria can be followed along the key. Otherwise a note says why not. */
    private Optional<Scenario> followable() {
        if (points.get(0).rows().size() > SweptModel.MOST_POPULATIONS) {
            return refuse("The model has more than " + SweptModel.MOST_POPULATIONS + " populations.");
        }
        if (!key.isReadable()) {
            return refuse(
                    "The merge could not read the scenario again: its data files or its model are not at hand, or have changed."
                            + " File paths count from the folder that `merge` runs in.");
        }
        int last = points.size() - 1;
        List<Scenario> between = Stream.of(between(0, 1), between(last / 2, last / 2 + 1), between(last, last - 1))
                .flatMap(Optional::stream)
                .toList();
        if (between.isEmpty()) {
            return refuse(key.name() + " takes no values between those of the points.");
        }
        Scenario example = between.get(0);
        if (between.stream().anyMatch(scenario -> SweptModel.unforced(scenario).isEmpty())) {
            return refuse("The model changes in time.");
        }
        if (example.labels().populations() != points.get(0).rows().size()
                || !between.stream().allMatch(other -> hasSameLinks(example, other))) {
            return refuse("The links of the model change with " + key.name()
                    + ", as when a web or a landscape is drawn again.");
        }
        return Optional.of(example);
    }

    private Optional<Scenario> refuse(String why) {
        notes.add(why + ONLY_BRACKETS);
        return Optional.empty();
    }

    private Optional<Scenario> between(int from, int to) {
        return key.read(points.get(from).value()
                + OFF_THE_GRID * (points.get(to).value() - points.get(from).value()));
    }

    private static boolean hasSameLinks(Scenario one, Scenario other) {
        SparseMatrix a = one.community().equations().pattern().fill(none -> {});
        SparseMatrix b = other.community().equations().pattern().fill(none -> {});
        return Arrays.equals(a.start(), b.start()) && Arrays.equals(a.column(), b.column());
    }

    /** Returns the table of changes. */
    private Table store(ResultLayout layout) {
        Table table = new Table();
        changes.forEach(change -> table.row()
                .with("key", key.name())
                .with("kind", change.kind().word())
                .with("value", change.refined() ? change.middle() : Double.NaN)
                .with("lower", change.lower())
                .with("upper", change.upper())
                .with("refined", change.refined() ? "yes" : "no")
                .with("species", change.species())
                .with("period", change.period())
                .with("branch", change.branch() == 0 ? Double.NaN : change.branch())
                .with("description", change.description()));
        layout.put(SCALE, key.isLogarithmic() ? "log" : "linear");
        if (table.size() > 0) {
            table.store(layout, CHANGES);
        }
        if (!notes.isEmpty()) {
            layout.put(NOTES, notes);
        }
        if (!branches.isEmpty()) {
            storeBranches(layout);
        }
        return table;
    }

    private void storeBranches(ResultLayout layout) {
        Map<Double, Double> numbers =
                points.stream().collect(Collectors.toMap(PointOutcome::value, PointOutcome::number));
        Table table = new Table();
        List<double[]> biomass = new ArrayList<>();
        for (int b = 0; b < branches.size(); b++) {
            for (SteadyState state : branches.get(b).states()) {
                table.row()
                        .with("branch", b + 1)
                        .with("value", state.value())
                        .with("point", numbers.getOrDefault(state.value(), Double.NaN))
                        .with("stability", state.stability())
                        .with("growth_rate", state.growth());
                biomass.add(state.biomass());
            }
        }
        table.store(layout, BRANCHES);
        layout.put(BIOMASS, Matrix.of(biomass.toArray(double[][]::new)));
    }

    /** The changes in a sweep's file; none if it has no diagram. */
    public static Table changesIn(ResultFile file) {
        return file.has(KINDS) ? Table.load(file, CHANGES) : new Table();
    }

    public static List<String> notesIn(ResultFile file) {
        return file.has(NOTES) ? file.texts(NOTES) : List.of();
    }
}
