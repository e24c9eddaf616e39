package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** The list of integration methods. */
public final class Methods {
    private static final String AUTO = "auto";

    /** Every method. Of two that serve equally well, {@code auto} takes the earlier. */
    public static final List<IntegrationMethod> ALL = List.of(
            new Rk45Method(),
            new RosenbrockMethod(),
            new BdfMethod(),
            new SplittingMethod(),
            new EulerMaruyamaMethod(),
            TrapezoidMethod.FROZEN,
            TrapezoidMethod.LOCAL,
            new GillespieMethod());

    private Methods() {}

    /** The method that a scenario names; empty for auto. */
    public static Optional<IntegrationMethod> read(Setting integrator) {
        String key = integrator.or(AUTO).choice(withAuto(ALL.stream()).toArray(String[]::new));
        return ALL.stream().filter(method -> method.key().equals(key)).findFirst();
    }

    /** Refuses a named method that cannot integrate the noise. */
    public static void requireTakes(IntegrationMethod named, Diffusion noise, Setting integrator) {
        if (named instanceof GillespieMethod && !GillespieMethod.takes(noise)) {
            throw noise.individual().isEmpty()
                    ? integrator.error(
                            "is gillespie, which follows individuals, and the scenario has no individual noise",
                            "Add `noise: [{type: individual}]`, with the model written as processes.")
                    : integrator.error(
                            "is gillespie, which keeps counts whole, and so takes no other noise but a named source with a timescale",
                            "Give that source a `name` and a `timescale`, and use it in the rates. Or use splitting, for the diffusion approximation.");
        }
        if (!named.noiseTaken().containsAll(noise.kinds())) {
            throw integrator.error(
                    "is " + named.key() + ", which cannot take "
                            + (named.noiseTaken().isEmpty() ? "noise" : "this kind of noise"),
                    "Use one of " + Words.list(withAuto(taking(noise)).toList()) + ", or remove the noise.");
        }
    }

    static Stream<IntegrationMethod> taking(Diffusion noise) {
        return ALL.stream()
                .filter(method -> method instanceof GillespieMethod
                        ? GillespieMethod.takes(noise)
                        : method.noiseTaken().containsAll(noise.kinds()));
    }

    private static Stream<String> withAuto(Stream<IntegrationMethod> methods) {
        return Stream.concat(Stream.of(AUTO), methods.map(IntegrationMethod::key));
    }
}
