package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.sweep.SweptKey;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.attractor.AttractorDatasets;
import org.trophsim.validation.internal.bifurcation.BifurcationDiagram;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** The `analyze` command. */
public record AnalyzeJob() implements PointJob {
    /** The column that holds /theory/synchrony. */
    public static final String WITH_REST = "synchrony_with_rest";

    /** The column that holds /theory/method, for the points of a sweep that are past the dense limit. */
    public static final String METHOD = "theory";

    @Override
    public String command() {
        return "analyze";
    }

    @Override
    public String options() {
        return "";
    }

    @Override
    public double bytes(Scenario scenario) {
        double n = scenario.community().size();
        if (!Theory.isWithinReach(scenario)) {
            long presses = scenario.events().stream()
                    .filter(Event.Press.class::isInstance)
                    .count();
            return scenario.community().parameters().bytes() + (100 + 16 * presses) * n;
        }
        Theory.requireRoom(scenario);
        return 32 * n * n;
    }

    @Override
    public void perform(Scenario scenario, Path file, Execution execution) {
        try (Output output = Output.claim(file, execution.force())) {
            output.requireSpace(bytes(scenario));
            output.write(describe(analyse(scenario, execution.progress()), this));
        }
    }

    static Analysis analyse(Scenario scenario, Progress progress) {
        scenario.files().tell(progress);
        progress.begin("Solving the linear theory");
        Analysis analysis = Analysis.of(scenario, progress);
        analysis.warn(progress);
        return analysis;
    }

    static ResultLayout describe(Analysis analysis, PointJob job) {
        ResultLayout layout = analysis.scenario()
                .describe(job.command(), job.options())
                .put(Provenance.METHOD, "none")
                .put(Provenance.STEP, Double.NaN);
        for (Axis axis : List.of(Axis.POPULATION, Axis.ACTING_POPULATION)) {
            layout.put(
                    axis.coordinates(),
                    i -> (double) i,
                    analysis.scenario().community().size());
        }
        return Axes.name(analysis.store(layout), 0);
    }

    @Override
    public List<Path> comparisons(Optional<SweptKey> key, Path file) {
        return key.isPresent() || BifurcationDiagram.isLeftBeside(file)
                ? List.of(BifurcationDiagram.beside(file))
                : List.of();
    }

    @Override
    public void compare(Optional<SweptKey> key, Table table, ResultLayout layout, Path file) {
        BifurcationDiagram.add(key, table, layout, file);
    }

    @Override
    public void performShard(Scenario scenario, Shard shard, Path file, Execution execution) {
        usefulShards(scenario);
    }

    @Override
    public int usefulShards(Scenario scenario) {
        throw new InputException(
                "One analysis cannot be cut into parts.",
                "Run it on one machine; only a sweep of `analyze` can be spread out.");
    }

    /**
     * A row for each population. Its synchrony is its mean correlation with its own species in the other patches, which needs the dense
     * theory. Its correlation with their total, which `run` measures, has a column of its own.
     */
    @Override
    public Table rows(ResultFile point) {
        Labels labels = Labels.load(point);
        int n = labels.populations();
        Function<Dataset.Numeric, double[]> column = dataset -> point.numbersIfPresent(dataset)
                .orElseGet(
                        () -> DoubleStream.generate(() -> Double.NaN).limit(n).toArray());
        double[] equilibrium = column.apply(TheoryDatasets.EQUILIBRIUM);
        double[] cv = column.apply(TheoryDatasets.POPULATION_CV);
        double[] m1 = column.apply(TheoryDatasets.M1);
        double[] variance = column.apply(TheoryDatasets.VARIANCE);
        double[] withRest = column.apply(TheoryDatasets.SYNCHRONY);
        boolean hasRest = point.has(TheoryDatasets.SYNCHRONY) && labels.patchCount() > 1;
        String method = TheoryDatasets.methodOf(point);
        Table shared = new Table()
                .row()
                .with("reason", point.has(TheoryDatasets.OBSTACLE) ? point.text(TheoryDatasets.OBSTACLE) : "")
                .with("state", point.text(TheoryDatasets.STATE));
        ToDoubleFunction<Dataset.Real> scalar = dataset -> point.has(dataset) ? point.number(dataset) : Double.NaN;
        shared.with("resilience", scalar.applyAsDouble(TheoryDatasets.RESILIENCE))
                .with("reactivity", scalar.applyAsDouble(TheoryDatasets.REACTIVITY));
        boolean noisy = point.has(TheoryDatasets.COVARIANCE);
        ObjIntConsumer<Table> attractor = AttractorDatasets.columns(point);
        Table table = new Table();
        for (int i = 0; i < n; i++) {
            int population = i;
            double[] correlation = noisy ? point.numbers(TheoryDatasets.CORRELATION, (long) i * n, n) : new double[0];
            table.row()
                    .with(new Table.Row(shared, 0))
                    .with("patch", labels.patchOf(i))
                    .with("species", labels.speciesOf(i))
                    .with("equilibrium", equilibrium[i])
                    .with("m1", m1[i])
                    .with(
                            "variance",
                            noisy ? point.numbers(TheoryDatasets.COVARIANCE, (long) i * n + i, 1)[0] : variance[i])
                    .with("cv", cv[i])
                    .with(
                            "synchrony",
                            IntStream.range(0, correlation.length)
                                    .filter(j -> j != population && (j - population) % labels.speciesCount() == 0)
                                    .mapToDouble(j -> correlation[j])
                                    .average()
                                    .orElse(Double.NaN));
            attractor.accept(table, i);
            if (hasRest) {
                table.with(WITH_REST, withRest[i]);
            }
            if (!method.equals(TheoryDatasets.BY_DENSE_MATRICES)) {
                table.with(METHOD, method);
            }
        }
        return table;
    }
}
