package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.EventCount;
import org.trophsim.simulator.internal.run.FailedReplicates;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.run.Survivors;
import org.trophsim.simulator.internal.store.ResultFile;

/** A run's file, with what several sections of its page need to know. */
record StoredRun(ResultFile file, Recording recording, FailedReplicates failed, StoredScenario scenario) {

    static StoredRun of(ResultFile file) {
        Recording recording = new Recording(file);
        return new StoredRun(file, recording, new FailedReplicates(file), StoredScenario.of(file, recording.labels()));
    }

    Labels labels() {
        return recording.labels();
    }

    boolean countsIndividuals() {
        return file.has(EventCount.EVENTS);
    }

    /** What a variable measures, as the name of an axis. */
    String quantity(int species) {
        return countsIndividuals() ? "Individuals" : labels().isAbiotic(species) ? "Value" : "Biomass";
    }

    /** What the species measure, within a sentence. */
    String noun() {
        return countsIndividuals() ? "number" : "biomass";
    }

    /** The state of a replicate at time.end. Files of the first release do not have it. */
    Optional<double[]> finalState(int row) {
        int size = labels().populations();
        return file.has(Survivors.FINAL_BIOMASS)
                ? Optional.of(file.numbers(Survivors.FINAL_BIOMASS, (long) row * size, size))
                : Optional.empty();
    }

    /** Names a population, by its species alone if there is one patch. */
    static String name(Labels labels, int population) {
        return labels.patchCount() > 1 ? labels.describe(population) : labels.speciesOf(population);
    }

    /** At most so many of some indices, evenly spread, with the first and the last among them. */
    static int[] spread(int[] indices, int most) {
        return Arrays.stream(spread(indices.length, most)).map(k -> indices[k]).toArray();
    }

    /** The same for the indices below a count. */
    static int[] spread(int count, int most) {
        return IntStream.range(0, Math.min(count, most))
                .map(k -> count <= most ? k : (int) ((long) k * (count - 1) / (most - 1)))
                .toArray();
    }
}
