package org.trophsim.simulator.internal.plan;

import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.MethodRule;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.RecordedTimes;
import org.trophsim.simulator.internal.method.Samples;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.yaml.Setting;

/** How a scenario will be run: from what state, by what method, and with which samples. */
public record Plan(Problem problem, Choice choice, Samples samples) {
    public static Plan of(Scenario scenario) {
        Setting time = scenario.setting("time");
        time.at("end").required("1000");
        RecordedTimes times =
                new RecordedTimes(time, scenario.end().orElseThrow(), scenario.burnIn(), scenario.recordEvery());
        Problem problem = new Problem(
                scenario.system(),
                startOf(scenario),
                scenario.start() == null,
                scenario.events(),
                scenario.extinctionThreshold(),
                times);
        Choice choice = MethodRule.choose(problem, scenario.integrator(), scenario.step(), scenario.bias());
        return new Plan(problem, choice, times.samples(choice));
    }

    private static double[] startOf(Scenario scenario) {
        double[] given = scenario.start();
        if (given != null) {
            return given;
        }
        Equilibrium equilibrium = Equilibrium.of(scenario.community());
        if (!equilibrium.feasible()) {
            throw scenario.setting("start")
                    .error(
                            "is the equilibrium, and there is none to start from",
                            equilibrium.obstacle() + " Give a starting biomass, such as `start: 0.1`.");
        }
        return equilibrium.biomass();
    }

    public double[] start() {
        return problem.start();
    }

    public double end() {
        return problem.times().end();
    }
}
