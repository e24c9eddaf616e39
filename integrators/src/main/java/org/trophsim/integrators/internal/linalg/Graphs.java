package org.trophsim.integrators.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Questions about the pattern of a sparse matrix, answered on its own arrays so that large ones need no copy. */
public final class Graphs {
    private Graphs() {}

    /** For each index, the lowest index that it is connected to, in either direction. */
    public static int[] components(SparseMatrix matrix) {
        int[] parent = IntStream.range(0, matrix.size()).toArray();
        matrix.forEach((i, j, value) -> {
            int a = root(parent, i);
            int b = root(parent, j);
            parent[Math.max(a, b)] = Math.min(a, b);
        });
        return IntStream.range(0, parent.length).map(i -> root(parent, i)).toArray();
    }

    private static int root(int[] parent, int from) {
        int i = from;
        while (parent[i] != i) {
            parent[i] = parent[parent[i]];
            i = parent[i];
        }
        return i;
    }

    public static int componentCount(SparseMatrix matrix) {
        return (int) Arrays.stream(components(matrix)).distinct().count();
    }

    /** The indices within so many steps of the sources, with their distances. A step leads from a row to its columns. */
    public static Map<Integer, Integer> distances(SparseMatrix matrix, int mostSteps, int... sources) {
        Map<Integer, Integer> distances = new LinkedHashMap<>();
        List<Integer> front = Arrays.stream(sources).boxed().toList();
        front.forEach(source -> distances.put(source, 0));
        for (int step = 1; step <= mostSteps && !front.isEmpty(); step++) {
            List<Integer> next = new ArrayList<>();
            for (int i : front) {
                for (int k = matrix.start()[i]; k < matrix.start()[i + 1]; k++) {
                    if (distances.putIfAbsent(matrix.column()[k], step) == null) {
                        next.add(matrix.column()[k]);
                    }
                }
            }
            front = next;
        }
        return distances;
    }
}
