package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws panels of curves on one y axis. Curves that would hide each other are drawn once, and named together. */
final class CurvePanels {
    /** Curves closer than this share of the axis, which is about a pixel, cannot be told apart. */
    private static final double COINCIDENT = 0.004;

    /** Up to this many values along a line, symbols show where it was computed without crowding it. */
    private static final int MOST_SYMBOLS = 25;

    /** The script has this many colours. */
    static final int COLOURS = 8;

    /** More groups than this would make the caption longer than the figure. */
    private static final int MOST_GROUPS_NAMED = 6;

    private final SweptAxis axis;
    private final SharedScale scale;
    private final boolean joined;
    private final List<Curve> all;
    private final Map<String, String> groupsNamed = new LinkedHashMap<>();
    private boolean merged;

    /** It takes the curves of all panels, so that each keeps its look. Only quantities are joined by lines, and only if asked. */
    CurvePanels(SweptAxis axis, SharedScale scale, boolean joined, List<Curve> all) {
        this.axis = axis;
        this.scale = scale;
        this.joined = joined && axis.isQuantity();
        this.all = all;
    }

    Chart draw(String title, String label, List<Curve> curves) {
        Chart chart = scale.apply(axis.chart(title, label));
        List<String> subjects =
                all.stream().map(curve -> curve.subject).distinct().toList();
        List<String> places = all.stream().map(curve -> curve.place).distinct().toList();
        List<List<Curve>> groups = coinciding(curves);
        for (List<Curve> group : groups) {
            Curve curve = group.get(0);
            String name = name(group, curves);
            int subject = subjects.indexOf(curve.subject);
            int place = places.indexOf(curve.place);
            int colour = subjects.size() > 1 ? subject : place;
            if (joined) {
                // Where curves run together for only part of the way, dashes let the lower one show through.
                chart.line(name, axis.positions(), curve.y)
                        .setOnSeries("colour", colour)
                        .setOnSeries("dash", places.size() > 1 ? place : subject + subject / COLOURS);
            }
            if (!joined || curve.hasBars() || axis.size() <= MOST_SYMBOLS || hasLoneValue(curve)) {
                chart.dots(name, axis.positions(), curve.y, curve.hasBars() ? curve.error : new double[0])
                        .setOnSeries("colour", colour);
            }
            // A chart of one curve has no legend, so its title must say what the curve stands for.
            if (groups.size() == 1 && all.stream().anyMatch(other -> !other.name.equals(curve.name))) {
                chart.set("title", title + " (" + name + ")");
            }
        }
        return chart;
    }

    /** A value between two gaps has no line to show it. */
    private static boolean hasLoneValue(Curve curve) {
        double[] y = curve.y;
        return IntStream.range(0, y.length)
                .anyMatch(k -> !Double.isNaN(y[k])
                        && (k == 0 || Double.isNaN(y[k - 1]))
                        && (k == y.length - 1 || Double.isNaN(y[k + 1])));
    }

    private List<List<Curve>> coinciding(List<Curve> curves) {
        List<List<Curve>> groups = new ArrayList<>();
        for (Curve curve : curves) {
            if (curve.values().findAny().isPresent()) {
                groups.stream()
                        .filter(group -> coincide(group.get(0), curve))
                        .findFirst()
                        .ifPresentOrElse(group -> group.add(curve), () -> groups.add(new ArrayList<>(List.of(curve))));
            }
        }
        return groups;
    }

    private boolean coincide(Curve a, Curve b) {
        return IntStream.range(0, a.y.length).allMatch(k -> isClose(a.y[k], b.y[k]) && isClose(top(a, k), top(b, k)));
    }

    private static double top(Curve curve, int k) {
        return curve.y[k] + (curve.error[k] > 0 ? curve.error[k] : 0);
    }

    private boolean isClose(double a, double b) {
        return Double.compare(a, b) == 0 || Math.abs(scale.share(a) - scale.share(b)) <= COINCIDENT;
    }

    private String name(List<Curve> group, List<Curve> panel) {
        if (group.size() == 1) {
            return group.get(0).name;
        }
        merged = true;
        if (group.size() == panel.size()) {
            return group.size() == 2 ? "both curves" : "all " + group.size() + " curves";
        }
        List<String> subjects =
                group.stream().map(curve -> curve.subject).distinct().toList();
        boolean whole =
                panel.stream().filter(curve -> subjects.contains(curve.subject)).count() == group.size();
        List<String> members =
                whole ? subjects : group.stream().map(curve -> curve.name).toList();
        String suffix = whole && group.size() > subjects.size() ? ", each patch" : "";
        String full = String.join(" & ", members) + suffix;
        if (full.length() <= SweepDesign.LONGEST_LEGEND || members.size() == 1) {
            return full;
        }
        return groupsNamed.computeIfAbsent(
                full, key -> "[" + (groupsNamed.size() + 1) + "] " + members.get(0) + " +" + (members.size() - 1));
    }

    /** What the caption must say about the panels drawn so far. */
    String note() {
        return (merged ? " Curves that coincide, to the width of a line, are drawn once." : "")
                + groupsNamed.entrySet().stream()
                        .limit(MOST_GROUPS_NAMED)
                        .map(group -> " \u201c" + group.getValue() + "\u201d stands for " + group.getKey() + ".")
                        .collect(Collectors.joining())
                + (groupsNamed.size() > MOST_GROUPS_NAMED
                        ? " The sweep's table has the values of the other groups."
                        : "");
    }
}
