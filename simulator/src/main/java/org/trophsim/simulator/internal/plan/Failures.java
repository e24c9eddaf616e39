package org.trophsim.simulator.internal.plan;

import java.util.List;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** Puts the failure of an integration into words that name the population. */
public final class Failures {
    private static final String KEEP_DISPERSAL_POSITIVE =
            "A rate of leaving cannot be negative: write it as max(0, ...), or in a form that stays positive, such as exp(...).";

    private static final String KEEP_RATES_POSITIVE =
            "Under individual noise a rate is a number of events per unit time. Write gains and losses as separate processes, as in `x -> 2 x; r * x` and `x -> ; r * x^2 / K`, or write max(0, ...).";

    private Failures() {}

    public static SimulationException ofNegativeRateAtEquilibrium(Scenario scenario, Processes.NegativeRate found) {
        Processes processes = scenario.noise().individual().orElseThrow().processes();
        return new SimulationException(
                "The rate of "
                        + Words.printable(processes.all().get(found.process()).name()) + " is "
                        + Numbers.brief(found.rate()) + " for "
                        + scenario.labels().describe(processes.populationOf(found.process(), found.patch()))
                        + " at the equilibrium.",
                KEEP_RATES_POSITIVE);
    }

    /** Stops a run whose formula for a dispersal rate is below zero in the state that it is told to start from. */
    public static void requireDispersalAtStart(Scenario scenario) {
        double[] start = scenario.start();
        Equations equations = scenario.community().equations();
        if (start == null || !equations.typed()) {
            return;
        }
        equations.dispersalAt(0, start).rates().forEach((to, from, rate) -> {
            if (rate < 0) {
                throw new SimulationException(
                        "The formula of dispersal.rate comes to "
                                + Numbers.brief(
                                        rate / equations.dispersal().rates().get(to, from)) + " for "
                                + scenario.labels().describe(from) + " at the start.",
                        KEEP_DISPERSAL_POSITIVE);
            }
        });
    }

    /** Words a failure for the user; {@code where} is empty or a phrase such as " of replicate 3". */
    public static SimulationException explain(IntegrationFailure failure, Labels labels, String where) {
        return explain(failure, labels, where, false, List.of());
    }

    /** The same for a scenario that may have individual noise, whose processes it can then name. */
    public static SimulationException explain(IntegrationFailure failure, Scenario scenario, String where) {
        return explain(failure, scenario.labels(), where, false, scenario.processNames());
    }

    /** The same, where it may be known that a dispersal rate is a formula, which is then the first suspect, and what the processes are called. */
    public static SimulationException explain(
            IntegrationFailure failure,
            Labels labels,
            String where,
            boolean dispersalIsFormula,
            List<String> processes) {
        int number = failure.process().orElse(processes.size());
        String process = number < processes.size() ? Words.printable(processes.get(number)) : "a process";
        String place = labels.describe(failure.component()) + where;
        String time = " at time " + Numbers.significant(failure.time(), 6);
        return switch (failure.kind()) {
            case DIVERGED ->
                new SimulationException(
                        "The run blew up: " + place + " grew without bound" + time + ".",
                        "Check that growth is limited by self-regulation. If it is, use a shorter step or weaker noise.");
            case STALLED ->
                new SimulationException(
                        "The run blew up or stalled: " + place + " changes too fast for any step" + time + ".",
                        "Check that growth is limited by self-regulation, and that the noise is not overwhelming.");
            case UNDEFINED ->
                new SimulationException(
                        "The equation for " + place + " gave no finite number" + time + ".",
                        (dispersalIsFormula
                                        ? "The formula of dispersal.rate may have fallen below zero, in this patch or a linked one. "
                                                + KEEP_DISPERSAL_POSITIVE + " Otherwise, look in the equation"
                                        : "Look in it")
                                + ", in its helpers and in any press or dispersal rate for a division by zero, a root or logarithm of a negative number, or growth without bound. A term such as x / (x + y) or x * log(x) is undefined once its populations are zero: write if(x > 0, x * log(x), 0). Under noise a step may pass the edge of a root: write sqrt(max(0, p * (1 - p))).");
            case NEGATIVE ->
                new SimulationException(
                        "The equation for " + place + " drives it below zero" + time
                                + ": its rate is negative where nothing is left.",
                        "Make each loss vanish with the variable, as h * x / (k + x) does. A press with a negative `add` is a harvest that stops at zero. If the variable may be negative, declare it with `signed: true` under model.variables.");
            case CHATTERS ->
                new SimulationException(
                        "The run slides along a level at which an `if` switches, and would take endless tiny steps: "
                                + place + time + ".",
                        "Replace the switch by a steep smooth one, such as (1 + tanh((x - level) / 0.001)) / 2.");
            case STIFF ->
                new SimulationException(
                        "The model is too stiff for rk45, which would crawl from here: " + place + time + ".",
                        "Use `integrator: auto`, or name rosenbrock or bdf.");
            case NEGATIVE_RATE ->
                new SimulationException(
                        "The rate of " + process + " is negative, for " + place + time + ".", KEEP_RATES_POSITIVE);
            case UNDEFINED_RATE ->
                new SimulationException(
                        "The rate of " + process + " is undefined or has no bound, for " + place + time + ".",
                        "Look in it for a division by zero, a root or logarithm of a negative number, or growth without bound. Counts do reach zero, so guard a ratio: if(x + y > 0, x / (x + y), 0).");
            case OVERDRAWN ->
                new SimulationException(
                        "An event of " + process + " would take " + place + " below zero" + time + ".",
                        "Let its rate vanish when too few are left: d * x for a process that takes one, and k * x * (x - 1) for one that takes two.");
            case EXPLODED ->
                new SimulationException(
                        "The run exploded: " + place + " was on the way to counts whose events could never all be made"
                                + time + ".",
                        "Check that growth is limited by self-regulation. If the counts are meant to be so large, use `integrator: splitting`, the diffusion approximation.");
        };
    }
}
