package org.trophsim.validation.internal.bifurcation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The end of a branch at which populations fall to zero. The branch without them usually shows that as a change of its own stability.
 * It does not if it is neutral for another reason, as when an absent species is the exact twin of a resident.
 *
 * @param without the last equilibrium of the branch, with those populations at zero
 */
record Loss(SweptModel model, SteadyState last, double[] without) {
    private boolean isLost(int population) {
        return without[population] != last.biomass()[population];
    }

    /** How fast the lost populations would grow while rare, leaving aside any that are neutral; NaN if that cannot be told. */
    private double invasionRate(double value) {
        return model.solve(value, without, x -> model.distance(x, without) < 0.1)
                .map(state -> IntStream.range(0, state.invasion().groups().size())
                        .filter(g ->
                                Arrays.stream(state.invasion().groups().get(g)).anyMatch(this::isLost))
                        .mapToDouble(g -> state.invasion().rates().get(g).value())
                        .filter(rate -> !(Math.abs(rate) <= state.resolution()))
                        .max()
                        .orElse(0))
                .orElse(Double.NaN);
    }

    /** The transcritical point, if their invasion rate passes through zero within a reach of the end. The side is where they are gone. */
    Optional<Change> locate(int branch, double reach, String side) {
        double lower = last.value() - reach;
        double upper = last.value() + reach;
        double atLower = invasionRate(lower);
        double product = atLower * invasionRate(upper);
        if (!(product < 0) || Double.isInfinite(product)) {
            return Optional.empty();
        }
        while (upper - lower > SweptModel.PRECISION * model.scale(lower)) {
            double middle = (lower + upper) / 2;
            double rate = model.isSpent() ? Double.NaN : invasionRate(middle);
            if (Double.isNaN(rate)) {
                return Optional.empty();
            }
            if (rate * atLower > 0) {
                lower = middle;
            } else {
                upper = middle;
            }
        }
        int[] lost = IntStream.range(0, without.length).filter(this::isLost).toArray();
        String species = Arrays.stream(lost)
                .mapToObj(model.labels()::speciesOf)
                .distinct()
                .collect(Collectors.joining(", "));
        return Optional.of(new Change(
                Change.Kind.TRANSCRITICAL,
                lower,
                upper,
                true,
                branch,
                species,
                Double.NaN,
                "The stable equilibrium loses " + species + Crossing.where(model.labels(), lost) + " " + side
                        + " this."));
    }
}
