package org.trophsim.integrators.internal.sparse;

import java.util.Arrays;
import java.util.function.Consumer;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.linalg.TriangularFactors;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * A reusable sparse LU factorisation, by the multifrontal method with threshold pivoting: Duff and Reid (1984),
 * doi:10.1137/0905045. The order is found once for the pattern, and the storage is kept from one matrix to the next. The factors
 * depend on the matrix alone, and have the same bits on every processor.
 */
public final class SparseLu {
    private final SparsityPattern pattern;
    private final FrontTree tree;
    private final Front[] fronts;
    private final double[] values;
    private final double[] rowWeight;
    private final double[] forward;

    /** Where each row and column of the whole matrix lies in the current front. */
    private final int[] rowPlace;

    private final int[] columnPlace;

    /** The fronts whose updates wait for their parents, and those updates, as stacks. */
    private final int[] waiting;

    private int waitingCount;
    private double[] updates = new double[0];
    private int updatesEnd;

    /** Room for the widest front so far. */
    private double[][] matrix = new double[0][];

    private double[] work = new double[0];
    private int[] places = new int[0];

    public SparseLu(Elimination elimination) {
        pattern = elimination.pattern();
        tree = elimination.tree();
        fronts = new Front[tree.members.length];
        Arrays.fill(fronts, new Front(0, 0));
        values = new double[pattern.column().length];
        rowWeight = new double[pattern.size()];
        forward = new double[pattern.size()];
        rowPlace = new int[pattern.size()];
        columnPlace = new int[pattern.size()];
        waiting = new int[fronts.length];
        makeRoom(Arrays.stream(tree.members)
                .mapToInt(members -> members.length)
                .max()
                .orElse(0));
    }

    /** Factors shift I + scale A, and tells whether it is regular. The entries of A are given in the order of the pattern. */
    public boolean factor(double shift, double scale, double[] entries) {
        int[] start = pattern.start();
        int[] column = pattern.column();
        for (int i = 0; i < rowWeight.length; i++) {
            double largest = 0;
            for (int k = start[i]; k < start[i + 1]; k++) {
                values[k] = scale * entries[k] + (column[k] == i ? shift : 0);
                largest = Math.max(largest, Math.abs(values[k]));
            }
            if (!(largest > 0 && Double.isFinite(largest))) {
                return false;
            }
            rowWeight[i] = 1 / Math.max(largest, Double.MIN_NORMAL);
        }
        waitingCount = 0;
        updatesEnd = 0;
        for (int number = 0; number < fronts.length; number++) {
            Front front = open(number);
            addEntries(number);
            for (int child = 0; child < tree.children[number]; child++) {
                addUpdate(fronts[waiting[--waitingCount]]);
            }
            if (!front.eliminate(matrix, work)) {
                return false;
            }
            if (tree.members[number].length > tree.pivots[number]) {
                keepUpdate(number);
            } else if (front.pivots < front.size()) {
                return false;
            }
        }
        return true;
    }

    /** Lays out an empty front: its own pivots, those that its children left, and its border. */
    private Front open(int number) {
        int[] members = tree.members[number];
        int own = tree.pivots[number];
        int firstChild = waitingCount - tree.children[number];
        int left = 0;
        for (int k = firstChild; k < waitingCount; k++) {
            left += fronts[waiting[k]].complete() - fronts[waiting[k]].pivots;
        }
        if (fronts[number].complete() != own + left) {
            fronts[number] = new Front(members.length + left, own + left);
            makeRoom(members.length + left);
        }
        Front front = fronts[number];
        System.arraycopy(members, 0, front.rows, 0, own);
        System.arraycopy(members, own, front.rows, own + left, members.length - own);
        System.arraycopy(front.rows, 0, front.columns, 0, front.size());
        for (int k = firstChild, next = own; next < own + left; k++) {
            Front child = fronts[waiting[k]];
            int count = child.complete() - child.pivots;
            System.arraycopy(child.rows, child.pivots, front.rows, next, count);
            System.arraycopy(child.columns, child.pivots, front.columns, next, count);
            next += count;
        }
        for (int k = 0; k < front.size(); k++) {
            rowPlace[front.rows[k]] = k;
            columnPlace[front.columns[k]] = k;
            work[k] = rowWeight[front.rows[k]];
            Arrays.fill(matrix[k], 0, front.size(), 0);
        }
        return front;
    }

    private void makeRoom(int size) {
        if (size > matrix.length) {
            // Pivots that were left over tend to widen the next fronts too.
            int room = Math.min(pattern.size(), size + matrix.length / 8);
            matrix = new double[room][room];
            work = new double[room];
            places = new int[room];
        }
    }

    private void addEntries(int number) {
        int[] column = pattern.column();
        for (int at = tree.entryStart[number]; at < tree.entryStart[number + 1]; at++) {
            int k = tree.entry[at];
            matrix[rowPlace[tree.entryRow[at]]][columnPlace[column[k]]] = values[k];
        }
    }

    private void addUpdate(Front child) {
        int size = child.size() - child.pivots;
        updatesEnd -= size * size;
        for (int j = 0; j < size; j++) {
            places[j] = columnPlace[child.columns[child.pivots + j]];
        }
        for (int i = 0; i < size; i++) {
            scatter(updates, updatesEnd + i * size, places, size, matrix[rowPlace[child.rows[child.pivots + i]]]);
        }
    }

    private static void scatter(double[] source, int from, int[] places, int count, double[] target) {
        for (int j = 0; j < count; j++) {
            target[places[j]] += source[from + j];
        }
    }

    private void keepUpdate(int number) {
        Front front = fronts[number];
        int size = front.size() - front.pivots;
        int end = Math.addExact(updatesEnd, Math.multiplyExact(size, size));
        if (end > updates.length) {
            updates = Arrays.copyOf(updates, Math.max(end, updates.length + updates.length / 2));
        }
        for (int i = front.pivots; i < front.size(); i++, updatesEnd += size) {
            System.arraycopy(matrix[i], front.pivots, updates, updatesEnd, size);
        }
        waiting[waitingCount++] = number;
    }

    /** Overwrites b with the solution. */
    public void solve(double[] b) {
        System.arraycopy(b, 0, forward, 0, forward.length);
        for (Front front : fronts) {
            front.forward(forward, work);
        }
        for (int number = fronts.length - 1; number >= 0; number--) {
            fronts[number].backward(forward, b, work);
        }
    }

    /** The factors as sparse rows, for solving many systems side by side. */
    public TriangularFactors triangular() {
        int size = pattern.size();
        int[] source = new int[size];
        int[] order = new int[size];
        double[] inverseDiagonal = new double[size];
        // A row goes by the name of the column in which it is the pivot.
        int[] name = new int[size];
        int count = 0;
        for (Front front : fronts) {
            for (int k = 0; k < front.pivots; k++) {
                source[front.columns[k]] = front.rows[k];
                name[front.rows[k]] = front.columns[k];
                inverseDiagonal[front.columns[k]] = 1 / front.upper[k][k];
                order[count++] = front.columns[k];
            }
        }
        SparseMatrix lower = rowsOf(entries -> {
            for (Front front : fronts) {
                for (int i = 1; i < front.size(); i++) {
                    for (int k = 0; k < Math.min(i, front.pivots); k++) {
                        entries.add(name[front.rows[i]], front.columns[k], -front.lower[k][i]);
                    }
                }
            }
        });
        SparseMatrix upper = rowsOf(entries -> {
            for (Front front : fronts) {
                for (int k = 0; k < front.pivots; k++) {
                    for (int j = k + 1; j < front.size(); j++) {
                        entries.add(front.columns[k], front.columns[j], -front.upper[k][j] / front.upper[k][k]);
                    }
                }
            }
        });
        return new TriangularFactors(source, order, lower, inverseDiagonal, upper);
    }

    /** Counts the entries of each row, and then stores them in the order in which they come. */
    private SparseMatrix rowsOf(Consumer<JacobianEntries> reporter) {
        int[] start = new int[pattern.size() + 1];
        reporter.accept((i, j, value) -> start[i + 1] += Math.abs(value) < Double.MIN_NORMAL ? 0 : 1);
        for (int i = 0; i < pattern.size(); i++) {
            start[i + 1] = Math.addExact(start[i + 1], start[i]);
        }
        int[] next = start.clone();
        int[] column = new int[start[pattern.size()]];
        double[] stored = new double[column.length];
        reporter.accept((i, j, value) -> {
            if (!(Math.abs(value) < Double.MIN_NORMAL)) {
                column[next[i]] = j;
                stored[next[i]++] = value;
            }
        });
        return new SparseMatrix(start, column, stored);
    }
}
