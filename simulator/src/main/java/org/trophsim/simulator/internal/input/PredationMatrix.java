package org.trophsim.simulator.internal.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.table.LabelledMatrix;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** A food web written as a matrix, in which any entry above zero is a link. */
final class PredationMatrix {
    /** Titles may stand above the header, so its corner cell is looked for in this many rows. */
    private static final int ROWS_SEARCHED_FOR_CORNER = 30;

    /** A generous allowance for one link, which is held by name, by index and in the sparse matrix of diets. */
    private static final double BYTES_PER_LINK = 400;

    private final Setting web;
    private final Sheet sheet;

    PredationMatrix(Setting web, Sheet sheet) {
        this.web = web;
        this.sheet = sheet;
    }

    NamedLinks read(SpeciesList listed, DataFiles files) {
        // This is asked before the numbers are read, so that an edge list with unknown headings gets the same question
        // instead of a complaint that it is not a matrix.
        if (!web.at("rows").given() && !mayHaveARoleInItsCorner()) {
            throw askWhoEatsWhom();
        }
        LabelledMatrix table = TraitColumns.dropFrom(LabelledMatrix.of(sheet, true));
        FeedingRole rows = roleOfRows(table.corner());
        SpeciesMatrix matrix = SpeciesMatrix.of(table, web, listed, files);
        List<NamedLinks.Link> links = links(matrix, rows);
        boolean weighted = Arrays.stream(matrix.values().data()).anyMatch(entry -> entry != 0 && entry != 1);
        files.note("In " + sheet.name() + ", rows are " + (rows == FeedingRole.PREY ? "prey" : "predators")
                + (weighted ? ", and any entry above zero is a link" : "")
                + (table.ignored().isEmpty() ? "" : "; ignored: " + Words.list(table.ignored())) + ".");
        List<String> species = Stream.concat(matrix.rows().stream(), matrix.columns().stream())
                .distinct()
                .toList();
        return new NamedLinks(sheet.name(), species, links);
    }

    /** The corner is the first cell of its row, or the second if a column of ids comes first. */
    private boolean mayHaveARoleInItsCorner() {
        return sheet.rows().stream()
                .limit(ROWS_SEARCHED_FOR_CORNER)
                .anyMatch(row -> FeedingRole.isMentionedIn(row.cell(0) + row.cell(1)));
    }

    /** The scenario or the corner cell must say what the rows are. If both do, they must agree. */
    private FeedingRole roleOfRows(String corner) {
        Optional<FeedingRole> inFile = FeedingRole.ofRowsUnder(corner);
        Setting setting = web.at("rows");
        if (!setting.given()) {
            return inFile.orElseThrow(this::askWhoEatsWhom);
        }
        FeedingRole inScenario =
                switch (setting.choice("prey", "predators", "resources", "consumers")) {
                    case "prey", "resources" -> FeedingRole.PREY;
                    default -> FeedingRole.PREDATOR;
                };
        if (inFile.isPresent() && inFile.get() != inScenario) {
            throw setting.error(
                    "contradicts " + sheet.name() + ", whose rows are headed " + Words.quote(corner),
                    "Correct one of the two.");
        }
        return inScenario;
    }

    private InputException askWhoEatsWhom() {
        return web.error(
                "does not say who eats whom in " + sheet.name() + ", whose first row is "
                        + Words.list(List.of(sheet.rows().get(0).cells())),
                "For an edge list, head the columns predator and prey, or give their headings with `predator:` and `prey:`. For a matrix, add `rows: prey` or `rows: predators`.");
    }

    private List<NamedLinks.Link> links(SpeciesMatrix matrix, FeedingRole rows) {
        Matrix values = matrix.values();
        long count = Arrays.stream(values.data()).filter(entry -> entry > 0).count();
        Limits.requireMemory(BYTES_PER_LINK * count, "The links in " + sheet.name());
        List<NamedLinks.Link> links = new ArrayList<>();
        for (int i = 0; i < values.rows(); i++) {
            for (int j = 0; j < values.columns(); j++) {
                String row = matrix.rows().get(i);
                String column = matrix.columns().get(j);
                if (values.get(i, j) < 0) {
                    throw new InputException(
                            sheet.name() + " has a negative entry for " + Words.quote(row) + " and "
                                    + Words.quote(column) + ".",
                            "A predation matrix has zeros and positive numbers. For signed effects, use lotka-volterra.");
                }
                if (values.get(i, j) > 0) {
                    links.add(
                            rows == FeedingRole.PREY
                                    ? new NamedLinks.Link(column, row)
                                    : new NamedLinks.Link(row, column));
                }
            }
        }
        return links;
    }
}
