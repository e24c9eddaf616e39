package org.trophsim.validation.internal.theory;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;

/** What linear theory says at a feasible equilibrium: all of it in a {@link Theory}, and a part in a {@link LargeTheory}. */
public sealed interface LinearTheory permits Theory, LargeTheory {
    Scenario scenario();

    double[] equilibrium();

    Stability stability();

    /** Empty without noise or without stability, and where they cannot be computed. */
    Optional<Variances> variances();

    /** Sentences on what is left out, and why. */
    List<String> leftOut();

    /** Adds to a file the datasets that depend on how the theory was computed. */
    void store(ResultLayout layout);

    /** For each population, dispersal's share of all the terms of its equation. */
    default double[] m1() {
        double[] equilibrium = equilibrium();
        Dispersal dispersal = scenario().community().equations().dispersalAt(0, equilibrium);
        double[] moving = IntStream.range(0, equilibrium.length)
                .mapToDouble(i -> dispersal.outflow(i) * Math.abs(equilibrium[i]))
                .toArray();
        dispersal.rates().forEach((i, j, rate) -> moving[i] += rate * Math.abs(equilibrium[j]));
        double[] local = scenario().community().localFlux().apply(equilibrium);
        return IntStream.range(0, moving.length)
                .mapToDouble(i -> moving[i] / (moving[i] + local[i]))
                .toArray();
    }
}
