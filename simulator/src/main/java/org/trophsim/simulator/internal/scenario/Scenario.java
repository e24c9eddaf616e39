package org.trophsim.simulator.internal.scenario;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.method.IntegrationMethod;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * One point of a scenario, read and checked.
 *
 * @param equations the model's own, under the presses that are not constant inflows
 * @param lastingForces the keys of the presses that vary in time and never end
 * @param noise that of the undisturbed model
 * @param pressedNoise that of a run, where the presses add events of their own to individual noise
 * @param start null to start at the equilibrium
 * @param integrator empty for auto
 * @param bias the relative error that a fixed step should stay below
 * @param atAttractor whether the theory is for what the model reaches from the start, and not for its interior equilibrium
 * @param files what was read from data files, and warnings about it
 */
public record Scenario(
        ScenarioSource source,
        Metacommunity community,
        Equations equations,
        LastingPresses lastingPresses,
        List<String> lastingForces,
        Diffusion noise,
        Diffusion pressedNoise,
        List<Event> events,
        double @Nullable [] start,
        Optional<IntegrationMethod> integrator,
        OptionalDouble end,
        OptionalDouble step,
        OptionalDouble recordEvery,
        double burnIn,
        Tolerances tolerances,
        double bias,
        OptionalDouble extinctionThreshold,
        int replicates,
        Recorded recorded,
        boolean atAttractor,
        DataFiles files) {
    /** The same scenario with another community and noise, at their equilibrium and with no press apart from their equations. */
    public Scenario restingIn(Metacommunity other, Diffusion otherNoise) {
        return new Scenario(
                source,
                other,
                other.equations(),
                new LastingPresses(other::equations, other::equations, () -> otherNoise, 0),
                List.of(),
                otherNoise,
                otherNoise,
                events.stream().filter(Event.Pulse.class::isInstance).toList(),
                null,
                integrator,
                end,
                step,
                recordEvery,
                burnIn,
                tolerances,
                bias,
                extinctionThreshold,
                replicates,
                recorded,
                atAttractor,
                files);
    }

    public Labels labels() {
        return community.labels();
    }

    public StochasticSystem system() {
        return new StochasticSystem(equations, pressedNoise);
    }

    /** Whether it has individual noise, so that its variables are counts. */
    public boolean countsIndividuals() {
        return noise.individual().isPresent();
    }

    /** What each process of a run is called, in their order; empty without individual noise. */
    public List<String> processNames() {
        return pressedNoise.individual().stream()
                .flatMap(own -> own.processes().all().stream())
                .map(Jump::name)
                .toList();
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
                .put(Axis.PATCH.coordinates(), i -> i + 1.0, labels().patchCount())
                .put(Axis.SPECIES.coordinates(), i -> i + 1.0, labels().speciesCount())
                .put(Labels.SPECIES, labels().species())
                .put(Labels.PATCHES, labels().patches())
                .putAll(community.parameters());
    }
}
