package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.ModelDatasets;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.models.TypedEquations;
import org.trophsim.simulator.internal.plan.Failures;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The replicates in a run's file that blew up. All that is said of them comes from the file, so it does not depend on who ran them. */
public final class FailedReplicates {
    private final ResultFile file;
    private final double[] times;
    private final int count;

    /** A file that is not a run's has no replicates, and one of the first release has none that failed. */
    public FailedReplicates(ResultFile file) {
        this.file = file;
        times = file.numbersIfPresent(FailureLog.TIME).orElseGet(() -> {
            double[] none =
                    new double[file.has(Trajectory.SAMPLES_WRITTEN) ? file.shape(Trajectory.SAMPLES_WRITTEN)[0] : 0];
            Arrays.fill(none, Double.NaN);
            return none;
        });
        count = (int) rows().count();
    }

    /** For each replicate, the time at which it failed, or NaN. */
    public double[] times() {
        return times.clone();
    }

    public boolean any() {
        return count > 0;
    }

    public boolean all() {
        return any() && count == times.length;
    }

    public boolean includes(int row) {
        return !Double.isNaN(times[row]);
    }

    private IntStream rows() {
        return IntStream.range(0, times.length).filter(this::includes);
    }

    /** The rows of the replicates that did not fail. */
    public IntStream others() {
        return IntStream.range(0, times.length).filter(row -> !includes(row));
    }

    /** Says which failed, and what that does to the summaries; nothing if none did. */
    public Optional<String> caveat() {
        if (!any()) {
            return Optional.empty();
        }
        int first = firstNumber();
        List<String> which = rows().mapToObj(row -> (first + row) + " at time " + Numbers.significant(times[row], 6))
                .toList();
        return Optional.of(
                count + " of " + Words.count(times.length, "replicate") + " failed: " + Words.list(which) + "."
                        + (all()
                                ? ""
                                : " The summaries are over the other " + (times.length - count)
                                        + ", which are not a fair sample of the model."));
    }

    private int firstNumber() {
        return (int) file.numbers(Axis.REPLICATE.coordinates(), 0, 1)[0];
    }

    /** The cause of the failure of the replicate with the lowest number, and its remedy; nothing if none failed. */
    public Optional<String> explanation() {
        return explanation(count, times.length);
    }

    /** The same for the first shard with a failure, given the counts over all shards. */
    Optional<String> explanation(int failed, int replicates) {
        return rows().boxed().findFirst().map(row -> {
            double process = file.has(FailureLog.PROCESS) ? file.numbers(FailureLog.PROCESS, row, 1)[0] : Double.NaN;
            IntegrationFailure failure = IntegrationFailure.ofProcess(
                    FailureLog.CAUSES.get((int) file.numbers(FailureLog.CAUSE, row, 1)[0] - 1),
                    Double.isNaN(process) ? -1 : (int) process - 1,
                    (int) file.numbers(FailureLog.POPULATION, row, 1)[0],
                    times[row]);
            // Typed equations store their dispersal rates unless those are formulas.
            boolean dispersalIsFormula = file.has(TypedEquations.TEXT)
                    && !file.has(ModelDatasets.DISPERSAL_RATE)
                    && file.has(Landscape.LINKS.rows());
            return Failures.explain(
                                    failure,
                                    Labels.load(file),
                                    " of replicate " + (firstNumber() + row),
                                    dispersalIsFormula,
                                    file.has(FailureLog.PROCESS_NAMES)
                                            ? file.texts(FailureLog.PROCESS_NAMES)
                                            : List.of())
                            .getMessage()
                    + (replicates > 1 ? "\n" + failed + " of " + replicates + " replicates failed." : "");
        });
    }

    /** Throws if a replicate failed in this complete file. */
    public void requireNone() {
        explanation().ifPresent(cause -> {
            throw new SimulationException(
                    cause,
                    (all()
                                    ? (file.has(Trajectory.BIOMASS)
                                            ? "The samples up to then are in "
                                            : "No samples were recorded in ")
                                    : "The others are finished and kept in ")
                            + file.path() + ", where /summary/failed has the time of each failure.");
        });
    }
}
