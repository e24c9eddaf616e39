package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.util.List;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;

/** When, in which population and how each replicate failed. All three are NaN for a replicate that did not. */
public final class FailureLog implements Measure {
    public static final Dataset.Numeric TIME = Dataset.reals("summary/failed", Axis.REPLICATE);
    static final Dataset.Numeric POPULATION = Dataset.reals("summary/failed_population", Axis.REPLICATE);

    /** The place of the cause in {@link #CAUSES}, counted from 1. */
    static final Dataset.Numeric CAUSE = Dataset.reals("summary/failed_cause", Axis.REPLICATE);

    /** Under individual noise, the place in {@link #PROCESS_NAMES} of the process at fault, counted from 1. */
    static final Dataset.Numeric PROCESS = Dataset.reals("summary/failed_process", Axis.REPLICATE);

    static final Dataset.Texts PROCESS_NAMES = new Dataset.Texts("model/processes");

    /** The order is part of the file format. */
    static final List<IntegrationFailure.Kind> CAUSES = List.of(
            IntegrationFailure.Kind.DIVERGED,
            IntegrationFailure.Kind.STALLED,
            IntegrationFailure.Kind.STIFF,
            IntegrationFailure.Kind.UNDEFINED,
            IntegrationFailure.Kind.NEGATIVE,
            IntegrationFailure.Kind.CHATTERS,
            IntegrationFailure.Kind.NEGATIVE_RATE,
            IntegrationFailure.Kind.UNDEFINED_RATE,
            IntegrationFailure.Kind.OVERDRAWN,
            IntegrationFailure.Kind.EXPLODED);

    @Override
    public List<Dataset.Numeric> datasets() {
        return List.of(TIME, POPULATION, CAUSE, PROCESS);
    }

    @Override
    public List<Dataset.Numeric> datasetsFor(Scenario scenario) {
        return scenario.countsIndividuals() ? datasets() : List.of(TIME, POPULATION, CAUSE);
    }

    @Override
    public Observer observe(ObservedBlock block, BlockOutput output) {
        return new FinalObserver() {
            @Override
            public void finish(IntegrationLoop loop) {}

            @Override
            public void fail(IntegrationLoop loop, IntegrationFailure failure) throws IOException {
                output.file().write(POPULATION, output.firstRow(), failure.component());
                output.file().write(CAUSE, output.firstRow(), CAUSES.indexOf(failure.kind()) + 1);
                if (failure.process().isPresent()) {
                    output.file()
                            .write(PROCESS, output.firstRow(), failure.process().getAsInt() + 1);
                }
                // The time marks the replicate as failed, so it comes last.
                output.file().write(TIME, output.firstRow(), failure.time());
            }
        };
    }
}
