package org.trophsim.validation.internal.check;

import java.util.List;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.store.Dataset;

/** The list of checks. */
public final class Checks {
    /** Every check, in the order in which they are reported and dealt out to shards. Stored shards fix that order, so add at the end. */
    public static final List<Check> ALL =
            List.of(new CovarianceCheck(), new PressCheck(), new PulseCheck(), new SpectrumCheck());

    /** The checks of an attractor. They disturb it as the pulses do, and share their shard. */
    public static final List<AttractorCheck> OF_ATTRACTORS =
            List.of(new InvasionCheck(), new MultiplierCheck(), new ExponentCheck());

    private Checks() {}

    /** The usual checks, and the optional ones that are named. */
    public static List<Check> with(List<String> named) {
        return ALL.stream()
                .filter(check -> !check.optional() || named.contains(check.name()))
                .toList();
    }

    public static List<String> names() {
        return Stream.concat(
                        ALL.stream().map(Check::name), OF_ATTRACTORS.stream().map(AttractorCheck::name))
                .toList();
    }

    /** The arrays that the checks may add to a file. */
    public static Stream<Dataset.Numeric> datasets() {
        return ALL.stream()
                .flatMap(check -> check.datasets().stream())
                .filter(Dataset.Numeric.class::isInstance)
                .map(Dataset.Numeric.class::cast);
    }
}
