package org.trophsim.simulator.internal.plan;

import java.util.stream.IntStream;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.community.OtherEquilibria;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.EulerMaruyamaMethod;
import org.trophsim.simulator.internal.method.MethodRule;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.RecordedTimes;
import org.trophsim.simulator.internal.method.Samples;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.yaml.Setting;

/** How a scenario will be run: from what state, by what method, and with which samples. */
public record Plan(Problem problem, Choice choice, Samples samples) {
    /** Beyond these sizes a replicate of the exact process takes far longer to run than to store. */
    private static final double MOST_EVENTS_TOGETHER = 3e5;

    private static final int MOST_POPULATIONS_TOGETHER = 500;

    public static Plan of(Scenario scenario) {
        Setting time = scenario.setting("time");
        time.at("end").required("1000");
        RecordedTimes times =
                new RecordedTimes(time, scenario.end().orElseThrow(), scenario.burnIn(), scenario.recordEvery());
        double[] start = startOf(scenario);
        if (WholeCounts.areNeeded(scenario)) {
            start = WholeCounts.start(scenario, start);
            WholeCounts.requireInPulses(scenario);
        }
        Problem problem = new Problem(
                scenario.system(),
                start,
                scenario.start() == null,
                scenario.events(),
                scenario.extinctionThreshold(),
                times);
        requireDefinedAtStart(scenario, problem.start());
        if (!problem.forcing().complete()) {
            throw time.at("end")
                    .error(
                            "covers too many jumps or kinks in time to find them all",
                            "Shorten the run, or replace the `if`, `abs`, `min` or `max` of t by a smooth function.");
        }
        if (problem.restsUnstably()) {
            scenario.files()
                    .warn(
                            "The run starts at an unstable equilibrium, and without noise only rounding error can move it from there. Give a `start` to see where the model goes.");
        }
        try {
            Choice choice = MethodRule.choose(problem, scenario.integrator(), scenario.step(), scenario.bias());
            return new Plan(problem, choice, times.samples(choice));
        } catch (IntegrationFailure e) {
            throw Failures.explain(e, scenario, "");
        }
    }

    private static void requireDefinedAtStart(Scenario scenario, double[] start) {
        if (scenario.equations().typed()) {
            double[] rate = new double[start.length];
            scenario.equations().drift(0, start, rate);
            IntStream.range(0, rate.length)
                    .filter(i -> !Double.isFinite(rate[i]))
                    .findFirst()
                    .ifPresent(i -> {
                        throw Failures.explain(
                                new IntegrationFailure(IntegrationFailure.Kind.UNDEFINED, i, 0, 0),
                                scenario.labels(),
                                "");
                    });
        }
    }

    private static double[] startOf(Scenario scenario) {
        double[] given = scenario.start();
        if (given != null) {
            return given;
        }
        boolean bitsMustLast =
                scenario.step().isPresent() && scenario.integrator().orElse(null) instanceof EulerMaruyamaMethod;
        Equilibrium equilibrium =
                bitsMustLast ? Equilibrium.withLastingBits(scenario.community()) : Equilibrium.of(scenario.community());
        if (!equilibrium.feasible()) {
            throw scenario.setting("start")
                    .error(
                            "is the equilibrium, and there is none to start from",
                            equilibrium.obstacle() + " Give a starting biomass, such as `start: 0.1`.");
        }
        if (scenario.community().equations().dependsOnTime()) {
            scenario.files().note("The run starts at the equilibrium that the equations have while t is held at 0.");
        }
        OtherEquilibria.warning(scenario.community(), equilibrium.biomass()).ifPresent(scenario.files()::warn);
        return equilibrium.biomass();
    }

    /** How many replicates run together. Those of the exact process gain nothing from vectors, but brief ones share their writes. */
    public int blockWidth(int replicates, Execution execution) {
        boolean together = choice instanceof Choice.FixedStep
                || (choice instanceof Choice.Exact exact
                        && exact.forecast().events() < MOST_EVENTS_TOGETHER
                        && start().length <= MOST_POPULATIONS_TOGETHER);
        return together ? execution.blockWidth(replicates, start().length) : 1;
    }

    public double[] start() {
        return problem.start();
    }

    public double end() {
        return problem.times().end();
    }
}
