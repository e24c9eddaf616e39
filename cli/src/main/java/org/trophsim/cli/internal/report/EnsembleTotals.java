package org.trophsim.cli.internal.report;

import java.util.Arrays;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.scenario.Selection;
import org.trophsim.simulator.internal.work.Progress;

/**
 * Some species' totals over the recorded patches, at some times, in the replicates that did not fail. The limits on all three
 * keep it within 32 MB for any file.
 *
 * @param sorted by species and time, the replicates' totals in rising order
 */
record EnsembleTotals(int[] species, double[] times, double[][][] sorted) {
    /** More panels than this would bury the rest of the page. */
    private static final int MOST_SPECIES = 8;

    /** This is about one time to a pixel of a panel. */
    private static final int MOST_TIMES = 501;

    /** With so many replicates, the share below the 5% quantile is known to 0.7%. They are independent, so the first are a fair sample. */
    private static final int MOST_REPLICATES = 1_000;

    /** Reading so many numbers at once costs little more than reading one, so samples that lie this close are read together. */
    private static final int NUMBERS_AT_ONCE = 1 << 14;

    static EnsembleTotals of(StoredRun run, Progress progress) {
        Recording recording = run.recording();
        Selection recorded = recording.recorded().selection();
        int[] columns = StoredRun.spread(recorded.species().length, MOST_SPECIES);
        int[] samples = StoredRun.spread(recording.samples(), MOST_TIMES);
        int[] rows = run.failed().others().limit(MOST_REPLICATES).toArray();
        int size = recording.recorded().size();
        double[] times = new double[samples.length];
        double[][][] totals = new double[columns.length][samples.length][rows.length];
        progress.begin("Gathering the replicates");
        // The file is read in its own order, since a compressed one is inflated a chunk at a time.
        for (int r = 0; r < rows.length; r++) {
            int replicate = r;
            int next = 0;
            while (next < samples.length) {
                int from = next++;
                while (next < samples.length && (long) (samples[next] - samples[from]) * size < NUMBERS_AT_ONCE) {
                    next++;
                }
                recording.scan(rows[r], samples[from], samples[next - 1] + 1, (sample, time, values, first) -> {
                    int t = Arrays.binarySearch(samples, sample);
                    if (t < 0) {
                        return;
                    }
                    times[t] = time;
                    for (int s = 0; s < columns.length; s++) {
                        for (int place = columns[s]; place < size; place += recorded.species().length) {
                            totals[s][t][replicate] += values[first + place];
                        }
                    }
                });
            }
            progress.advance(1.0 / rows.length);
        }
        Arrays.stream(totals).flatMap(Arrays::stream).forEach(Arrays::sort);
        return new EnsembleTotals(
                Arrays.stream(columns).map(k -> recorded.species()[k]).toArray(), times, totals);
    }

    int replicates() {
        return sorted[0][0].length;
    }

    /** A quantile of the kth species at each time, interpolated between replicates as R and NumPy do by default. */
    double[] quantile(int k, double share) {
        double place = share * (replicates() - 1);
        int below = (int) place;
        int above = Math.min(below + 1, replicates() - 1);
        return Arrays.stream(sorted[k])
                .mapToDouble(totals -> totals[below] + (place - below) * (totals[above] - totals[below]))
                .toArray();
    }

    boolean replicatesDiffer(int k) {
        return !Arrays.equals(quantile(k, 0), quantile(k, 1));
    }

    /** Says over what the totals are taken; nothing if there is one patch. */
    static String scope(StoredRun run) {
        int patches = run.recording().recorded().selection().patches().length;
        if (patches == run.labels().patchCount()) {
            return patches == 1 ? "" : " summed over all " + patches + " patches";
        }
        return patches == 1 ? " in the recorded patch" : " summed over the " + patches + " recorded patches";
    }
}
