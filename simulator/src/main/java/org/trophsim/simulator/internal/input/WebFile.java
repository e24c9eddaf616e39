package org.trophsim.simulator.internal.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.table.Columns;
import org.trophsim.simulator.internal.table.LabelledMatrix;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.table.SquareMatrix;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.web.FoodWeb;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads a food web from an edge list or a predation matrix. It never guesses who eats whom. */
final class WebFile {
    private static final String PREDATOR = "(predator|consumer|pred|con|eater)s?";
    private static final String PREY = "(prey|resource|res|food|eaten)s?";
    private static final String NAMED = "(name|species|taxon|taxonomy|sp)";
    private static final String NOT_A_SPECIES =
            "(body)?mass.*|weight|biomass|abundance|density|trophic(level|position)|tl|growth.*|notes?|comments?|year|extra.*";

    private final Setting web;
    private final Sheet sheet;
    private final SpeciesList listed;
    private final DataFiles files;
    private final Set<String> seen = new LinkedHashSet<>();
    private final List<List<String>> links = new ArrayList<>();

    private WebFile(Setting web, SpeciesList listed, DataFiles files) {
        this.web = web;
        this.listed = listed;
        this.files = files;
        sheet = files.sheet(web.allow("file", "rows", "match", "predator", "prey"));
    }

    static FoodWeb read(Setting web, SpeciesList listed, DataFiles files) {
        return new WebFile(web, listed, files).read();
    }

    private String[] headings(String key, String role) {
        return web.at(key).given()
                ? new String[] {Columns.exactly(web.at(key).text())}
                : new String[] {role, role + NAMED + "|" + NAMED + role, role + "(id|code|no|number)"};
    }

    private FoodWeb read() {
        String[] predator = headings("predator", PREDATOR);
        String[] prey = headings("prey", PREY);
        boolean isMatrix = web.at("rows").given();
        Optional<Columns> edges = sheet.under(row -> !isMatrix
                && Columns.find(row, predator) >= 0
                && Columns.find(row, prey) >= 0
                && Columns.find(row, predator) != Columns.find(row, prey)
                && !labelsAMatrix(row));
        if (edges.isPresent()) {
            edgeList(edges.get(), edges.get().column(predator), edges.get().column(prey));
        } else if (web.at("predator").given() || web.at("prey").given()) {
            throw web.error(
                    "names columns that " + sheet.name() + " does not have",
                    "Its first row is: "
                            + Words.list(List.of(sheet.rows().get(0).cells())) + ".");
        } else {
            matrix();
        }
        List<String> names = listed.including(seen, sheet.name());
        Map<String, Integer> index =
                IntStream.range(0, names.size()).boxed().collect(Collectors.toMap(names::get, i -> i));
        FoodWeb result = FoodWeb.of(
                names,
                links.stream()
                        .map(link -> new FoodWeb.Link(
                                index.getOrDefault(link.get(0), -1), index.getOrDefault(link.get(1), -1)))
                        .toList(),
                new double[0],
                listed.mass());
        report(result);
        return result;
    }

    /** A matrix may have species called predator and prey; then its headings are also its row labels. */
    private boolean labelsAMatrix(Sheet.Row header) {
        List<Sheet.Row> below =
                sheet.rows().stream().filter(row -> row.line() > header.line()).toList();
        return !below.isEmpty()
                && below.stream()
                        .allMatch(row -> List.of(header.cells()).contains(row.cell(0)) && Sheet.numeric(row.cell(1)));
    }

    private void edgeList(Columns table, int predator, int prey) {
        int weight = table.column("weight|link|strength|value|interaction|eats|present");
        List<Long> incomplete = new ArrayList<>();
        int zeros = 0;
        for (Sheet.Row row : table.body()) {
            if (Sheet.absent(row.cell(predator)) || Sheet.absent(row.cell(prey))) {
                incomplete.add(row.line());
                continue;
            }
            seen.addAll(List.of(row.cell(prey), row.cell(predator)));
            if (Sheet.numeric(row.cell(weight)) && sheet.number(row, weight) == 0) {
                zeros++;
            } else {
                links.add(List.of(row.cell(predator), row.cell(prey)));
            }
        }
        if (seen.isEmpty()) {
            throw sheet.error(
                    table.header(),
                    "no row under this header names both a predator and its prey",
                    "Check the delimiter and the columns.");
        }
        files.note("In " + sheet.name() + ", " + Words.quote(table.header().cell(predator)) + " eats "
                + Words.quote(table.header().cell(prey)) + ".");
        if (!incomplete.isEmpty()) {
            files.warn("Dropped " + Words.count(incomplete.size(), "row") + " of " + sheet.name()
                    + " with no predator or no prey: line " + Words.list(incomplete) + ".");
        }
        if (weight >= 0) {
            files.note("The column " + Words.quote(table.header().cell(weight)) + " only says whether there is a link; "
                    + Words.count(zeros, "row") + " had zero there.");
        }
        List<String> merged = sheet.merged(seen);
        if (!merged.isEmpty()) {
            files.note("Merged the spellings of " + Words.count(merged.size(), "name") + " that differ only in spaces: "
                    + Words.list(merged) + ".");
        }
    }

    private InputException ask() {
        return web.error(
                "does not say who eats whom in " + sheet.name() + ", whose first row is "
                        + Words.list(List.of(sheet.rows().get(0).cells())),
                "For an edge list, head the columns predator and prey, or give their headings with `predator:` and `prey:`. For a matrix, add `rows: prey` or `rows: predators`.");
    }

    private boolean rowsArePrey(String corner) {
        String heading = Sheet.key(corner.split("\\\\", -1)[0]);
        boolean prey = heading.matches(PREY + NAMED + "?");
        boolean stated = prey || heading.matches(PREDATOR + NAMED + "?");
        if (!web.at("rows").given()) {
            if (!stated) {
                throw ask();
            }
            return prey;
        }
        boolean given = web.at("rows")
                .choice("prey", "predators", "resources", "consumers")
                .matches("prey|resources");
        if (stated && given != prey) {
            throw web.at("rows")
                    .error(
                            "contradicts " + sheet.name() + ", whose rows are headed " + Words.quote(corner),
                            "Correct one of the two.");
        }
        return given;
    }

    private void matrix() {
        if (!web.at("rows").given()
                && sheet.rows().stream()
                        .limit(30)
                        .noneMatch(row -> Sheet.key(row.cell(0) + row.cell(1))
                                .matches(".*(prey|resource|predator|consumer).*"))) {
            throw ask();
        }
        LabelledMatrix table = withoutTraits(LabelledMatrix.of(sheet, true));
        boolean rowsArePrey = rowsArePrey(table.corner());
        Matrix values = table.values();
        List<String> rows = table.rowLabels();
        List<String> columns = new ArrayList<>(table.columnLabels());
        if (matchByName(table)) {
            int[] matched = table.matchingColumns();
            IntStream.range(0, matched.length)
                    .filter(i -> matched[i] >= 0)
                    .forEach(i -> columns.set(matched[i], table.rowLabels().get(i)));
            List<String> onlyColumns = columns.stream()
                    .filter(label -> !table.rowLabels().contains(label))
                    .toList();
            List<String> onlyRows =
                    rows.stream().filter(label -> !columns.contains(label)).toList();
            if (onlyColumns.size() + onlyRows.size() > 0) {
                files.note("Matched rows and columns by name. Only in the rows: "
                        + (onlyRows.isEmpty() ? "none" : Words.list(onlyRows)) + ". Only in the columns: "
                        + (onlyColumns.isEmpty() ? "none" : Words.list(onlyColumns)) + ".");
            }
        } else {
            SquareMatrix square = SquareMatrix.of(
                    table, true, warning -> files.warn(warning + " If they are different species, add `match: name`."));
            rows = square.labels().isEmpty() ? listed.naming(square.size()) : square.labels();
            values = square.values();
            columns.clear();
            columns.addAll(rows);
        }
        Limits.requireMemory(
                400.0 * Arrays.stream(values.data()).filter(entry -> entry > 0).count(),
                "The links in " + sheet.name());
        seen.addAll(rows);
        seen.addAll(columns);
        for (int i = 0; i < values.rows(); i++) {
            for (int j = 0; j < values.columns(); j++) {
                if (values.get(i, j) < 0) {
                    throw new InputException(
                            sheet.name() + " has a negative entry for " + Words.quote(rows.get(i)) + " and "
                                    + Words.quote(columns.get(j)) + ".",
                            "A predation matrix has zeros and positive numbers. For signed effects, use lotka-volterra.");
                }
                if (values.get(i, j) > 0) {
                    links.add(
                            rowsArePrey ? List.of(columns.get(j), rows.get(i)) : List.of(rows.get(i), columns.get(j)));
                }
            }
        }
        files.note("In " + sheet.name() + ", rows are " + (rowsArePrey ? "prey" : "predators")
                + (Arrays.stream(values.data()).anyMatch(v -> v != 0 && v != 1)
                        ? ", and any entry above zero is a link"
                        : "")
                + (table.ignored().isEmpty() ? "" : "; ignored: " + Words.list(table.ignored())) + ".");
    }

    /** Drops columns that hold a trait or a note, since in a matrix that need not be square they would pass for species. */
    private static LabelledMatrix withoutTraits(LabelledMatrix table) {
        List<String> headings = table.columnLabels();
        Set<Integer> species = Arrays.stream(table.matchingColumns()).boxed().collect(Collectors.toSet());
        IntPredicate binary = j -> Arrays.stream(table.values().column(j)).allMatch(v -> v == 0 || v == 1);
        boolean binaryWeb =
                species.stream().anyMatch(j -> j >= 0) && species.stream().allMatch(j -> j < 0 || binary.test(j));
        int[] kept = IntStream.range(0, headings.size())
                .filter(j -> species.contains(j)
                        || !(Sheet.key(headings.get(j)).matches(NOT_A_SPECIES)
                                || (binaryWeb
                                        && headings.size() > table.values().rows()
                                        && !binary.test(j))))
                .toArray();
        if (kept.length == headings.size() || kept.length == 0) {
            return table;
        }
        List<String> left = Arrays.stream(kept).mapToObj(headings::get).toList();
        return new LabelledMatrix(
                table.file(),
                table.rowLabels(),
                left,
                Matrix.from(
                        table.values().rows(),
                        kept.length,
                        (i, j) -> table.values().get(i, kept[j])),
                table.corner(),
                Stream.concat(table.ignored().stream(), headings.stream().filter(heading -> !left.contains(heading)))
                        .toList());
    }

    private boolean matchByName(LabelledMatrix table) {
        boolean square = table.values().rows() == table.values().columns();
        boolean labelled = !table.rowLabels().isEmpty() && !table.columnLabels().isEmpty();
        if (web.at("match").given()) {
            return web.at("match").choice("name", "position").equals("name") && labelled;
        }
        if (!labelled
                || (square
                        && (LabelledMatrix.automatic(table.rowLabels())
                                || LabelledMatrix.automatic(table.columnLabels())))) {
            return false;
        }
        int[] matched = table.matchingColumns();
        if (!square || IntStream.range(0, matched.length).anyMatch(i -> matched[i] >= 0 && matched[i] != i)) {
            return true;
        }
        int[] unmatched =
                IntStream.range(0, matched.length).filter(i -> matched[i] < 0).toArray();
        if (2
                        * Arrays.stream(unmatched)
                                .filter(i -> respelt(
                                        table.rowLabels().get(i),
                                        table.columnLabels().get(i)))
                                .count()
                < unmatched.length) {
            throw web.error(
                    "is a square matrix whose row and column labels differ, such as "
                            + Words.quote(table.rowLabels().get(unmatched[0])) + " and "
                            + Words.quote(table.columnLabels().get(unmatched[0])),
                    "Add `match: position` if column k is the species of row k, or `match: name` if they are different species.");
        }
        return false;
    }

    /** Whether two labels begin alike and do not merely differ in a number, as "sp 1" and "sp 2" do. */
    private static boolean respelt(String a, String b) {
        String first = Sheet.key(a);
        String second = Sheet.key(b);
        return first.regionMatches(0, second, 0, Math.max(1, Math.min(5, Math.min(first.length(), second.length()))))
                && !first.replaceAll("\\d", "").equals(second.replaceAll("\\d", ""));
    }

    private void report(FoodWeb result) {
        List<FoodWeb.Link> kept = result.links();
        Set<Integer> linked = kept.stream()
                .flatMap(link -> Stream.of(link.predator(), link.prey()))
                .collect(Collectors.toSet());
        List<String> producers = Arrays.stream(result.producers())
                .filter(linked::contains)
                .mapToObj(result.species()::get)
                .toList();
        List<String> alone = IntStream.range(0, result.size())
                .filter(i -> !linked.contains(i))
                .mapToObj(result.species()::get)
                .toList();
        files.note("Read " + result.size() + " species and " + Words.count(kept.size(), "link") + " ("
                + Words.count(
                        kept.stream()
                                .filter(link -> link.predator() == link.prey())
                                .count(),
                        "self-link") + ") from " + sheet.name() + ", with " + Words.count(producers.size(), "producer")
                + (producers.isEmpty() ? "" : ": " + Words.list(producers)) + ".");
        if (links.size() > kept.size()) {
            files.note("Merged " + Words.count(links.size() - kept.size(), "repeated link") + " among " + links.size()
                    + " rows.");
        }
        if (!alone.isEmpty()) {
            files.note(Words.count(alone.size(), "species has", "species have")
                    + " no link, and will grow alone like a producer: " + Words.list(alone) + ".");
        }
        List<List<String>> alike = result.species().stream()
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
