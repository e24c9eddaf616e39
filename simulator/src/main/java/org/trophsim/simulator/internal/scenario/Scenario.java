package org.trophsim.simulator.internal.scenario;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * One point of a scenario, read and checked.
 *
 * @param start null to start at the equilibrium
 * @param step NaN if not given, as for {@code end}, {@code recordEvery} and {@code extinctionThreshold}
 * @param files what was read from data files, and warnings about it
 */
public record Scenario(
        ScenarioSource source,
        Metacommunity community,
        List<NoiseSource> noise,
        List<Event> events,
        double @Nullable [] start,
        Method integrator,
        double end,
        double step,
        double recordEvery,
        double burnIn,
        Tolerances tolerances,
        double extinctionThreshold,
        int replicates,
        DataFiles files) {
    public Labels labels() {
        return community.labels();
    }

    public long seed() {
        return source.seed();
    }

    /** A key of the scenario, for an error that points at it. */
    public Setting setting(String key) {
        return source.root().at(key);
    }

    /** What every file holds: provenance, labels and the model. */
    public ResultLayout describe(String command, String options) {
        return source.provenance(command, options + files.digest())
                .put("patch", ResultLayout.Type.INT, i -> i + 1.0, labels().patchCount())
                .put("species", ResultLayout.Type.INT, i -> i + 1.0, labels().speciesCount())
                .put("labels/species", labels().species())
                .put("labels/patches", labels().patches())
                .graft("", community.parameters());
    }
}
