package org.trophsim.simulator.internal;

import io.jhdf.HdfFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.Launch;
import org.trophsim.simulator.internal.sweep.RunJob;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** Runs scenarios written in a test. */
public final class Runs {
    public static final String CHAIN = """
            model: {type: food-chain, ea: 1, ma: 1}
            landscape: {type: complete, patches: 2}
            dispersal: {rate: 1}
            noise: [{type: demographic, sigma: 0.01}]
            time: {end: 5, step: 0.01, record-every: 0.1}
            replicates: 40
            seed: 1
            """;

    private Runs() {}

    public static ScenarioSource source(Path folder, String yaml, String... overrides) {
        ScenarioSource source = ScenarioSource.parse("test.yaml", yaml, folder, null);
        for (String assignment : overrides) {
            source = source.override(assignment);
        }
        return source;
    }

    public static Scenario read(String yaml, String... overrides) {
        return source(Path.of(""), yaml, overrides).read();
    }

    public static Execution on(int threads) {
        return new Execution(threads, Progress.SILENT, true, false);
    }

    public static Result run(Path folder, String yaml, String... overrides) {
        return run(folder, new RunJob(0), on(2), yaml, overrides);
    }

    public static Result run(Path folder, RunJob job, Execution execution, String yaml, String... overrides) {
        Path path = folder.resolve(UUID.randomUUID() + ".h5");
        Launch.run(source(folder, yaml, overrides), job, path, execution);
        return new Result(path);
    }

    /** The warnings of a run. */
    public static List<String> warnings(Path folder, String yaml, String... overrides) {
        List<String> warnings = new ArrayList<>();
        run(folder, new RunJob(0), new Execution(2, Progress.warningsTo(warnings::add), true, false), yaml, overrides);
        return warnings;
    }

    /** A finished file, read with jHDF alone. */
    public record Result(Path path) {
        public Object get(String name) {
            try (HdfFile file = new HdfFile(path)) {
                return file.getDatasetByPath(name).getData();
            }
        }

        public double[][][][] biomass() {
            return (double[][][][]) get("biomass");
        }

        /** One population's value in each replicate, from a dataset by replicate, patch and species. */
        public double[] byReplicate(String name, int patch, int species) {
            return Arrays.stream((double[][][]) get(name))
                    .mapToDouble(replicate -> replicate[patch][species])
                    .toArray();
        }

        /** Each replicate's mean square deviation from a given mean. Unlike its own variance, that has no bias from a short run. */
        public double[] squaresAbout(double mean, int patch, int species) {
            double[] means = byReplicate("summary/replicate_mean", patch, species);
            double[] variances = byReplicate("summary/replicate_variance", patch, species);
            double samples = ((double[]) get("time")).length;
            return IntStream.range(0, means.length)
                    .mapToDouble(r -> variances[r] * (samples - 1) / samples + Math.pow(means[r] - mean, 2))
                    .toArray();
        }

        /** One population of the first replicate over time. */
        public double[] series(int patch, int species) {
            return Arrays.stream(biomass()[0])
                    .mapToDouble(sample -> sample[patch][species])
                    .toArray();
        }
    }
}
