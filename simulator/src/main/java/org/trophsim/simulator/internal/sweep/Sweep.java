package org.trophsim.simulator.internal.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.failure.FailureKind;
import org.trophsim.simulator.internal.run.FailedReplicates;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Draft;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** A command at every point of a grid. The points share the seed, so each equals a run of that point alone. */
public final class Sweep implements PartitionedJob {
    public static final Dataset.Tabular TABLE = new Dataset.Tabular("sweep");
    public static final Dataset.Texts KEYS = new Dataset.Texts("sweep/keys");
    public static final Dataset.Text FAILURE = new Dataset.Text("failure");

    /** The option or the line that an error begins with. An option's own value may hold colons, so the one before a word is preferred. */
    private static final String PLACE = "^(--set .*?: (?=\\p{L}[\\w.-]* )|--set .*?: |.*?:\\d+: )";

    /** The memory that joining takes, for the headers of a point's datasets and for each of its rows in the table. */
    private static final double BYTES_PER_POINT = 8e4;

    private static final double BYTES_PER_ROW = 1e3;

    private final ScenarioSource source;
    private final PointJob job;
    private final Grid grid;
    private final SweepWarnings heard = new SweepWarnings();
    private @Nullable ResultLayout header;
    private @Nullable DataDigests data;

    /** One of the files that are being merged; null if the points are run here. */
    private @Nullable ResultFile shard;

    private Sweep(ScenarioSource source, PointJob job, @Nullable ResultLayout header) {
        this.source = source;
        this.job = job;
        this.header = header;
        grid = new Grid(source);
    }

    public Sweep(ScenarioSource source, PointJob job) {
        this(source, job, null);
    }

    /** A sweep whose units have all been run elsewhere, so that its data files need not be at hand. */
    public static Sweep finished(ScenarioSource source, PointJob job, ResultLayout header, ResultFile shard) {
        Sweep sweep = new Sweep(source, job, header);
        sweep.shard = shard;
        return sweep;
    }

    @Override
    public synchronized ResultLayout header() {
        if (header == null) {
            firstUsable(scenario -> scenario);
            header = source.provenance(job.command(), job.options() + data().combined());
        }
        return new ResultLayout().putAll(header);
    }

    private synchronized DataDigests data() {
        if (data == null) {
            data = new DataDigests(source);
        }
        return data;
    }

    /** A scenario that is wrong at every point is bad input, not a sweep of failures. */
    private <T> T firstUsable(Function<Scenario, T> use) {
        InputException first = null;
        for (int point = 0; point < grid.size(); point++) {
            try {
                return use.apply(grid.point(point).read());
            } catch (InputException e) {
                if (FailureKind.of(e) == FailureKind.MACHINE) {
                    throw e;
                }
                first = first == null ? e : first;
            }
        }
        throw Objects.requireNonNull(first);
    }

    @Override
    public int units() {
        return grid.size();
    }

    @Override
    public String task() {
        return "Sweeping " + Words.count(units(), "point");
    }

    @Override
    public double prepare(Execution execution) {
        Limits.requireMemory(BYTES_PER_POINT * units(), "A sweep of " + units() + " points");
        return firstUsable(scenario -> {
            Limits.requireMemory(
                    (BYTES_PER_POINT + BYTES_PER_ROW * scenario.labels().populations()) * units(),
                    "A sweep of " + units() + " points");
            double bytes = job.bytes(scenario);
            scenario.files().tell(heard.beforehand(execution.progress()));
            return bytes + 1e4;
        });
    }

    @Override
    public void perform(int unit, Path file, Execution execution) {
        perform(unit, file, execution, (scenario, alone) -> {
            job.perform(scenario, file, alone);
            return Optional.empty();
        });
    }

    @Override
    public Optional<Draft> performBriefly(int unit, Path file, Execution execution) {
        return perform(unit, file, execution, (scenario, alone) -> job.performBriefly(scenario, file, alone));
    }

    private Optional<Draft> perform(
            int unit, Path file, Execution execution, BiFunction<Scenario, Execution, Optional<Draft>> work) {
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        try {
            Optional<Draft> draft = work.apply(
                    data().withVerifiedData(grid.point(unit)).read(),
                    execution.within(1, Progress.warningsTo(warnings::add)));
            heard.add(unit + 1, warnings, execution.progress());
            return draft;
        } catch (InputException | SimulationException | ArithmeticException e) {
            if (FailureKind.of(e) == FailureKind.MACHINE) {
                throw FailureKind.ofMachine(new SimulationException(
                        "Point " + (unit + 1) + ": " + e.getMessage(),
                        "The finished points are kept. Once that is put right, repeat the command with --resume."));
            }
            // The place in the scenario file is dropped, so that the result does not depend on where the file was.
            String reason = String.valueOf(e.getMessage())
                    .lines()
                    .filter(line -> !line.contains(file.toString()))
                    .collect(Collectors.joining(" "))
                    .replaceFirst(PLACE, "");
            try (Output output = Output.claim(file, true)) {
                output.write(source.provenance(job.command(), "")
                        .remove(Provenance.SCENARIO)
                        .put(FAILURE, reason));
            }
            return Optional.empty();
        }
    }

    @Override
    public void conclude(Progress progress) {
        heard.conclude(progress);
    }

    @Override
    public List<Path> companions(Path file) {
        List<Path> companions = new ArrayList<>(List.of(Output.withExtension(file, ".csv")));
        if (job.measuresCommunity()) {
            companions.add(CommunityTable.beside(file));
        }
        if (TableFile.accompanies(file, units())) {
            companions.add(TableFile.beside(file));
        }
        companions.addAll(job.comparisons(key(), file));
        return companions;
    }

    private Optional<SweptKey> key() {
        return SweptKey.of(
                source,
                grid,
                () -> shard == null || canRepeat(shard)
                        ? Optional.of(data().withVerifiedData(grid.point(0)))
                        : Optional.empty());
    }

    /** Whether the scenario can be read here, with data files that hold what they did where a shard was run. */
    private boolean canRepeat(ResultFile finished) {
        try {
            Provenance.requireSameJob(finished, new Sweep(source, job).header());
            return true;
        } catch (InputException e) {
            return false;
        }
    }

    @Override
    public ResultLayout finish(Results results, Path file) {
        ResultLayout layout = header();
        Table table = new Table();
        Table community = new Table();
        for (int unit = 0; unit < units(); unit++) {
            int point = unit;
            ResultLayout content = results.read(point, stored -> {
                addRows(stored, point, table, community);
                return contentOf(stored, point);
            });
            if (results.isQuickToRead(point)) {
                layout.defer(
                        PartitionedJob.group(point),
                        content.bytes(),
                        () -> results.read(point, stored -> contentOf(stored, point)));
            } else {
                layout.put(PartitionedJob.group(point), content);
            }
        }
        ResultLayout withoutPoints = header().put(KEYS, source.sweptKeys());
        table.store(withoutPoints, TABLE);
        job.compare(key(), table, withoutPoints, file);
        try (Output csv = Output.claim(companions(file).get(0), true)) {
            csv.write(table::writeCsv);
        }
        if (job.measuresCommunity()) {
            community.store(withoutPoints, CommunityTable.TABLE);
            try (Output csv = Output.claim(CommunityTable.beside(file), true)) {
                csv.write(community::writeCsv);
            }
        }
        if (TableFile.accompanies(file, units())) {
            try (Output output = Output.claim(TableFile.beside(file), true)) {
                output.write(withoutPoints);
            }
        }
        return layout.putAll(withoutPoints);
    }

    /** A mean over the replicates that did not blow up is no result of the point, so one that did counts as its failure. */
    private static Optional<String> failureOf(ResultFile stored) {
        return stored.has(FAILURE)
                ? Optional.of(stored.text(FAILURE))
                : new FailedReplicates(stored).explanation().map(text -> text.replace('\n', ' '));
    }

    private static ResultLayout contentOf(ResultFile stored, int point) {
        ResultLayout content = Axes.name(stored.copy(), point);
        failureOf(stored).ifPresent(reason -> content.put(FAILURE, reason));
        return content;
    }

    private void addRows(ResultFile stored, int point, Table table, Table community) {
        Optional<String> failure = failureOf(stored);
        if (failure.isPresent()) {
            grid.label(table, point).with("status", "failed").with("reason", failure.get());
            grid.label(community, point).with("status", "failed");
            return;
        }
        if (job.measuresCommunity()) {
            grid.label(community, point).with("status", "done").with(CommunityTable.rowOf(stored));
        }
        Table.Row label = new Table.Row(
                grid.label(new Table(), point).with("status", "done").with("reason", ""), 0);
        job.rows(stored).rows().forEach(row -> table.row().with(label).with(row));
    }
}
