package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.cli.internal.terminal.BifurcationSummary;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.bifurcation.BifurcationDiagram;

/** The bifurcation diagram of an analysis that is swept over one key: a panel for each species, and the table of changes. */
final class BifurcationSections {
    private static final int MOST_PANELS = 12;
    private static final int MOST_MARKS = 30;
    private static final int MOST_POINTS = 2000;

    private final BifurcationSummary summary;
    private final String key;
    private final Rows branches;
    private final double[] biomass;

    /** The rows of each point that is drawn, along the key. */
    private final List<Rows> points;

    private final int pointCount;
    private final boolean logarithmic;
    private final Set<Integer> abiotic;

    private BifurcationSections(ResultFile file, BifurcationSummary summary, Rows sweep) {
        this.summary = summary;
        key = summary.key();
        branches = Rows.of(Table.load(file, BifurcationDiagram.BRANCHES));
        biomass = file.numbersIfPresent(BifurcationDiagram.BIOMASS).orElse(new double[0]);
        Rows done = sweep.where(row -> row.text("status").equals("done")).sortedBy(key);
        List<Rows> all = List.copyOf(done.by(row -> row.text("point")).values());
        pointCount = all.size();
        int shown = Math.min(all.size(), MOST_POINTS);
        points = IntStream.range(0, shown)
                .mapToObj(k -> all.get(k * (all.size() - 1) / (shown - 1)))
                .toList();
        abiotic = Labels.load(
                        file.group(PartitionedJob.group((int) done.list().get(0).number("point") - 1)))
                .abiotic();
        logarithmic = file.text(BifurcationDiagram.SCALE).equals("log") || (done.spansDecades(key) && !isEven(done));
    }

    private boolean isEven(Rows rows) {
        double[] x = Arrays.stream(rows.column(key)).distinct().toArray();
        return x[x.length - 1] - x[x.length - 2] < 2 * (x[1] - x[0]);
    }

    static void add(Page page, ResultFile file, Rows sweep) {
        // The numbers of patches or species only name them, so no diagram runs between two of them.
        BifurcationSummary.of(file)
                .filter(summary -> !SweptAxis.isNaming(summary.key()))
                .ifPresent(summary -> new BifurcationSections(file, summary, sweep).addTo(page));
    }

    private void addTo(Page page) {
        Map<String, Rows> patches = points.get(0).by(row -> row.text("patch"));
        String patch = points.get(0).list().get(0).text("patch");
        int species = points.get(0).list().size() / patches.size();
        List<Chart> panels = distinctPanels(Math.min(species, MOST_PANELS), patches.size() > 1 ? " in " + patch : "");
        page.heading("Bifurcation diagram");
        if (summary.followed()
                || points.stream()
                        .flatMap(point -> point.list().stream())
                        .anyMatch(row -> !styleOf(row).isEmpty())) {
            page.text("The model without noise, against " + key + "."
                            + (summary.followed()
                                    ? " Solid lines are stable equilibria. Dashed ones are unstable, if only to invasion by an absent species."
                                    : "")
                            + (points.get(0).list().get(0).text("attractor").isEmpty()
                                    ? ""
                                    : " Dots and bands show what is reached from the start. A band spans the least and greatest values on a cycle or in chaos.")
                            + (patches.size() > 1
                                    ? " Plotted is " + patch + ", the first of " + patches.size()
                                            + " patches; stability is that of the whole landscape."
                                    : "")
                            + (panels.size() > 1
                                    ? " Species can differ by orders of magnitude, so each panel has its own y axis."
                                    : "")
                            + (panels.size() < Math.min(species, MOST_PANELS)
                                    ? " Species with the same diagram share a panel."
                                    : "")
                            + (species > MOST_PANELS
                                    ? " Shown are the first " + MOST_PANELS + " of " + species + " species."
                                    : "")
                            + (pointCount > points.size()
                                    ? " Drawn are " + points.size() + " of the " + pointCount
                                            + " points, evenly spread."
                                    : "")
                            + (summary.changes().size() > MOST_MARKS
                                    ? " Only the first " + MOST_MARKS + " changes are marked."
                                    : ""))
                    .charts(
                            panels.size() == 1
                                            || (panels.size() == 3
                                                    && summary.changes().size() > 0)
                                    ? 1
                                    : 2,
                            panels);
        }
        page.text(summary.caption()
                + (summary.changes().rows().anyMatch(change -> Double.isNaN(change.number("value")))
                        ? " One that is not refined lies somewhere within its bracket, which the diagram marks with a bar above the panel."
                        : ""));
        if (summary.changes().size() > 0) {
            Table table = summary.readable();
            page.table(table, table.columns());
        }
        summary.notes().forEach(page::text);
    }

    /** A panel that would only repeat another adds its species to that one's title. */
    private List<Chart> distinctPanels(int species, String where) {
        Map<String, List<Integer>> alike = IntStream.range(0, species)
                .boxed()
                .collect(Collectors.groupingBy(
                        population -> Json.of(panel(population, "").spec), LinkedHashMap::new, Collectors.toList()));
        return alike.values().stream()
                .map(group -> panel(
                        group.get(0),
                        Words.list(group.stream()
                                        .map(population -> points.get(0)
                                                .list()
                                                .get(population)
                                                .text("species"))
                                        .toList())
                                + where))
                .toList();
    }

    /** How a point is drawn; empty if it is not. Where the branches are drawn, they stand for the interior equilibrium. */
    private String styleOf(Table.Row row) {
        String attractor = row.text("attractor");
        if (!attractor.isEmpty() && !attractor.equals("point")) {
            return attractor;
        }
        if (!attractor.isEmpty()) {
            return "reached";
        }
        String state = row.text("state");
        return state.equals("undecided")
                        || (!summary.followed()
                                && Set.of("stable", "unstable", "neutral").contains(state))
                ? state
                : "";
    }

    private Chart panel(int population, String title) {
        List<Table.Row> rows =
                points.stream().map(point -> point.list().get(population)).toList();
        List<Map<String, Object>> outcomes = rows.stream()
                .<Map<String, Object>>map(row -> new TreeMap<>(Map.of(
                        "style", styleOf(row),
                        "x", row.number(key),
                        "y", row.number("equilibrium"),
                        "low", row.number("minimum"),
                        "high", row.number("maximum"))))
                .toList();
        List<Map<String, Object>> marks = summary.changes()
                .rows()
                .limit(MOST_MARKS)
                .<Map<String, Object>>map(change -> new TreeMap<>(Map.of(
                        "number", change.index() + 1,
                        "kind", labelOf(change),
                        "x", change.number("value"),
                        "from", change.number("lower"),
                        "to", change.number("upper"))))
                .toList();
        return Chart.bifurcation(title, key, abiotic.contains(population) ? "Value" : "Biomass")
                .set("logX", logarithmic)
                .set("stretches", stretches(population))
                .set("outcomes", outcomes)
                .set("marks", marks);
    }

    /** A change of the attractor is labelled by what differs between its two sides. */
    private String labelOf(Table.Row change) {
        if (!change.text("kind").equals("attractor")) {
            return change.text("kind");
        }
        List<String> sides = points.stream()
                .map(point -> point.list().get(0))
                .filter(row -> row.number(key) == change.number("lower") || row.number(key) == change.number("upper"))
                .map(row -> row.text("attractor"))
                .distinct()
                .toList();
        if (pointCount > points.size() || !change.text("species").isEmpty()) {
            return change.text("species").isEmpty() ? "attractor" : "species";
        }
        return sides.equals(List.of("cycle")) ? "new period" : String.join(" to ", sides);
    }

    /** Each branch, cut where its stability changes. */
    private List<Map<String, Object>> stretches(int population) {
        int size = points.get(0).list().size();
        List<Map<String, Object>> stretches = new ArrayList<>();
        for (Rows branch : branches.by(row -> row.text("branch")).values()) {
            List<Table.Row> states = branch.list();
            int first = 0;
            for (int next = 1; next <= states.size(); next++) {
                String stability = states.get(first).text("stability");
                if (next == states.size() || !states.get(next).text("stability").equals(stability)) {
                    // A single neutral state is the place of a change, and the lines on both sides run up to it.
                    boolean neutral = stability.equals("neutral");
                    int from = !neutral
                                    && first > 0
                                    && states.get(first - 1).text("stability").equals("neutral")
                            ? first - 1
                            : first;
                    int to = !neutral
                                    && next < states.size()
                                    && states.get(next).text("stability").equals("neutral")
                            ? next + 1
                            : next;
                    Rows part = new Rows(states.subList(from, to));
                    if (to - from > 1) {
                        stretches.add(new TreeMap<>(Map.of(
                                "style", stability,
                                "x", part.column("value"),
                                "y",
                                        part.list().stream()
                                                .mapToDouble(row -> biomass[row.index() * size + population])
                                                .toArray())));
                    }
                    first = next;
                }
            }
        }
        return stretches;
    }
}
