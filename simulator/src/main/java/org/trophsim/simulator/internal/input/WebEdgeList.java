package org.trophsim.simulator.internal.input;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.trophsim.simulator.internal.table.Columns;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** A food web written with one link in each row, under a header that says which column is the predator and which the prey. */
final class WebEdgeList {
    /** Some lists have a row for every pair of species, and a zero in a column like these where there is no link. */
    private static final String WEIGHT_HEADING = "weight|link|strength|value|interaction|eats|present";

    private final Sheet sheet;
    private final Columns table;
    private final int predatorColumn;
    private final int preyColumn;

    /** This is -1 if there is no such column. Its cells then read as empty. */
    private final int weightColumn;

    private WebEdgeList(Sheet sheet, Columns table, String[] predatorHeadings, String[] preyHeadings) {
        this.sheet = sheet;
        this.table = table;
        predatorColumn = table.column(predatorHeadings);
        preyColumn = table.column(preyHeadings);
        weightColumn = table.column(WEIGHT_HEADING);
    }

    /** The edge list in a sheet, if it holds one. It must hold one if the scenario names its columns. */
    static Optional<WebEdgeList> find(Setting web, Sheet sheet) {
        String[] predator = headings(web.at("predator"), FeedingRole.PREDATOR);
        String[] prey = headings(web.at("prey"), FeedingRole.PREY);
        boolean declaredAMatrix = web.at("rows").given();
        Optional<Columns> table = declaredAMatrix
                ? Optional.empty()
                : sheet.under(row -> headsBothColumns(row, predator, prey) && !headsAMatrix(sheet, row));
        if (table.isEmpty() && (web.at("predator").given() || web.at("prey").given())) {
            throw web.error(
                    "names columns that " + sheet.name() + " does not have",
                    "Its first row is: "
                            + Words.list(List.of(sheet.rows().get(0).cells())) + ".");
        }
        return table.map(columns -> new WebEdgeList(sheet, columns, predator, prey));
    }

    /** A heading that the scenario gives replaces the usual ones. */
    private static String[] headings(Setting heading, FeedingRole role) {
        return heading.given() ? new String[] {Columns.exactly(heading.text())} : role.columnHeadings();
    }

    private static boolean headsBothColumns(Sheet.Row row, String[] predatorHeadings, String[] preyHeadings) {
        int predator = Columns.find(row, predatorHeadings);
        int prey = Columns.find(row, preyHeadings);
        return predator >= 0 && prey >= 0 && predator != prey;
    }

    /** A matrix may have species called predator and prey. Then each row starts with one of the headings and a number. */
    private static boolean headsAMatrix(Sheet sheet, Sheet.Row header) {
        List<String> headings = List.of(header.cells());
        List<Sheet.Row> below =
                sheet.rows().stream().filter(row -> row.line() > header.line()).toList();
        return !below.isEmpty()
                && below.stream().allMatch(row -> headings.contains(row.cell(0)) && Sheet.numeric(row.cell(1)));
    }

    NamedLinks read(DataFiles files) {
        List<Sheet.Row> complete =
                table.body().stream().filter(this::isComplete).toList();
        if (complete.isEmpty()) {
            throw sheet.error(
                    table.header(),
                    "no row under this header names both a predator and its prey",
                    "Check the delimiter and the columns.");
        }
        Set<String> species = new LinkedHashSet<>();
        List<NamedLinks.Link> links = new ArrayList<>();
        for (Sheet.Row row : complete) {
            // The prey is added first, so that a chain written from the bottom up keeps its order.
            species.add(row.cell(preyColumn));
            species.add(row.cell(predatorColumn));
            if (!hasZeroWeight(row)) {
                links.add(new NamedLinks.Link(row.cell(predatorColumn), row.cell(preyColumn)));
            }
        }
        files.note("In " + sheet.name() + ", " + quotedHeading(predatorColumn) + " eats " + quotedHeading(preyColumn)
                + ".");
        warnOfIncompleteRows(files);
        if (weightColumn >= 0) {
            files.note("The column " + quotedHeading(weightColumn) + " only says whether there is a link; "
                    + Words.count(complete.size() - links.size(), "row") + " had zero there.");
        }
        noteMergedSpellings(species, files);
        return new NamedLinks(sheet.name(), List.copyOf(species), links);
    }

    private boolean isComplete(Sheet.Row row) {
        return !Sheet.absent(row.cell(predatorColumn)) && !Sheet.absent(row.cell(preyColumn));
    }

    private boolean hasZeroWeight(Sheet.Row row) {
        return Sheet.numeric(row.cell(weightColumn)) && sheet.number(row, weightColumn) == 0;
    }

    private String quotedHeading(int column) {
        return Words.quote(table.header().cell(column));
    }

    private void warnOfIncompleteRows(DataFiles files) {
        List<Long> lines = table.body().stream()
                .filter(row -> !isComplete(row))
                .map(Sheet.Row::line)
                .toList();
        if (!lines.isEmpty()) {
            files.warn("Dropped " + Words.count(lines.size(), "row") + " of " + sheet.name()
                    + " with no predator or no prey: line " + Words.list(lines) + ".");
        }
    }

    private void noteMergedSpellings(Set<String> species, DataFiles files) {
        List<String> merged = sheet.merged(species);
        if (!merged.isEmpty()) {
            files.note("Merged the spellings of " + Words.count(merged.size(), "name") + " that differ only in spaces: "
                    + Words.list(merged) + ".");
        }
    }
}
