package org.trophsim.integrators.internal.process;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * Every independent stream of events on a landscape: each process in each patch, and each kind of move along each link.
 * Channel c changes the populations from {@code start[c]} up to {@code start[c + 1]}.
 *
 * @param rateRow the place of its rate among {@link Processes#rates}
 * @param share the part of that rate that is its own, which is below one only for a move
 */
public record Channels(int[] rateRow, double[] share, int[] start, int[] population, double[] change) {
    static Channels of(Processes processes) {
        IntStream.Builder rows = IntStream.builder();
        DoubleStream.Builder shares = DoubleStream.builder();
        IntStream.Builder starts = IntStream.builder().add(0);
        IntStream.Builder populations = IntStream.builder();
        DoubleStream.Builder changes = DoubleStream.builder();
        SparseMatrix links = processes.routes().shares();
        int entries = 0;
        for (int row = 0; row < processes.patches() * processes.count(); row++) {
            int first = row / processes.count() * processes.variables();
            Jump jump = processes.all().get(row % processes.count());
            if (!processes.isMove(row % processes.count())) {
                Arrays.stream(jump.variables()).forEach(variable -> populations.add(first + variable));
                Arrays.stream(jump.changes()).forEach(changes);
                rows.add(row);
                shares.add(1);
                entries += jump.variables().length;
                starts.add(entries);
                continue;
            }
            int from = first + jump.variables()[0];
            for (int link = links.start()[from]; link < links.start()[from + 1]; link++) {
                populations.add(from).add(links.column()[link]);
                changes.add(-1).add(1);
                rows.add(row);
                shares.add(links.value()[link]);
                entries += 2;
                starts.add(entries);
            }
        }
        return new Channels(
                rows.build().toArray(),
                shares.build().toArray(),
                starts.build().toArray(),
                populations.build().toArray(),
                changes.build().toArray());
    }

    public int size() {
        return rateRow.length;
    }

    /** Reports the covariance that the events add per unit time: each channel's rate times the products of its changes. */
    void covariance(double[] rates, JacobianEntries entries) {
        for (int c = 0; c < size(); c++) {
            double rate = rates[rateRow[c]] * share[c];
            for (int a = start[c]; rate > 0 && a < start[c + 1]; a++) {
                for (int b = start[c]; b < start[c + 1]; b++) {
                    entries.add(population[a], population[b], rate * change[a] * change[b]);
                }
            }
        }
    }
}
