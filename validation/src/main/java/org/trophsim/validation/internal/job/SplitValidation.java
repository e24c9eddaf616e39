package org.trophsim.validation.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.theory.Analysis;

/** One validation in shards. Its units are its checks, since a check samples in rounds that cannot be cut apart. */
record SplitValidation(Scenario scenario, ValidateJob job) implements PartitionedJob {

    @Override
    public ResultLayout header() {
        return scenario.source()
                .provenance(job.command(), job.options() + scenario.files().digest());
    }

    @Override
    public int units() {
        return job.checks().size();
    }

    @Override
    public String task() {
        return "Validating";
    }

    @Override
    public double prepare(Execution execution) {
        double bytes = job.bytes(scenario);
        job.announce(scenario, execution.progress());
        return bytes;
    }

    @Override
    public void perform(int unit, Path file, Execution execution) {
        Analysis analysis = AnalyzeJob.analyse(scenario, execution.progress());
        try (Output output = Output.claim(file, true)) {
            output.write(job.describe(
                    analysis,
                    Outcome.of(
                            analysis,
                            analysis.scenario(),
                            List.of(job.checks().get(unit)),
                            job.standard(),
                            execution)));
        }
    }

    @Override
    public List<Path> companions(Path file) {
        return List.of();
    }

    @Override
    public ResultLayout finish(Results results, Path file) {
        return join(results, units());
    }

    /**
     * Joins so many units, which for the shards of an earlier release may be fewer than there are checks now. The first unit has
     * the theory and, from the covariance check, the method.
     */
    static ResultLayout join(Results results, int units) {
        List<Outcome> outcomes = IntStream.range(0, units)
                .mapToObj(unit -> results.read(unit, Outcome::load))
                .toList();
        return Axes.name(
                Outcome.joined(outcomes).store(results.read(0, ResultFile::copy).remove(Outcome.GROUP)), 0);
    }
}
