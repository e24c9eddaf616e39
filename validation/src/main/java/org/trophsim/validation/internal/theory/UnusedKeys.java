package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.method.AdaptiveMethod;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.Grid;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * Says which keys of a scenario `analyze` or `validate` does not use. It lists the keys that they do use, so one that is added
 * to scenarios later is reported until they take it up.
 */
public enum UnusedKeys {
    ANALYZE("analyze"),
    VALIDATE("validate");

    /** Keys of which only some parts may be used. */
    private static final Set<String> DIVIDED = Set.of("time", "tolerances");

    /** Keys that change what happens to the populations, so that a reader may take their effect to be in the result. */
    private static final Set<String> ECOLOGICAL = Set.of("events", "start", "extinction");

    /** The parts of events that have no bearing on the lasting shift under a press. */
    private static final String IDLE_IN_EVENTS = "events\\.(\\d+\\.)?(at|every|from|until|multiply|set|growth)(\\..*)?";

    private final String command;

    UnusedKeys(String command) {
        this.command = command;
    }

    /** Tells of them once, for a single scenario or for a whole sweep. */
    public void tell(ScenarioSource source, Progress progress) {
        Grid grid = new Grid(source);
        Set<String> unused = new LinkedHashSet<>();
        Set<String> used = new HashSet<>();
        List<Scenario> pressed = new ArrayList<>();
        Set<String> passing = new LinkedHashSet<>();
        representatives(grid, UnusedKeys::whatDecidesUse).forEach(point -> {
            unused.addAll(given(point.source().root()));
            used.addAll(used(point));
            if (point.atAttractor()) {
                point.setting("events").items().stream()
                        .filter(event -> event.at("type").text().equalsIgnoreCase("pulse")
                                || event.at("until").given())
                        .forEach(event -> passing.add(event.path()));
            }
            if (pressed.isEmpty() && givesShifts(point)) {
                pressed.add(point);
            }
        });
        unused.removeAll(used);
        if (pressed.stream().anyMatch(UnusedKeys::hasOtherEvents)) {
            progress.warn(
                    "Of the events, " + command
                            + " uses only the constant `add` of each press, for the shift that it predicts."
                            + " Its other results are for the undisturbed equilibrium. Use `run` to see the effect of the rest.");
        }
        if (!passing.isEmpty()) {
            progress.warn(
                    command + " ignores " + Words.list(List.copyOf(passing))
                            + ": it follows the model under the presses that never end, and under no other event. Use `run` to see their effect.");
        }
        List<String> ecological = unused.stream().filter(ECOLOGICAL::contains).toList();
        if (!ecological.isEmpty()) {
            progress.warn(
                    command + " ignores " + Words.list(ecological)
                            + ": its results are for the undisturbed equilibrium."
                            + (ecological.contains("events")
                                    ? " Pulses at most choose whose response is followed, and only `analyze` shows the shift under a press with a constant `add`."
                                    : "")
                            + " Use `run` to see the effect, or `theory: {at: attractor}`, which follows the model from `start` under the presses that never end.");
        }
        List<String> others =
                unused.stream().filter(key -> !ECOLOGICAL.contains(key)).toList();
        if (!others.isEmpty()) {
            progress.note("Not used by " + command + " here: " + Words.list(others) + ".");
        }
        for (String swept : source.sweptKeys()) {
            boolean idle = swept.equals("seed")
                    ? seedIsIdle(grid)
                    : unused.stream().anyMatch(key -> overlap(key, swept))
                            && used.stream().noneMatch(key -> overlap(key, swept));
            if (idle
                    || passing.stream().anyMatch(event -> swept.startsWith(event + "."))
                    || (!pressed.isEmpty() && swept.matches(IDLE_IN_EVENTS))) {
                progress.warn(Words.printable(swept) + " is swept, but " + command
                        + " does not use it here, so the sweep says nothing about its effect.");
            }
        }
    }

    private boolean givesShifts(Scenario scenario) {
        return this == ANALYZE
                && !scenario.atAttractor()
                && scenario.lastingForces().isEmpty()
                && !PressShifts.of(scenario).isEmpty();
    }

    private static boolean hasOtherEvents(Scenario scenario) {
        return PressShifts.anyOnGrowth(scenario)
                || PressShifts.of(scenario).size()
                        < scenario.setting("events").items().size();
    }

    private Set<String> used(Scenario scenario) {
        Set<String> used =
                new HashSet<>(Set.of("parameters", "model", "landscape", "dispersal", "noise", "seed", "theory"));
        if (scenario.atAttractor()) {
            used.addAll(Set.of("start", "events", "extinction", "time.end"));
        }
        if (!scenario.lastingForces().isEmpty() || givesShifts(scenario)) {
            used.add("events");
        }
        boolean samples = this == VALIDATE && !scenario.noise().isEmpty();
        if (samples
                || (Theory.isWithinReach(scenario)
                        && PulseResponse.fixedStep(scenario).isPresent())) {
            used.addAll(Set.of("integrator", "time.step"));
        }
        if (samples) {
            used.add("tolerances.bias");
        }
        if (this == VALIDATE && scenario.integrator().orElse(null) instanceof AdaptiveMethod) {
            used.add("integrator");
        }
        return used;
    }

    private static List<String> given(Setting root) {
        List<String> keys = new ArrayList<>();
        for (String key : root.keys()) {
            Setting setting = root.at(key);
            (DIVIDED.contains(key) ? setting.keys().stream().map(setting::at) : Stream.of(setting))
                    .filter(part -> !part.items().isEmpty())
                    .forEach(part -> keys.add(part.path()));
        }
        return keys;
    }

    /** Whether one dotted path is the other or lies under it. */
    private static boolean overlap(String a, String b) {
        return (a + ".").startsWith(b + ".") || (b + ".").startsWith(a + ".");
    }

    private static Object whatDecidesUse(ScenarioSource point) {
        Setting root = point.root();
        return List.of(
                given(root),
                root.at("integrator").value(),
                root.at("noise").value(),
                root.at("theory").value());
    }

    /** Without sampling, a seed matters only if the model or its landscape is drawn from it. */
    private boolean seedIsIdle(Grid grid) {
        Map<String, double[]> driftBesideSeed = new HashMap<>();
        return representatives(grid, ScenarioSource::text).noneMatch(point -> {
            double[] state = IntStream.range(0, point.community().size())
                    .mapToDouble(i -> 1 + 1.0 / (i + 2))
                    .toArray();
            double[] drift = new double[state.length];
            point.community().equations().drift(0, state, drift);
            double[] first =
                    driftBesideSeed.computeIfAbsent(point.source().withSeed(0).text(), key -> drift);
            return !Arrays.equals(first, drift)
                    || (this == VALIDATE && !point.noise().isEmpty());
        });
    }

    /** The first readable point of each kind, since reading every point of a large sweep would take long. */
    private static Stream<Scenario> representatives(Grid grid, Function<ScenarioSource, Object> kind) {
        Set<Object> seen = new HashSet<>();
        return IntStream.range(0, grid.size()).boxed().flatMap(index -> {
            try {
                ScenarioSource point = grid.point(index);
                Optional<Scenario> first =
                        seen.contains(kind.apply(point)) ? Optional.empty() : Optional.of(point.read());
                seen.add(kind.apply(point));
                return first.stream();
            } catch (InputException e) {
                // The command itself reports what is wrong with a point.
                return Stream.empty();
            }
        });
    }
}
