package org.trophsim.validation.internal.theory;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.community.OtherEquilibria;
import org.trophsim.simulator.internal.plan.Failures;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.attractor.AttractorDatasets;
import org.trophsim.validation.internal.attractor.AttractorSearch;

/** A scenario's interior equilibrium or the attractor that it reaches, and whatever theory holds there. */
public final class Analysis {
    private static final String OFFER_ATTRACTOR =
            " With `theory: {at: attractor}`, the theory is for what the model reaches from `start`.";

    /** Null at the interior equilibrium. */
    private @Nullable Attractor attractor;

    /** Null unless the attractor is a point. */
    private @Nullable SurvivingCommunity survivors;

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
        if (!scenario.atAttractor()) {
            return forcingOf(scenario)
                    .map(why -> without(scenario, why))
                    .orElseGet(() -> atEquilibrium(scenario, dense, progress));
        }
        if (dense) {
            Theory.requireRoom(scenario);
        }
        Optional<Attractor> found = AttractorSearch.from(scenario, startOf(scenario, progress), progress);
        if (found.isEmpty()) {
            return without(
                    scenario,
                    "The equations or a lasting press depend on time, and not as sines or cosines with one common period. So there is"
                            + " no equilibrium or cycle to analyse. Use `run`, or hold the forcing fixed, for example with --set on its parameter.");
        }
        Analysis analysis;
        if (found.get() instanceof Attractor.Point point) {
            SurvivingCommunity survivors = new SurvivingCommunity(scenario, point);
            analysis = survivors.isEmpty()
                    ? new Analysis(scenario, new Equilibrium(point.state(), "Every population dies out."), null)
                    : atEquilibrium(survivors.scenario(), dense, progress);
            analysis.survivors = survivors;
        } else {
            analysis = without(
                    scenario,
                    found.get().explanation()
                            + (found.get() instanceof Attractor.Undecided
                                            && forcingOf(scenario).isEmpty()
                                    ? " With `theory: {at: interior}`, the theory is for the equilibrium with every population present."
                                    : ""));
        }
        analysis.attractor = found.get();
        return analysis;
    }

    /** Without a start of its own, a scenario begins at its interior equilibrium, as its runs do. */
    private static double[] startOf(Scenario scenario, Progress progress) {
        double[] given = scenario.start();
        if (given != null) {
            return given;
        }
        Equilibrium interior = Equilibrium.of(scenario.community());
        if (interior.feasible()) {
            return interior.biomass();
        }
        progress.note(
                "No `start` is given, and there is no equilibrium with every population present. The model is followed from a biomass of 1.");
        return DoubleStream.generate(() -> 1).limit(scenario.community().size()).toArray();
    }

    private static Analysis without(Scenario scenario, String obstacle) {
        double[] none = DoubleStream.generate(() -> Double.NaN)
                .limit(scenario.community().size())
                .toArray();
        return new Analysis(scenario, new Equilibrium(none, obstacle), null);
    }

    private static Analysis atEquilibrium(Scenario scenario, boolean dense, Progress progress) {
        Effort foreseen = Effort.of(scenario);
        foreseen.require(scenario);
        foreseen.announce(scenario, progress);
        Equilibrium equilibrium = Equilibrium.of(scenario.community());
        progress.advance(0.1);
        if (!equilibrium.feasible()) {
            return new Analysis(scenario, equilibrium, null);
        }
        double[] x = equilibrium.biomass();
        scenario.noise().individual().ifPresent(noise -> requireRatesOfEvents(scenario, noise.processes(), x));
        return new Analysis(
                scenario,
                equilibrium,
                dense ? Theory.at(scenario, x, progress) : large(scenario, x, foreseen, progress));
    }

    /** A process with a negative rate has no variance to give. */
    private static void requireRatesOfEvents(Scenario scenario, Processes processes, double[] x) {
        processes.negativeRate(0, x, processes.newNoise()).ifPresent(found -> {
            throw Failures.ofNegativeRateAtEquilibrium(scenario, found);
        });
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

    /** Empty at the interior equilibrium. */
    public Optional<Attractor> attractor() {
        return Optional.ofNullable(attractor);
    }

    /** The scenario that the theory is of. At a point that the model reached, that is the community of its survivors. */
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
        String obstacle =
                linear == null ? equilibrium.obstacle() : linear.stability().obstacle();
        return obstacle.isEmpty() || scenario.atAttractor() ? obstacle : obstacle + OFFER_ATTRACTOR;
    }

    /** The state of an analysis that has no linear theory. */
    private String stateWithoutTheory() {
        if (attractor != null) {
            return survivors != null ? "empty" : attractor.kind();
        }
        return forcingOf(scenario).isPresent() ? "forced" : equilibrium.searchedFully() ? "infeasible" : "undecided";
    }

    /** Adds /theory to a file. */
    public ResultLayout store(ResultLayout layout) {
        long[] shape = scenario.labels().shape();
        layout.put(TheoryDatasets.EQUILIBRIUM, equilibrium.biomass(), shape);
        if (!obstacle().isEmpty()) {
            layout.put(TheoryDatasets.OBSTACLE, obstacle());
        }
        if (attractor != null) {
            AttractorDatasets.store(attractor, scenario.labels(), layout);
        }
        if (linear == null) {
            return layout.put(TheoryDatasets.STATE, stateWithoutTheory());
        }
        PowerSpectra spectra = PowerSpectra.of(linear);
        spectra.store(layout);
        layout.put(TheoryDatasets.STATE, linear.stability().state().word())
                .put(TheoryDatasets.M1, linear.m1(), shape)
                .put(
                        TheoryDatasets.LEFT_OUT,
                        Stream.of(
                                        linear.leftOut(),
                                        presses.leftOut(),
                                        spectra.leftOut(),
                                        survivors == null ? List.<String>of() : survivors.leftOut())
                                .flatMap(List::stream)
                                .toList());
        linear.stability().store(layout);
        linear.store(layout);
        if (survivors != null) {
            survivors.amend(linear, layout);
        }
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
        if ((attractor instanceof Attractor.Cycle || attractor instanceof Attractor.Chaos)
                && !scenario.noise().isEmpty()) {
            progress.warn(
                    "The noise plays no part in this result: away from an equilibrium, the theory and its checks are for the noiseless model. `run` shows its effect.");
        }
        if (attractor instanceof Attractor.Reached reached) {
            reached.invasion()
                    .warnings(reached.system(), scenario.labels(), reached.state())
                    .forEach(progress::warn);
        }
        if (linear == null) {
            return;
        }
        BlindSpots blindSpots = new BlindSpots(scenario, linear.equilibrium());
        if (scenario.community().equations().typed()) {
            if (!scenario.atAttractor() || !scenario.setting("start").given()) {
                OtherEquilibria.warning(scenario.community(), linear.equilibrium())
                        .ifPresent(progress::warn);
            }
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
