package org.trophsim.validation.internal.theory;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.community.OtherEquilibria;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;

/** A scenario's equilibrium and whatever theory holds there. */
public final class Analysis {
    private final Scenario scenario;
    private final Equilibrium equilibrium;

    /** Null if the equilibrium is not feasible. */
    private final @Nullable LinearTheory linear;

    private final @Nullable PulseResponse pulses;
    private final PressShifts presses;

    private Analysis(Scenario scenario, Equilibrium equilibrium, @Nullable LinearTheory linear) {
        this.scenario = scenario;
        this.equilibrium = equilibrium;
        this.linear = linear;
        pulses = linear instanceof Theory dense && dense.spectrum().stable() ? PulseResponse.of(dense) : null;
        presses = linear == null ? PressShifts.NONE : PressShifts.under(linear);
    }

    public static Analysis of(Scenario scenario) {
        return of(scenario, Progress.SILENT);
    }

    /** The same, telling of each stage as its typical share of the time; LAPACK says nothing from within one. */
    public static Analysis of(Scenario scenario, Progress progress) {
        return of(scenario, Theory.isWithinReach(scenario), progress);
    }

    /** The size alone decides whether the theory is dense, and never the heap, so that every machine stores the same numbers. */
    static Analysis of(Scenario scenario, boolean dense, Progress progress) {
        Optional<String> forcing = forcingOf(scenario);
        if (forcing.isPresent()) {
            double[] none = DoubleStream.generate(() -> Double.NaN)
                    .limit(scenario.community().size())
                    .toArray();
            return new Analysis(scenario, new Equilibrium(none, forcing.get()), null);
        }
        Effort foreseen = Effort.of(scenario);
        foreseen.require(scenario);
        foreseen.announce(scenario, progress);
        Equilibrium equilibrium = Equilibrium.of(scenario.community());
        progress.advance(0.1);
        if (!equilibrium.feasible()) {
            return new Analysis(scenario, equilibrium, null);
        }
        double[] x = equilibrium.biomass();
        return new Analysis(
                scenario,
                equilibrium,
                dense ? Theory.at(scenario, x, progress) : large(scenario, x, foreseen, progress));
    }

    /** Only at the equilibrium is it certain whether the patches are alike, so the effort is judged once more. */
    private static LargeTheory large(Scenario scenario, double[] x, Effort foreseen, Progress progress) {
        LargeProblem problem = new LargeProblem(scenario, x);
        Effort effort = problem.effort();
        effort.require(scenario);
        if (!foreseen.isLong() || effort.seconds() > 2 * foreseen.seconds()) {
            effort.announce(scenario, progress);
        }
        return problem.solve(progress);
    }

    /** Says why there is no equilibrium, if something keeps changing in time. */
    private static Optional<String> forcingOf(Scenario scenario) {
        if (scenario.community().equations().dependsOnTime()) {
            return Optional.of(
                    "The equations depend on time, through t or a series, so there is no equilibrium and no linear theory. "
                            + "Use `run`, or hold the forcing fixed, for example with --set on its parameter.");
        }
        return scenario.lastingForces().isEmpty()
                ? Optional.empty()
                : Optional.of("The press " + Words.list(scenario.lastingForces())
                        + " varies in time and never ends, so there is no equilibrium and no linear theory. "
                        + "Use `run`, or analyse the unforced model with --set events=null.");
    }

    public Scenario scenario() {
        return scenario;
    }

    public Equilibrium equilibrium() {
        return equilibrium;
    }

    /** The dense theory; null if the equilibrium is not feasible, or the model is past the dense limit. */
    public @Nullable Theory theory() {
        return linear instanceof Theory dense ? dense : null;
    }

    /** Null without a dense theory, or if the equilibrium is not stable. */
    public @Nullable PulseResponse pulses() {
        return pulses;
    }

    /** Empty if the equilibrium is feasible and stable, else what is wrong with it. */
    public String obstacle() {
        return linear == null ? equilibrium.obstacle() : linear.stability().obstacle();
    }

    /** Adds /theory to a file. */
    public ResultLayout store(ResultLayout layout) {
        long[] shape = scenario.labels().shape();
        layout.put(TheoryDatasets.EQUILIBRIUM, equilibrium.biomass(), shape);
        if (!obstacle().isEmpty()) {
            layout.put(TheoryDatasets.OBSTACLE, obstacle());
        }
        if (linear == null) {
            return layout.put(
                    TheoryDatasets.STATE,
                    forcingOf(scenario).isPresent()
                            ? "forced"
                            : equilibrium.searchedFully() ? "infeasible" : "undecided");
        }
        PowerSpectra spectra = PowerSpectra.of(linear);
        spectra.store(layout);
        layout.put(TheoryDatasets.STATE, linear.stability().state().word())
                .put(TheoryDatasets.M1, linear.m1(), shape)
                .put(
                        TheoryDatasets.LEFT_OUT,
                        Stream.of(linear.leftOut(), presses.leftOut(), spectra.leftOut())
                                .flatMap(List::stream)
                                .toList());
        linear.stability().store(layout);
        linear.store(layout);
        presses.store(scenario.labels(), layout);
        if (pulses != null) {
            pulses.store(
                    layout.put(TheoryDatasets.PULSE_POPULATION, pulses.pulsed())
                            .put(TheoryDatasets.PULSE_TIME, pulses.times()),
                    TheoryDatasets.PULSE_RESPONSE,
                    pulses.response());
        }
        Optional<Variances> variances = linear.variances();
        if (variances.isPresent()) {
            variances.get().store(linear, layout);
        }
        PredictedCommunity.store(linear, variances, layout);
        return layout;
    }

    /** Warns of what the theory cannot see or could not compute. */
    public void warn(Progress progress) {
        if (linear == null) {
            return;
        }
        BlindSpots blindSpots = new BlindSpots(scenario, linear.equilibrium());
        if (scenario.community().equations().typed()) {
            OtherEquilibria.warning(scenario.community(), linear.equilibrium()).ifPresent(progress::warn);
            IntStream.concat(blindSpots.kinked().stream(), blindSpots.kinkedInNoise().stream())
                    .findFirst()
                    .ifPresent(
                            i -> progress.warn(
                                    "The equation for " + scenario.labels().describe(i)
                                            + " has a kink or a jump at the equilibrium. The slope is that of one side, and linear theory does not hold."));
        }
        Optional<Variances> variances = linear.variances();
        if (variances.isPresent()) {
            blindSpots.unseenNoise().forEach(progress::warn);
            variances.get().warn(linear, progress);
        }
        presses.warn(linear, progress);
    }
}
