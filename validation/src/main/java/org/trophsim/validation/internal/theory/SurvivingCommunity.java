package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.AmongSurvivors;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.attractor.LastingSystem;

/**
 * The community at an equilibrium that the model has reached, as a scenario for linear theory and its checks. The lasting presses are
 * part of its equations, and the absent populations take no part; see {@link AmongSurvivors}.
 */
final class SurvivingCommunity {
    private final Scenario original;
    private final LastingSystem system;
    private final double[] x;
    private final boolean[] absent;
    private final int absentCount;
    private final double decay;
    private final boolean noiseReachesTheAbsent;

    SurvivingCommunity(Scenario original, Attractor.Point point) {
        this.original = original;
        system = point.system();
        x = point.state();
        boolean[] missing = new boolean[x.length];
        IntStream.range(0, x.length).forEach(i -> missing[i] = point.system().isAbsent(point.state(), i));
        absent = missing;
        absentCount = (int) IntStream.range(0, x.length).filter(i -> missing[i]).count();
        // No mode of the survivors is faster than this, so the stand-ins never lead. In relative biomass, the bound is
        // a close one.
        double[] units = system.equations().units(x);
        SparseMatrix jacobian =
                new AmongSurvivors(system.equations(), system.inflow(), missing, 0).sparseJacobian(0, x);
        double bound = Math.min(
                jacobian.norm(),
                jacobian.map((i, j, slope) -> slope == 0 ? 0 : slope * units[j] / units[i])
                        .norm());
        decay = bound > 0 ? bound : 1;
        noiseReachesTheAbsent = original.noise().named().stream()
                .flatMap(noise -> noise.sources().stream().map(source -> noise.gain(source, 0, point.state())))
                .anyMatch(gain -> IntStream.range(0, missing.length).anyMatch(i -> missing[i] && gain[i] != 0));
    }

    boolean isEmpty() {
        return absentCount == x.length;
    }

    Scenario scenario() {
        Metacommunity community = original.community();
        boolean undisturbed = absentCount == 0
                && system.equations().equals(community.equations())
                && Arrays.stream(system.inflow()).allMatch(inflow -> inflow == 0);
        Equations equations = undisturbed
                ? community.equations()
                : new AmongSurvivors(system.equations(), system.inflow(), absent, decay);
        UnaryOperator<double[]> flux = state -> {
            double[] own = community.localFlux().apply(state);
            double[] pressed = system.rates(0, state);
            double[] plain = new double[state.length];
            community.equations().drift(0, state, plain);
            return IntStream.range(0, own.length)
                    .mapToDouble(i -> own[i] + Math.abs(pressed[i] - plain[i]))
                    .toArray();
        };
        Diffusion noise = noiseReachesTheAbsent
                ? new Diffusion(x.length, List.of())
                : original.lastingPresses()
                        .noise()
                        .get()
                        .withSources(original.noise().sources().stream()
                                .map(this::sparingTheAbsent)
                                .toList());
        return original.restingIn(
                new Metacommunity(
                        community.labels(),
                        equations,
                        community.parameters(),
                        x::clone,
                        true,
                        flux,
                        community.ownNoise(),
                        community.usualStart()),
                noise);
    }

    private NoiseSource sparingTheAbsent(NoiseSource source) {
        double[] sigma = IntStream.range(0, source.components().length)
                .mapToDouble(k -> absent[source.components()[k]] ? 0 : source.sigma()[k])
                .toArray();
        return new NoiseSource(source.scaling(), source.components(), sigma, source.correlation(), source.timescale());
    }

    List<String> leftOut() {
        return noiseReachesTheAbsent
                ? List.of(
                        "The covariance is left out, since a named source of noise acts on a population that is absent. `run` shows its effect.")
                : List.of();
    }

    /** The stability without the stand-ins' eigenvalues. A search leaves those out by itself. */
    Stability withoutStandIns(Stability stability) {
        Spectrum all = stability.eigenvalues();
        if (all.size() < x.length) {
            return stability;
        }
        int[] kept = IntStream.range(0, all.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.hypot(all.real()[i] + decay, all.imaginary()[i])))
                .skip(absentCount)
                .mapToInt(i -> i)
                .toArray();
        return new Stability(
                Spectrum.sorted(
                        Arrays.stream(kept).mapToDouble(i -> all.real()[i]).toArray(),
                        Arrays.stream(kept).mapToDouble(i -> all.imaginary()[i]).toArray()),
                stability.resolution(),
                stability.settled());
    }

    /** Replaces what the stand-ins left in a file. The Jacobian is the model's own, and a press on the absent has no linear effect. */
    void amend(LinearTheory theory, ResultLayout layout) {
        withoutStandIns(theory.stability()).store(layout);
        if (theory instanceof Theory dense) {
            layout.put(TheoryDatasets.JACOBIAN, system.equations().denseJacobian(0, x));
            Matrix effects = dense.netEffects();
            if (effects != null) {
                layout.put(
                        TheoryDatasets.NET_EFFECTS,
                        Matrix.from(
                                x.length,
                                x.length,
                                (i, j) -> absent[j] ? Double.NaN : absent[i] ? 0 : effects.get(i, j)));
            }
        }
    }
}
