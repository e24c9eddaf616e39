package org.trophsim.simulator.internal.input;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads the names of species or patches. */
public final class Names {
    private Names() {}

    /** A list of distinct names, or numbered ones if none is given. */
    public static List<String> read(Setting setting, int count, String noun) {
        if (!setting.given()) {
            return Landscape.numbered(noun, count);
        }
        Set<String> names = new LinkedHashSet<>();
        for (Setting item : setting.items()) {
            if (item.text().chars().anyMatch(Character::isISOControl)) {
                throw item.error("holds a control character", "Keep a name to one line of text.");
            }
            if (!names.add(item.text())) {
                throw item.error(
                        "repeats the name " + Words.quote(item.text()), "Give each " + noun + " its own name.");
            }
        }
        if (names.size() != count) {
            throw setting.error(
                    "has " + Words.count(names.size(), "name") + " where " + count + " are needed",
                    "Give one name for each " + noun + ".");
        }
        return List.copyOf(names);
    }
}
