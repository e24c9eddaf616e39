package org.trophsim.simulator.internal.run;

import java.util.List;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.ResultLayout;

/** The datasets of a run's file. */
public final class RunLayout {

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

    static ResultLayout of(Scenario scenario, Plan plan, int first, int count) {
        int patches = scenario.labels().patchCount();
        int species = scenario.labels().speciesCount();
        int samples = plan.samples().count();
        ResultLayout tree = scenario.describe("run", "")
                .put("provenance/method", plan.method().key())
                .put("provenance/step", plan.step())
                .put("replicate", ResultLayout.Type.INT, i -> first + i + 1.0, count)
                .put("time", ResultLayout.Type.DOUBLE, plan.samples()::time, samples)
                .reserve("biomass", ResultLayout.Type.DOUBLE, count, samples, patches, species)
                .reserve("samples_written", ResultLayout.Type.LONG, count)
                .reserve("summary/floored", ResultLayout.Type.LONG, count)
                .put("summary/mean", ResultLayout.Type.DOUBLE, i -> Double.NaN, patches, species)
                .put("summary/variance", ResultLayout.Type.DOUBLE, i -> Double.NaN, patches, species);
        if (plan.switching()) {
            tree.put("provenance/rosenbrock_from", new double[] {Double.NaN});
        }
        for (String name : BY_REPLICATE) {
            if (name.startsWith("summary/replicate_")
                    || (name.startsWith("extinction/") && !Double.isNaN(scenario.extinctionThreshold()))) {
                tree.reserve(name, ResultLayout.Type.DOUBLE, count, patches, species);
            }
        }
        return Axes.name(tree, 0);
    }
}
