package org.trophsim.simulator.internal.input;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.web.FoodWeb;

/**
 * A food web as a file states it, whatever the file's layout.
 *
 * @param species each name once, in the order of the file, including those that have no link
 * @param links as often as the file repeats them
 */
record NamedLinks(String file, List<String> species, List<Link> links) {
    /** A feeding link, by the names of its species. */
    record Link(String predator, String prey) {}

    /** If the scenario lists species, that list sets their order and gives their masses. */
    FoodWeb toFoodWeb(SpeciesList listed) {
        List<String> names = listed.including(species, file);
        Map<String, Integer> index =
                IntStream.range(0, names.size()).boxed().collect(Collectors.toMap(names::get, i -> i));
        List<FoodWeb.Link> numbered = links.stream()
                .map(link -> new FoodWeb.Link(
                        Objects.requireNonNull(index.get(link.predator())),
                        Objects.requireNonNull(index.get(link.prey()))))
                .toList();
        double[] noNicheValues = {};
        return FoodWeb.of(names, numbered, noNicheValues, listed.mass());
    }
}
