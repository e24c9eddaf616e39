package org.trophsim.validation.internal.study;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.validation.internal.check.MeanEstimate;

/** What the cascades study measures on one metacommunity in a ring of patches: each a sum over a count, so that webs pool. */
final class CascadeMeasures {
    static final int LONGEST_PATH = 8;

    private final Map<String, double[]> ratios = new LinkedHashMap<>();

    CascadeMeasures(Matrix direct, Matrix net, int species, boolean withModularity) {
        int n = direct.rows();
        int patches = n / species;
        // Indexed within patches, then between.
        double[][] signs = {ratio("within_sign_ratio"), ratio("between_sign_ratio")};
        double[][] toNegative = {ratio("within_plus_to_minus"), ratio("between_plus_to_minus")};
        double[][] toPositive = {ratio("within_minus_to_plus"), ratio("between_minus_to_plus")};
        double[][] connectance = {ratio("within_connectance"), ratio("between_connectance")};
        double[][] size = {ratio("within_effect"), ratio("between_effect")};
        double[] pathLength = ratio("path_length");
        double[] self = ratio("self_effect_elsewhere");
        double[] sameSign = ratio("same_sign_within_and_between");
        double[][] byDistance = IntStream.rangeClosed(0, patches / 2)
                .mapToObj(d -> ratio("effect_at_distance_" + d))
                .toArray(double[][]::new);
        double[][] byPath = IntStream.rangeClosed(1, LONGEST_PATH)
                .mapToObj(d -> ratio("effect_at_path_" + d))
                .toArray(double[][]::new);
        int[][] steps = pathLengths(direct);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int apart = Math.abs(i / species - j / species);
                int place = Math.min(apart, 1);
                double effect = net.get(i, j);
                signs[place][effect > 0 ? 0 : 1] += effect != 0 ? 1 : 0;
                count(connectance[place], true, direct.get(i, j) != 0 ? 1 : 0);
                count(toNegative[place], direct.get(i, j) > 0, effect < 0 ? 1 : 0);
                count(toPositive[place], direct.get(i, j) < 0, effect > 0 ? 1 : 0);
                count(size[place], i != j, Math.abs(effect));
                count(self, i != j && i % species == j % species, effect);
                count(sameSign, apart > 0, effect * net.get(j / species * species + i % species, j) > 0 ? 1 : 0);
                count(byDistance[Math.min(apart, patches - apart)], i != j, Math.abs(effect));
                count(pathLength, steps[i][j] > 0, steps[i][j]);
                if (steps[i][j] > 0 && steps[i][j] <= LONGEST_PATH) {
                    count(byPath[steps[i][j] - 1], true, Math.abs(effect));
                }
            }
        }
        if (withModularity) {
            int[] byPatch = IntStream.range(0, n).map(i -> i / species).toArray();
            for (String name : List.of("direct", "net")) {
                Matrix effects = name.equals("net") ? net : direct;
                Modularity modularity = new Modularity(effects);
                count(
                        ratio("unsigned_modularity_" + name),
                        true,
                        new Modularity(Matrix.from(n, n, (i, j) -> Math.abs(effects.get(i, j)))).best());
                count(ratio("modularity_" + name), true, modularity.best());
                count(ratio("patch_modularity_" + name), true, modularity.of(byPatch));
            }
        }
    }

    private double[] ratio(String name) {
        return ratios.computeIfAbsent(name, key -> new double[2]);
    }

    private static void count(double[] ratio, boolean applies, double value) {
        if (applies) {
            ratio[0] += value;
            ratio[1]++;
        }
    }

    /** Unweighted shortest paths, zero where there is none. Thousands of dense searches call for sets of bits. */
    private static int[][] pathLengths(Matrix direct) {
        int n = direct.rows();
        BitSet[] links = new BitSet[n];
        for (int i = 0; i < n; i++) {
            links[i] = new BitSet(n);
            for (int j = 0; j < n; j++) {
                links[i].set(j, direct.get(i, j) != 0);
            }
        }
        int[][] steps = new int[n][n];
        for (int from = 0; from < n; from++) {
            BitSet seen = new BitSet(n);
            seen.set(from);
            BitSet front = (BitSet) seen.clone();
            for (int step = 1; !front.isEmpty(); step++) {
                BitSet next = new BitSet(n);
                for (int i = front.nextSetBit(0); i >= 0; i = front.nextSetBit(i + 1)) {
                    next.or(links[i]);
                }
                next.andNot(seen);
                for (int j = next.nextSetBit(0); j >= 0; j = next.nextSetBit(j + 1)) {
                    steps[from][j] = step;
                }
                seen.or(next);
                front = next;
            }
        }
        return steps;
    }

    /** Adds a column NAME with each sum, and NAME_n with its count. */
    void addTo(Table row) {
        ratios.forEach((name, ratio) -> row.with(name, ratio[0]).with(name + "_n", ratio[1]));
    }

    /** A measure pooled over webs, and its standard error from the scatter between them; NaN if it never applies. */
    static double[] pooled(List<Table.Row> webs, String name) {
        double count = webs.stream().mapToDouble(web -> web.number(name + "_n")).sum();
        double ratio = webs.stream().mapToDouble(web -> web.number(name)).sum() / count;
        return new double[] {
            ratio,
            MeanEstimate.of(webs.stream().mapToDouble(web -> web.number(name) - ratio * web.number(name + "_n")))
                            .standardError()
                    * webs.size()
                    / count
        };
    }
}
