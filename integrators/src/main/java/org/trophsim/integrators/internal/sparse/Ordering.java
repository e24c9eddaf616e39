package org.trophsim.integrators.internal.sparse;

import edu.emory.mathcs.csparsej.tdouble.Dcs_amd;
import edu.emory.mathcs.csparsej.tdouble.Dcs_common.Dcs;
import edu.emory.mathcs.csparsej.tdouble.Dcs_counts;
import edu.emory.mathcs.csparsej.tdouble.Dcs_etree;
import edu.emory.mathcs.csparsej.tdouble.Dcs_pinv;
import edu.emory.mathcs.csparsej.tdouble.Dcs_post;
import edu.emory.mathcs.csparsej.tdouble.Dcs_symperm;
import java.util.Arrays;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;

/**
 * An order of elimination that keeps the factors sparse, by approximate minimum degree: Amestoy, Davis and Duff (1996),
 * doi:10.1137/S0895479894278952. It orders nodes, each of which is a block of consecutive components, such as the species of a patch.
 * Every array but {@code node} is indexed by the place in this order.
 *
 * @param block the number of components in a node
 * @param node the node at each place. A node comes after all its descendants, and right after the last of them
 * @param parent the first later place that eliminating this one touches, or -1
 * @param reach the number of nodes that it touches, itself among them
 */
record Ordering(int block, int[] node, int[] parent, int[] reach) {
    private static final int SYMMETRIC = 1;

    static Ordering of(SparsityPattern pattern, int block) {
        Dcs graph = graphOfNodes(pattern, block);
        int[] byDegree = Dcs_amd.cs_amd(SYMMETRIC, graph);
        Dcs upper = Dcs_symperm.cs_symperm(graph, Dcs_pinv.cs_pinv(byDegree, graph.n), false);
        int[] tree = Dcs_etree.cs_etree(upper, false);
        int[] post = Dcs_post.cs_post(tree, graph.n);
        int[] counts = Dcs_counts.cs_counts(upper, tree, post, false);
        int[] place = Dcs_pinv.cs_pinv(post, graph.n);
        Ordering ordering = new Ordering(block, new int[graph.n], new int[graph.n], new int[graph.n]);
        for (int k = 0; k < graph.n; k++) {
            ordering.node[k] = byDegree[post[k]];
            ordering.parent[k] = tree[post[k]] < 0 ? -1 : place[tree[post[k]]];
            ordering.reach[k] = counts[post[k]];
        }
        return ordering;
    }

    /** Links two nodes, both ways, if either has an entry for the other. */
    private static Dcs graphOfNodes(SparsityPattern pattern, int block) {
        int nodes = pattern.size() / block;
        SparseMatrix.Builder links = new SparseMatrix.Builder(nodes);
        int[] lastSeenFrom = new int[nodes];
        Arrays.fill(lastSeenFrom, -1);
        for (int from = 0; from < nodes; from++) {
            for (int k = pattern.start()[from * block]; k < pattern.start()[(from + 1) * block]; k++) {
                int to = pattern.column()[k] / block;
                if (lastSeenFrom[to] != from) {
                    lastSeenFrom[to] = from;
                    links.add(from, to, 1);
                    links.add(to, from, 1);
                }
            }
        }
        SparseMatrix matrix = links.build();
        Dcs graph = new Dcs();
        graph.m = nodes;
        graph.n = nodes;
        graph.p = matrix.start();
        graph.i = matrix.column();
        graph.nzmax = matrix.entries();
        // This marks the compressed form.
        graph.nz = -1;
        return graph;
    }

    /** The multiply-adds of a factorisation. */
    double operations() {
        double sum = 0;
        for (double nodes : reach) {
            sum += nodes * (nodes - 1) + 1.0 / 3;
        }
        return sum * block * block * block;
    }

    /** The entries of both factors. */
    double entries() {
        double sum = 0;
        for (int nodes : reach) {
            sum += 2.0 * nodes - 1;
        }
        return sum * block * block;
    }

    /** The number of rows in the largest dense matrix on the way. */
    double widest() {
        return (double) block * Arrays.stream(reach).max().orElse(0);
    }
}
