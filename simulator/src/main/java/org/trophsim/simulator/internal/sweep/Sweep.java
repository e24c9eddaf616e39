package org.trophsim.simulator.internal.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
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

    private final ScenarioSource source;
    private final PointJob job;
    private final Grid grid;
    private final Supplier<ResultLayout> header;

    private Sweep(ScenarioSource source, PointJob job, @Nullable ResultLayout header) {
        this.source = source;
        this.job = job;
        grid = new Grid(source);
        this.header = header == null ? this::newHeader : () -> new ResultLayout().putAll(header);
    }

    public Sweep(ScenarioSource source, PointJob job) {
        this(source, job, null);
    }

    /** A sweep whose units have all been run elsewhere, so that its data files need not be at hand. */
    public static Sweep finished(ScenarioSource source, PointJob job, ResultLayout header) {
        return new Sweep(source, job, header);
    }

    @Override
    public ResultLayout header() {
        return header.get();
    }

    private ResultLayout newHeader() {
        return source.provenance(
                job.command(),
                job.options() + firstUsable(scenario -> scenario.files().digest()));
    }

    /** A scenario that is wrong at every point is bad input, not a sweep of failures. */
    private <T> T firstUsable(Function<Scenario, T> use) {
        InputException first = null;
        for (int point = 0; point < grid.size(); point++) {
            try {
                return use.apply(grid.point(point).read());
            } catch (InputException e) {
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
        Limits.requireMemory(3e4 * units(), "A sweep of " + units() + " points");
        return firstUsable(scenario -> {
            double bytes = job.bytes(scenario);
            scenario.files().tell(execution.progress());
            return bytes + 1e4;
        });
    }

    @Override
    public void perform(int unit, Path file, Execution execution) {
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        try {
            job.perform(grid.point(unit).read(), file, execution.within(1, Progress.warningsTo(warnings::add)));
            warnings.forEach(message -> execution.progress().warn("Point " + (unit + 1) + ": " + message));
        } catch (InputException | SimulationException | ArithmeticException e) {
            // A failed write is the machine's fault and not the point's: stop, so that resuming tries it again.
            if (e.getCause() != null) {
                throw e;
            }
            // The place in the scenario file is dropped, so that the result does not depend on where the file was.
            String reason = String.valueOf(e.getMessage())
                    .lines()
                    .filter(line -> !line.contains(file.toString()))
                    .collect(Collectors.joining(" "))
                    .replaceFirst("^(--set .*?|.*?:\\d+): ", "");
            try (Output output = Output.claim(file, true)) {
                output.write(source.provenance(job.command(), "")
                        .remove(Provenance.SCENARIO)
                        .put(FAILURE, reason));
            }
        }
    }

    @Override
    public List<Path> companions(Path file) {
        return List.of(Output.withExtension(file, ".csv"));
    }

    @Override
    public ResultLayout finish(Results results, Path file) {
        ResultLayout layout = header();
        Table table = new Table();
        for (int unit = 0; unit < units(); unit++) {
            int point = unit;
            layout.put(PartitionedJob.group(point), results.read(point, stored -> {
                if (stored.has(FAILURE)) {
                    grid.label(table, point).with("status", "failed").with("reason", stored.text(FAILURE));
                } else {
                    job.rows(stored)
                            .rows()
                            .forEach(row -> grid.label(table, point)
                                    .with("status", "done")
                                    .with("reason", "")
                                    .with(row));
                }
                return Axes.name(stored.copy(), point);
            }));
        }
        table.store(layout, TABLE);
        try (Output csv = Output.claim(companions(file).get(0), true)) {
            csv.write(table::writeCsv);
        }
        return layout.put(KEYS, source.sweptKeys());
    }
}
