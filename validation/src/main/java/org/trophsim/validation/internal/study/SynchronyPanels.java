package org.trophsim.validation.internal.study;

import java.util.ArrayList;
import java.util.List;

/** The settings behind the figures of Quévreux, Barbier and Loreau (2021), doi:10.1086/714131. */
final class SynchronyPanels {
    private static final double[] GRID = {0.1, 1, 10};

    /** What a panel shows. */
    enum View {
        MATRIX,
        CURVES,
        PARTITION
    }

    /**
     * One plot for one pair of ea and ma.
     *
     * @param rate the scaled dispersal rate of a matrix, zero for an isolated chain; curves cover all rates
     * @param disperser the level that disperses, or zero for all
     * @param noise the sources, with {@code %s} for the strength of each
     * @param environmental the second source's sigma over the first's
     */
    record Panel(
            String table,
            String name,
            View view,
            int levels,
            double ea,
            double ma,
            double rate,
            int disperser,
            String noise,
            double environmental) {}

    private static final String ALL = "{type: demographic, sigma: %s}";
    private static final String PRODUCER = "{type: demographic, sigma: %s, species: 1, patches: 1}";
    private static final String TOP = "{type: demographic, sigma: %s, species: 4, patches: 1}";
    private static final String FIRST_PATCH = "{type: demographic, sigma: %s, patches: 1}";
    private static final String WEATHER = "{type: environmental, sigma: %s, patches: 1}";

    private final List<Panel> panels = new ArrayList<>();

    private SynchronyPanels() {}

    static List<Panel> all() {
        SynchronyPanels list = new SynchronyPanels();
        list.overGrid("figure2", "C producer perturbed", View.MATRIX, 0, PRODUCER, 0);
        list.overGrid("figure2", "D top predator perturbed", View.MATRIX, 0, TOP, 0);
        list.panels.add(new Panel("figure3", "B top predator disperses", View.MATRIX, 4, 0.1, 10, 1, 4, PRODUCER, 0));
        // The text gives the rates of panels A and B only; C and D are taken where the next two levels start to couple.
        double[] exponents = {-4, -2.6, -1.4, 1};
        for (int k = 0; k < exponents.length; k++) {
            list.panels.add(new Panel(
                    "figure4-matrices",
                    "ABCD".substring(k, k + 1),
                    View.MATRIX,
                    4,
                    0.1,
                    10,
                    StrictMath.pow(10, exponents[k]),
                    0,
                    PRODUCER,
                    0));
        }
        list.panels.add(new Panel("figure4", "E and F", View.CURVES, 4, 0.1, 10, 0, 0, PRODUCER, 0));
        list.panels.add(new Panel("figure6", "producer disperses", View.PARTITION, 2, 10, 10, 0, 1, ALL, 0));
        list.overGrid("figureS2-1", "A demographic noise", View.MATRIX, 0, ALL, 0);
        list.overGrid("figureS2-1", "B environmental noise", View.MATRIX, 0, WEATHER, 0);
        list.overGrid("figureS2-2", "A producer perturbed", View.CURVES, 0, PRODUCER, 0);
        list.overGrid("figureS2-2", "B top predator perturbed", View.CURVES, 0, TOP, 0);
        list.overGrid("figureS2-2", "C demographic noise in patch 1", View.CURVES, 0, FIRST_PATCH, 0);
        list.overGrid("figureS2-2", "D environmental noise in patch 1", View.CURVES, 0, WEATHER, 0);
        list.panels.add(new Panel("figureS2-3", "producer disperses", View.PARTITION, 4, 10, 10, 0, 1, ALL, 0));
        list.overGrid("figureS2-4", "A and B producer disperses", View.PARTITION, 1, ALL, 0);
        list.overGrid("figureS2-4", "C and D top predator disperses", View.PARTITION, 4, ALL, 0);
        list.overGrid("figureS2-4", "E and F all disperse", View.PARTITION, 0, ALL, 0);
        list.overGrid("figureS2-5", "A and B variance ratio 0.01", View.CURVES, 0, ALL + ", " + WEATHER, 0.1);
        list.overGrid("figureS2-5", "C and D variance ratio 100", View.CURVES, 0, ALL + ", " + WEATHER, 10);
        return List.copyOf(list.panels);
    }

    private void overGrid(String table, String name, View view, int disperser, String noise, double environmental) {
        for (double ea : GRID) {
            for (double ma : GRID) {
                panels.add(new Panel(table, name, view, 4, ea, ma, 0, disperser, noise, environmental));
            }
        }
    }
}
