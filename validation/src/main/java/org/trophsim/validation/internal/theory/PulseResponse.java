package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Exponential;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.method.FixedStepMethod;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * exp(J t) applied to unit pulses on some populations, from the fastest timescale until the slowest mode has died away.
 *
 * @param response for each time, a column for each pulsed population
 */
public record PulseResponse(int[] pulsed, double[] times, List<Matrix> response) {
    /** The fixed step that pulses are followed at, if any. With noise, a given step is tested by the covariance instead. */
    public static OptionalDouble fixedStep(Scenario scenario) {
        return scenario.noise().isEmpty() && scenario.integrator().orElse(null) instanceof FixedStepMethod
                ? scenario.step()
                : OptionalDouble.empty();
    }

    /** If there is a {@link #fixedStep}, every time is a multiple of it. */
    public static PulseResponse of(Theory theory) {

        Spectrum spectrum = theory.spectrum();
        int n = spectrum.size();
        int[] pulsed = choose(theory, n <= 16 ? n : n <= 200 ? 8 : 4);
        double horizon = Math.min(6 / -spectrum.real()[0], 200 / spectrum.modulus(0));
        double time = fixedStep(theory.scenario()).orElseGet(() -> Numbers.roundDown(0.1 / spectrum.fastest()));
        Exponential exponential = new Exponential(theory.jacobian(), time);
        Matrix pulses = Matrix.from(n, pulsed.length, (i, k) -> i == pulsed[k] ? 1 : 0);
        Map<Double, Matrix> response = new TreeMap<>(Map.of(0.0, pulses));
        Matrix once = exponential.times(pulses);
        response.put(time, once);
        for (; 1.5 * time < horizon; time *= 2) {
            once = exponential.times(once);
            response.put(2 * time, once);
            response.put(3 * time, exponential.times(once));
            exponential.doubleTime();
        }
        return new PulseResponse(
                pulsed, response.keySet().stream().mapToDouble(t -> t).toArray(), List.copyOf(response.values()));
    }

    /** The populations that the scenario pulses come first, then others spread over species and patches. The absent are left out. */
    private static int[] choose(Theory theory, int count) {
        Scenario scenario = theory.scenario();
        double[] units = scenario.community().equations().units(theory.equilibrium());
        Labels labels = scenario.labels();
        IntStream named = scenario.events().stream()
                .flatMapToInt(event ->
                        event instanceof Event.Pulse pulse ? Arrays.stream(pulse.populations()) : IntStream.empty());
        IntStream spread = IntStream.range(0, count)
                .map(k -> labels.index(
                        k * labels.patchCount() / count, k * (labels.speciesCount() - 1) / Math.max(1, count - 1)));
        return IntStream.concat(IntStream.concat(named, spread), IntStream.range(0, labels.populations()))
                .filter(i -> units[i] > 0)
                .distinct()
                .limit(count)
                .sorted()
                .toArray();
    }

    /** Stores responses to these pulses as [pulse, time, population]. */
    public void store(ResultLayout layout, Dataset.Numeric dataset, List<Matrix> values) {
        int n = values.get(0).rows();
        layout.put(
                dataset,
                i -> values.get((int) (i / n % times.length)).get((int) (i % n), (int) (i / n / times.length)),
                pulsed.length,
                times.length,
                n);
    }
}
