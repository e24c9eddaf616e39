package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Finds what the slopes of typed equations at an equilibrium cannot show, however weak the noise is. */
public record BlindSpots(Scenario scenario, double[] equilibrium) {
    /** A kink is looked for within twice this share of each variable, which is as far as the checks' small disturbances go. */
    private static final double SPACING = 5e-4;

    /** A change below this share of the terms of a rate is rounding error. */
    private static final double ROUNDING = 1e-12;

    /** A population whose rate has a kink or a jump at the equilibrium or very near it. */
    public OptionalInt nearKink() {
        Equations equations = scenario.community().equations();
        if (!equations.typed()) {
            return OptionalInt.empty();
        }
        int size = equilibrium.length;
        double[] units = equations.units(equilibrium);
        double[] roughness = new double[size];
        double[][] rates = new double[5][size];
        double[] moved = equilibrium.clone();
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < rates.length; k++) {
                moved[j] = equilibrium[j] + (k - 2) * SPACING * units[j];
                equations.drift(0, moved, rates[k]);
            }
            moved[j] = equilibrium[j];
            // Third differences all but vanish for a smooth rate, even a strongly curved one. A kink shows in one of
            // them.
            for (int i = 0; i < size; i++) {
                for (int k = 0; k < 2; k++) {
                    double third = rates[k + 3][i] - 3 * rates[k + 2][i] + 3 * rates[k + 1][i] - rates[k][i];
                    roughness[i] = Math.max(roughness[i], Math.abs(third));
                }
            }
        }
        Matrix jacobian = equations.denseJacobian(0, equilibrium);
        double[] flux = scenario.community().localFlux().apply(equilibrium);
        return IntStream.range(0, size)
                .filter(i -> roughness[i]
                        > 1e-8 * flux[i]
                                + 0.01
                                        * IntStream.range(0, size)
                                                .mapToDouble(j -> Math.abs(jacobian.get(i, j)) * SPACING * units[j])
                                                .sum())
                .findFirst();
    }

    /** A population whose rate is not linear on both sides of the equilibrium, however close to it. */
    OptionalInt kinked() {
        Equations equations = scenario.community().equations();
        double[] units = equations.units(equilibrium);
        int size = units.length;
        // The shares differ, so that the nudge also crosses a kink where two variables are equal.
        double[] nudge = IntStream.range(0, size)
                .mapToDouble(j -> 1e-7 * units[j] * (1 + Math.sin(1 + j) / 2))
                .toArray();
        double[] above = new double[size];
        double[] below = new double[size];
        equations.drift(
                0,
                IntStream.range(0, size)
                        .mapToDouble(j -> equilibrium[j] + nudge[j])
                        .toArray(),
                above);
        equations.drift(
                0,
                IntStream.range(0, size)
                        .mapToDouble(j -> equilibrium[j] - nudge[j])
                        .toArray(),
                below);
        double[] flux = scenario.community().localFlux().apply(equilibrium);
        double[] linear = new double[size];
        equations.sparseJacobian(0, equilibrium).forEach((i, j, slope) -> linear[i] += Math.abs(slope) * nudge[j]);
        return IntStream.range(0, size)
                .filter(i -> Math.abs(above[i] + below[i]) > 1e-12 * flux[i] + 1e-3 * linear[i])
                .findFirst();
    }

    /** A population whose rate has a kink or a jump where a coloured named source passes through zero. */
    OptionalInt kinkedInNoise() {
        return scenario.noise().named().stream()
                .flatMapToInt(noise -> noise.sources().stream()
                        .filter(NoiseSource::coloured)
                        .flatMapToInt(source -> {
                            double[] up = noise.effect(source, 1e-4, 0, equilibrium);
                            double[] down = noise.effect(source, -1e-4, 0, equilibrium);
                            double[] whole = noise.effect(source, 1, 0, equilibrium);
                            // A source that multiplies a whole rate changes only its rounding error there.
                            double[] flux = scenario.community().localFlux().apply(equilibrium);
                            return IntStream.range(0, up.length)
                                    .filter(i -> Math.abs(up[i] + down[i]) > 1e-6 * Math.abs(whole[i]) + 1e-12 * flux[i]
                                            && Math.abs(up[i] + down[i]) > 0.01 * Math.abs(up[i] - down[i]));
                        }))
                .findFirst();
    }

    /** A sentence for each coloured named source that changes some rate, although its slope there is zero. */
    List<String> unseenNoise() {
        List<String> names = scenario.setting("noise").items().stream()
                .map(source -> source.at("name"))
                .filter(Setting::given)
                .map(Setting::text)
                .toList();
        List<String> sentences = new ArrayList<>();
        scenario.noise()
                .named()
                .ifPresent(
                        noise -> noise.sources().stream()
                                .filter(NoiseSource::coloured)
                                .forEach(
                                        source -> withoutSlope(noise, source)
                                                .ifPresent(
                                                        i -> sentences.add(
                                                                "Linear theory sees no effect of the noise "
                                                                        + Words.printable(
                                                                                names.get(noise.rowOf(source)))
                                                                        + " in the equation for "
                                                                        + scenario.labels()
                                                                                .describe(i)
                                                                        + ", since its slope there is zero. The predicted covariance leaves that effect out; `run` shows it."))));
        return sentences;
    }

    private OptionalInt withoutSlope(NamedNoise noise, NoiseSource source) {
        double[] gain = noise.gain(source, 0, equilibrium);
        double[] without = noise.effectAmongOthers(source, 0, 0, equilibrium);
        double[] flux = scenario.community().localFlux().apply(equilibrium);
        double deviation = IntStream.range(0, source.components().length)
                .mapToDouble(source::standardDeviation)
                .max()
                .orElse(0);
        return DoubleStream.of(1, -1, 3, -3)
                .mapToObj(deviations -> noise.effectAmongOthers(source, deviations, 0, equilibrium))
                .flatMapToInt(with -> IntStream.range(0, gain.length)
                        .filter(i -> Math.abs(with[i] - without[i])
                                > 1e9 * Math.abs(gain[i]) * deviation + ROUNDING * (flux[i] + Math.abs(without[i]))))
                .findFirst();
    }

    /** Says why the predicted covariance may fail even under weak noise, if the form of the equations gives a reason. */
    public Optional<String> likelyCause() {
        OptionalInt kink = nearKink();
        if (kink.isPresent()) {
            return Optional.of(blame(kink.getAsInt()) + ".");
        }
        OptionalInt inNoise = kinkedInNoise();
        return inNoise.isPresent()
                ? Optional.of(blame(inNoise.getAsInt()) + ", where a named source of noise passes through zero.")
                : unseenNoise().stream().findFirst();
    }

    private String blame(int population) {
        return "The likely cause is a kink or a jump in the equation for "
                + scenario.labels().describe(population);
    }
}
