package org.trophsim.simulator.internal.scenario;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Some species in some patches, in the order written. */
public record Selection(Labels labels, int[] species, int[] patches) {
    static Selection read(Setting parent, Labels labels) {
        return new Selection(
                labels,
                indices(parent.at("species"), labels.species()),
                indices(parent.at("patches"), labels.patches()));
    }

    /** The positions of things given by name or by number from 1; all of them if none is given. A name wins over a number. */
    public static int[] indices(Setting setting, List<String> names) {
        if (!setting.given()) {
            return IntStream.range(0, names.size()).toArray();
        }
        Set<Integer> chosen = new LinkedHashSet<>();
        for (Setting item : setting.items()) {
            int index = names.indexOf(item.text());
            if (index < 0 && Numbers.parse(item.text()).isEmpty()) {
                throw item.error(
                        "is " + Words.quote(item.text()) + ", which is not a known name",
                        Words.suggest(item.text(), names));
            }
            if (!chosen.add(index >= 0 ? index : item.whole(1, names.size()) - 1)) {
                throw item.error("repeats " + Words.quote(item.text()), "List each one once.");
            }
        }
        if (chosen.isEmpty()) {
            throw setting.error("is an empty list", "Name at least one, or leave the key out to mean all.");
        }
        return chosen.stream().mapToInt(i -> i).toArray();
    }

    /** Patch by patch. */
    public int[] populations() {
        return Arrays.stream(patches)
                .flatMap(patch -> Arrays.stream(species).map(kind -> labels.index(patch, kind)))
                .toArray();
    }

    /** A value for each population, from one number or a list with one for each selected species. */
    double[] values(Setting setting, ToDoubleFunction<Setting> reader) {
        double[] perSpecies = setting.each(species.length, "selected species", reader);
        return IntStream.range(0, species.length * patches.length)
                .mapToDouble(k -> perSpecies[k % species.length])
                .toArray();
    }
}
