package org.trophsim.cli.internal.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.ExtinctionLog;
import org.trophsim.simulator.internal.store.ResultFile;

/**
 * What the log of extinctions says of each species, over the replicates that did not fail. The log has only each population's first
 * and last extinction, so it cannot tell how many patches were occupied at a time.
 *
 * @param regional by species, when each replicate lost it for good; empty if the file has no final state to tell that by
 * @param local by species, when each population that was present at the start first went extinct
 * @param recolonised how many of those populations came back after it
 */
record Survival(List<SurvivalCurve> regional, List<SurvivalCurve> local, long recolonised, double end) {
    static Optional<Survival> of(StoredRun run) {
        ResultFile file = run.file();
        double end = run.scenario().end().orElse(0);
        if (!file.has(ExtinctionLog.FIRST) || end <= 0) {
            return Optional.empty();
        }
        Labels labels = run.labels();
        int size = labels.populations();
        List<SurvivalCurve> regional = curves(run.finalState(0).isPresent() ? labels.speciesCount() : 0, end);
        List<SurvivalCurve> local = curves(labels.speciesCount(), end);
        long recolonised = 0;
        for (int row : run.failed().others().toArray()) {
            double[] first = file.numbers(ExtinctionLog.FIRST, (long) row * size, size);
            double[] last = file.numbers(ExtinctionLog.LAST, (long) row * size, size);
            Optional<double[]> state = run.finalState(row);
            for (int i = 0; i < size; i++) {
                // A population that starts below the threshold is logged at time 0, and was never at risk.
                if (!labels.isAbiotic(i) && first[i] != 0) {
                    local.get(i % labels.speciesCount()).add(first[i]);
                    boolean present = state.isPresent() && state.get()[i] > 0;
                    recolonised += first[i] > 0 && (last[i] > first[i] || present) ? 1 : 0;
                }
            }
            for (int s = 0; s < regional.size(); s++) {
                double time = lostForGood(labels, s, state.orElseThrow(), last);
                if (!labels.isAbiotic(s) && time != 0) {
                    regional.get(s).add(time);
                }
            }
        }
        return Optional.of(new Survival(regional, local, recolonised, end));
    }

    private static List<SurvivalCurve> curves(int count, double end) {
        return Stream.generate(() -> new SurvivalCurve(end)).limit(count).toList();
    }

    /** The last extinction of a species that ends absent from every patch; NaN if it ends present, and 0 if it was never there. */
    private static double lostForGood(Labels labels, int species, double[] state, double[] last) {
        double time = 0;
        for (int patch = 0; patch < labels.patchCount(); patch++) {
            int i = labels.index(patch, species);
            // A threshold of 0 logs an extinction at the smallest normal number.
            if (Math.abs(state[i]) >= Double.MIN_NORMAL) {
                return Double.NaN;
            }
            time = last[i] > time ? last[i] : time;
        }
        return time;
    }

    long localLosses() {
        return local.stream().mapToLong(SurvivalCurve::lost).sum();
    }

    long populations() {
        return local.stream().mapToLong(SurvivalCurve::watched).sum();
    }

    /** The species with any loss, those lost from the landscape most often coming first. */
    List<Integer> afflicted() {
        return IntStream.range(0, local.size())
                .filter(s -> local.get(s).lost() > 0 || regionalLosses(s) > 0)
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(s -> -regionalLosses(s))
                        .thenComparingLong(s -> -local.get(s).lost()))
                .toList();
    }

    long regionalLosses(int species) {
        return regional.isEmpty() ? 0 : regional.get(species).lost();
    }
}
