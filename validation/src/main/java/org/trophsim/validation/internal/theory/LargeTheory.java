package org.trophsim.validation.internal.theory;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;

/**
 * The part of linear theory that needs no dense matrix over the populations.
 *
 * @param byModes whether it comes from the modes of the landscape, and so has the whole spectrum, or else from a search
 * @param reactivity empty if the search for it did not settle
 */
record LargeTheory(
        Scenario scenario,
        double[] equilibrium,
        boolean byModes,
        Stability stability,
        OptionalDouble reactivity,
        Optional<Variances> variances,
        List<String> leftOut)
        implements LinearTheory {
    @Override
    public void store(ResultLayout layout) {
        layout.put(TheoryDatasets.METHOD, byModes ? TheoryDatasets.BY_MODES : TheoryDatasets.BY_SEARCH);
        reactivity.ifPresent(value -> layout.put(TheoryDatasets.REACTIVITY, value));
    }
}
