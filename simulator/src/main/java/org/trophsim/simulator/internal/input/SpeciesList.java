package org.trophsim.simulator.internal.input;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.table.Columns;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * {@code model.species}: names written out, or a table that may also have body masses.
 *
 * @param names empty if none are given
 */
public record SpeciesList(Setting setting, List<String> names, double @Nullable [] mass) {
    private static final String[] NAME = {
        "node", "(species|taxon|node|scientific)?name", "species", "taxon", "label", "genus", "id"
    };
    private static final String[] MASS = {"(body)?mass", "m", "(mean|adult)?(body)?(mass|weight)(mean)?(g|kg|mg|ug)?"};

    public static SpeciesList read(Setting setting, DataFiles files) {
        if (!setting.isMap()) {
            return new SpeciesList(setting, Names.read(setting, setting.items().size(), "species"), null);
        }
        Sheet sheet = files.sheet(setting.allow("file", "name", "mass"));
        String[] name = setting.at("name").given()
                ? new String[] {Columns.exactly(setting.at("name").text())}
                : NAME;
        Columns table = sheet.under(row -> Columns.find(row, name) >= 0)
                .orElseThrow(() -> sheet.error(
                        sheet.rows().get(0),
                        "no column of species names was found",
                        "Head it `species`, or give its heading with `name:`."));
        int column = setting.at("mass").given()
                ? table.column(Columns.exactly(setting.at("mass").text()))
                : table.column(MASS);
        if (column < 0 && setting.at("mass").given()) {
            throw setting.at("mass")
                    .error(
                            "is not a column of " + sheet.name(),
                            Words.suggest(
                                    setting.at("mass").text(),
                                    List.of(table.header().cells())));
        }
        List<String> names = table.names(table.column(name));
        if (names.size() > Limits.SPECIES) {
            throw setting.error(
                    "has more than the limit of " + Limits.SPECIES + " species", "Check that it is the right file.");
        }
        files.note("Read " + names.size() + " species from " + sheet.name()
                + (column < 0
                        ? ", with no column of body mass"
                        : ", with body mass from the column "
                                + Words.quote(table.header().cell(column)))
                + ".");
        for (Sheet.Row row : column < 0 ? List.<Sheet.Row>of() : table.body()) {
            if (Sheet.absent(row.cell(column))) {
                throw sheet.error(
                        row, "the body mass is missing", "Fill it in, or rename the column to go without masses.");
            }
            if (!(sheet.number(row, column) > 1e-50)) {
                throw sheet.error(
                        row,
                        "the body mass is " + Words.quote(row.cell(column)),
                        "Give masses above zero, not their logarithms.");
            }
        }
        return new SpeciesList(setting, names, column < 0 ? null : table.numbers(column));
    }

    /** These names for things that have none of their own, or numbered ones if there are none. */
    public List<String> naming(int count) {
        if (!setting.given()) {
            return Landscape.numbered("species", count);
        }
        if (names.size() != count) {
            throw setting.error(
                    "has " + Words.count(names.size(), "name") + " where " + count + " are needed",
                    "Give one name for each species.");
        }
        return names;
    }

    /** The species of the model: those listed, which must include all that are used, or else those used. */
    public List<String> including(Collection<String> used, String user) {
        if (used.size() > Limits.SPECIES) {
            throw setting.error(
                    "would have " + used.size() + " entries, past the limit of " + Limits.SPECIES + " species",
                    "Check " + user + ".");
        }
        if (!setting.given()) {
            return List.copyOf(used);
        }
        Set<String> known = Set.copyOf(names);
        List<String> unknown =
                used.stream().filter(name -> !known.contains(name)).toList();
        if (!unknown.isEmpty()) {
            throw setting.error(
                    "lacks " + Words.list(unknown) + ", named in " + user, Words.suggest(unknown.get(0), names));
        }
        return names;
    }
}
