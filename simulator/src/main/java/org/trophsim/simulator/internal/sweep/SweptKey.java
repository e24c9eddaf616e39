package org.trophsim.simulator.internal.sweep;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.failure.FailureKind;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.internal.yaml.Value;

/** The one key of a sweep whose values are all numbers, and the scenario at any value of it. */
public final class SweptKey {
    private final ScenarioSource source;
    private final String name;
    private final Supplier<Optional<ScenarioSource>> loader;
    private @Nullable Loaded loaded;

    private record Loaded(Optional<ScenarioSource> point) {}

    private SweptKey(ScenarioSource source, Supplier<Optional<ScenarioSource>> loader) {
        this.source = source;
        this.loader = loader;
        name = source.sweptKeys().get(0);
    }

    /**
     * Empty for several keys, for words, and for seeds and the numbers of species or patches, which have no order.
     *
     * @param loader gives any point with its data files, if those are at hand
     */
    static Optional<SweptKey> of(ScenarioSource source, Grid grid, Supplier<Optional<ScenarioSource>> loader) {
        return source.sweptKeys().size() == 1
                        && grid.size() > 1
                        && !source.sweptKeys()
                                .get(0)
                                .matches("(.*\\.)?seed|(events|noise)\\.(.*\\.)?(species|patches)(\\.\\d+)?")
                        && grid.isNumeric()
                ? Optional.of(new SweptKey(source, loader))
                : Optional.empty();
    }

    public String name() {
        return name;
    }

    public boolean isLogarithmic() {
        Setting axis = source.root().at("sweep").at(name);
        return axis.isMap() && axis.at("scale").or("linear").text().equalsIgnoreCase("log");
    }

    private Optional<ScenarioSource> point() {
        if (loaded == null) {
            loaded = new Loaded(loader.get());
        }
        return loaded.point();
    }

    /** False in a merge that lacks the data files or the model. */
    public boolean isReadable() {
        return point().isPresent();
    }

    /** Empty if the key cannot take that value. */
    public Optional<Scenario> read(double value) {
        return point().flatMap(point -> attempt(() -> Optional.of(
                point.with(name, new Value.Text("sweep", Numbers.exact(value))).read())));
    }

    /** Gives nothing for a failure of the input or the model. One of the machine must not shape a result, and is thrown. */
    public static <T> Optional<T> attempt(Supplier<Optional<T>> work) {
        try {
            return work.get();
        } catch (InputException | SimulationException | ArithmeticException e) {
            if (FailureKind.of(e) == FailureKind.MACHINE) {
                throw e;
            }
            return Optional.empty();
        }
    }
}
