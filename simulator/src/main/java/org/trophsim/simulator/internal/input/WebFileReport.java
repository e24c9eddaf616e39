package org.trophsim.simulator.internal.input;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.web.FoodWeb;

/** Tells the user what web a file gave, whatever its layout, so that a misreading is seen before the results are used. */
final class WebFileReport {
    private WebFileReport() {}

    static void tell(NamedLinks stated, FoodWeb web, DataFiles files) {
        List<FoodWeb.Link> links = web.links();
        Set<Integer> linked = links.stream()
                .flatMap(link -> Stream.of(link.predator(), link.prey()))
                .collect(Collectors.toSet());
        // The producers are named because a web that was read upside down has its top predators among them.
        List<String> producers = names(web, Arrays.stream(web.producers()).filter(linked::contains));
        long selfLinks =
                links.stream().filter(link -> link.predator() == link.prey()).count();
        files.note("Read " + web.size() + " species and " + Words.count(links.size(), "link") + " ("
                + Words.count(selfLinks, "self-link") + ") from " + stated.file() + ", with "
                + Words.count(producers.size(), "producer")
                + (producers.isEmpty() ? "" : ": " + Words.list(producers)) + ".");
        noteRepeatedLinks(stated.links().size(), links.size(), files);
        noteUnlinkedSpecies(names(web, IntStream.range(0, web.size()).filter(i -> !linked.contains(i))), files);
        warnOfSimilarNames(web.species(), files);
    }

    private static List<String> names(FoodWeb web, IntStream species) {
        return species.mapToObj(web.species()::get).toList();
    }

    private static void noteRepeatedLinks(int stated, int distinct, DataFiles files) {
        if (stated > distinct) {
            files.note("Merged " + Words.count(stated - distinct, "repeated link") + " among " + stated + " rows.");
        }
    }

    private static void noteUnlinkedSpecies(List<String> unlinked, DataFiles files) {
        if (!unlinked.isEmpty()) {
            files.note(Words.count(unlinked.size(), "species has", "species have")
                    + " no link, and will grow alone like a producer: " + Words.list(unlinked) + ".");
        }
    }

    /** Such names are often one species typed in two ways, but they may be codes for two, so they are not merged. */
    private static void warnOfSimilarNames(List<String> species, DataFiles files) {
        List<List<String>> alike = species.stream()
                .collect(Collectors.groupingBy(Sheet::key, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(group -> group.size() > 1)
                .toList();
        if (!alike.isEmpty()) {
            files.warn("These names differ only in case or punctuation, and were kept as different species: "
                    + Words.list(alike) + ".");
        }
    }
}
