package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.bifurcation.BifurcationDiagram;

/**
 * The changes along a sweep over one key, as the terminal and the report both give them.
 *
 * @param changes the stored table
 * @param notes what was left out, and why
 */
public record BifurcationSummary(String key, Table changes, boolean followed, List<String> notes) {
    private static final int MOST_CHANGES = 20;

    /** Nothing if the file has no diagram. */
    public static Optional<BifurcationSummary> of(ResultFile file) {
        return !file.has(BifurcationDiagram.SCALE)
                ? Optional.empty()
                : Optional.of(new BifurcationSummary(
                        file.texts(Sweep.KEYS).get(0),
                        BifurcationDiagram.changesIn(file),
                        file.has(BifurcationDiagram.BIOMASS),
                        BifurcationDiagram.notesIn(file)));
    }

    public String caption() {
        return (changes.size() > 0
                        ? "Changes along " + key + "."
                        : followed
                                ? "No change of stability was found along " + key + "."
                                : "No change was seen between the points along " + key + ".")
                + " A change exactly on the first or last point can be missed, and so can two that undo each other between neighbouring points.";
    }

    /** A refined place, with no more digits than its bracket supports, or the bracket. */
    public static String place(Table.Row change) {
        double value = change.number("value");
        if (Double.isNaN(value)) {
            return Numbers.significant(change.number("lower"), 7) + " to "
                    + Numbers.significant(change.number("upper"), 7);
        }
        double width = change.number("upper") - change.number("lower");
        return Math.abs(value) <= width
                ? "0"
                : Numbers.significant(value, (int) Math.max(1, Math.min(7, Math.log10(Math.abs(value) / width))));
    }

    /** The changes, numbered as in the diagram. */
    public Table readable() {
        Table table = new Table();
        changes.rows()
                .forEach(change -> table.row()
                        .with("#", change.index() + 1)
                        .with("place", place(change))
                        .with(change, List.of("refined", "kind", "description")));
        return table;
    }

    void print(PrintWriter out) {
        TextTable.paragraph(out, caption());
        if (changes.size() > 0) {
            Table table = readable();
            TextTable.of(table, table.columns(), MOST_CHANGES).print(out);
        }
        notes.forEach(note -> TextTable.paragraph(out, note));
    }
}
