package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Tree;

/** The datasets of a run's file. */
public final class RunLayout {
    private static final List<String> AXES = List.of("replicate", "time", "patch", "species");

    /** The datasets whose first axis is the replicate. */
    public static final List<String> BY_REPLICATE = List.of(
            "replicate",
            "biomass",
            "samples_written",
            "summary/replicate_mean",
            "summary/replicate_variance",
            "summary/floored",
            "extinction/time",
            "extinction/last_time",
            "extinction/count");

    private RunLayout() {}

    static Tree of(Scenario scenario, Plan plan, int first, int count) {
        int patches = scenario.labels().patchCount();
        int species = scenario.labels().speciesCount();
        int samples = plan.samples().count();
        Tree tree = scenario.describe("run")
                .put("provenance/method", plan.method().key())
                .put("provenance/step", plan.step())
                .put("replicate", Tree.Type.INT, i -> first + i + 1.0, count)
                .put("time", Tree.Type.DOUBLE, plan.samples()::time, samples)
                .put("patch", Tree.Type.INT, i -> i + 1.0, patches)
                .put("species", Tree.Type.INT, i -> i + 1.0, species)
                .reserve("biomass", Tree.Type.DOUBLE, count, samples, patches, species)
                .reserve("samples_written", Tree.Type.LONG, count)
                .reserve("summary/floored", Tree.Type.LONG, count)
                .put("summary/mean", Tree.Type.DOUBLE, i -> Double.NaN, patches, species)
                .put("summary/variance", Tree.Type.DOUBLE, i -> Double.NaN, patches, species);
        if (plan.switching()) {
            tree.put("provenance/rosenbrock_from", new double[] {Double.NaN});
        }
        for (String name : BY_REPLICATE) {
            if (name.startsWith("summary/replicate_")
                    || (name.startsWith("extinction/") && !Double.isNaN(scenario.extinctionThreshold()))) {
                tree.reserve(name, Tree.Type.DOUBLE, count, patches, species);
            }
        }
        nameAxes(tree, "", 0);
        return tree;
    }

    /** Adds the attributes by which netCDF readers name the axes. Their ids count from {@code firstId}, and must be unique in a file. */
    public static void nameAxes(Tree tree, String prefix, int firstId) {
        for (int axis = 0; axis < AXES.size(); axis++) {
            String name = prefix + AXES.get(axis);
            tree.attribute(name, "CLASS", "DIMENSION_SCALE")
                    .attribute(name, "NAME", AXES.get(axis))
                    .attribute(name, "_Netcdf4Dimid", firstId + axis)
                    .attribute(name, "_Netcdf4Coordinates", new int[] {firstId + axis});
        }
        Map<String, int[]> axes = new HashMap<>(Map.of(
                "biomass",
                new int[] {0, 1, 2, 3},
                "samples_written",
                new int[] {0},
                "summary/floored",
                new int[] {0},
                "summary/mean",
                new int[] {2, 3},
                "summary/variance",
                new int[] {2, 3}));
        BY_REPLICATE.stream().skip(1).forEach(name -> axes.putIfAbsent(name, new int[] {0, 2, 3}));
        axes.forEach((name, ids) -> tree.attribute(
                prefix + name,
                "_Netcdf4Coordinates",
                Arrays.stream(ids).map(id -> id + firstId).toArray()));
    }
}
