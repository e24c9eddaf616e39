package org.trophsim.validation.api;

import java.nio.file.Path;
import java.util.Optional;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.api.Simulation;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.job.ValidateJob;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/**
 * A simulation set against its linear theory, as by {@code trophsim validate}. Matrices are indexed by population, which is
 * {@code patch * speciesCount + species}; row i and column j hold the effect of j on i. The results are for the
 * undisturbed equilibrium, whatever the scenario's {@code start}, {@code events} and {@code extinction}, unless
 * its {@code theory.at} is {@code attractor}.
 */
public final class Validation {
    private final Analysis analysis;
    private final Outcome outcome;
    private final ValidateJob job;

    private Validation(Simulation simulation, ValidationContext.Standard standard) {
        job = new ValidateJob(standard);
        Scenario scenario = ScenarioSource.parse(
                        "scenario",
                        simulation.scenario(),
                        simulation.folder(),
                        simulation.model().orElse(null))
                .readSingle();
        ValidateJob.requireRoom(scenario);
        analysis = Analysis.of(scenario);
        outcome = Outcome.of(analysis, standard, Execution.standard());
    }

    /**
     * Validates on all cores, at a tolerance of 0.05.
     *
     * @param simulation the scenario
     * @return the result
     */
    public static Validation of(Simulation simulation) {
        return new Validation(simulation, ValidationContext.Standard.DEFAULT);
    }

    /**
     * Validates on all cores.
     *
     * @param simulation the scenario
     * @param tolerance the error that still counts as agreement
     * @return the result
     */
    public static Validation of(Simulation simulation, double tolerance) {
        return new Validation(simulation, new ValidationContext.Standard(tolerance, 0));
    }

    /** {@return whether the theory describes the simulation} */
    public Verdict verdict() {
        return outcome.verdict();
    }

    /** {@return the reason for the verdict, in words that may change between versions} */
    public String explanation() {
        return outcome.explanation();
    }

    /** {@return the equilibrium by population, if it is feasible} */
    public Optional<double[]> equilibrium() {
        return Optional.ofNullable(analysis.theory())
                .map(theory -> theory.equilibrium().clone());
    }

    /** {@return the Lyapunov covariance, if there is noise and the equilibrium is stable} */
    public Optional<double[][]> predictedCovariance() {
        return Optional.ofNullable(analysis.theory()).map(Theory::covariance).map(Matrix::toArrays);
    }

    /**
     * Stores the theory, the observations and the verdict. For a model given in Java, {@code /theory/m1} is NaN, since it needs
     * the separate terms of the drift.
     *
     * @param file the HDF5 file to write, which must not exist
     */
    public void write(Path file) {
        try (Output output = Output.claim(file, false)) {
            output.write(job.describe(analysis, outcome));
        }
    }
}
