package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Theory;

/** The `analyze` command. */
public record AnalyzeJob() implements PointJob {
    @Override
    public String command() {
        return "analyze";
    }

    @Override
    public double bytes(Scenario scenario) {
        Theory.requireRoom(scenario);
        return 32 * Math.pow(scenario.community().size(), 2);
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
        ResultLayout tree = analysis.scenario()
                .describe(job.command(), job.toString())
                .put("provenance/method", "none")
                .put("provenance/step", Double.NaN);
        for (String axis : List.of("population", "acting_population")) {
            tree.put(
                    axis,
                    ResultLayout.Type.INT,
                    i -> (double) i,
                    analysis.scenario().community().size());
        }
        return Axes.name(analysis.store(tree), 0);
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

    /** A row for each population. Its synchrony is its mean correlation with its own species in the other patches. */
    @Override
    public Table rows(ResultFile point) {
        Labels labels = Labels.load(point);
        int n = labels.populations();
        Function<String, double[]> column = name -> point.has(name)
                ? point.numbers(name)
                : DoubleStream.generate(() -> Double.NaN).limit(n).toArray();
        double[] equilibrium = column.apply("theory/equilibrium");
        double[] cv = column.apply("theory/cv/population");
        double[] m1 = column.apply("theory/m1");
        Table shared = new Table()
                .row()
                .with("reason", point.has("theory/obstacle") ? point.text("theory/obstacle") : "")
                .with("state", point.text("theory/state"));
        for (String name : List.of("resilience", "reactivity")) {
            shared.with(name, point.has("theory/" + name) ? point.number("theory/" + name) : Double.NaN);
        }
        boolean noisy = point.has("theory/covariance");
        Table table = new Table();
        for (int i = 0; i < n; i++) {
            int population = i;
            double[] correlation = noisy ? point.numbers("theory/correlation", (long) i * n, n) : new double[0];
            table.row()
                    .with(new Table.Row(shared, 0))
                    .with("patch", labels.patchOf(i))
                    .with("species", labels.speciesOf(i))
                    .with("equilibrium", equilibrium[i])
                    .with("m1", m1[i])
                    .with("variance", noisy ? point.numbers("theory/covariance", (long) i * n + i, 1)[0] : Double.NaN)
                    .with("cv", cv[i])
                    .with(
                            "synchrony",
                            IntStream.range(0, correlation.length)
                                    .filter(j -> j != population && (j - population) % labels.speciesCount() == 0)
                                    .mapToDouble(j -> correlation[j])
                                    .average()
                                    .orElse(Double.NaN));
        }
        return table;
    }
}
