package org.trophsim.simulator.internal.sweep;

import java.nio.file.Path;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.Ensemble;
import org.trophsim.simulator.internal.run.RunLayout;
import org.trophsim.simulator.internal.run.Summary;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Stored;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.store.Tree;
import org.trophsim.simulator.internal.work.Execution;

/**
 * The `run` command.
 *
 * @param replicate the one replicate to run, counted from 1, or zero for all
 */
public record RunJob(int replicate) implements PointJob {
    @Override
    public String command() {
        return "run";
    }

    private Ensemble ensemble(Scenario scenario) {
        return replicate > 0
                ? Ensemble.of(scenario, replicate - 1, 1)
                : Ensemble.of(scenario, 0, scenario.replicates());
    }

    @Override
    public double bytes(Scenario scenario) {
        return ensemble(scenario).layout().bytes();
    }

    @Override
    public void perform(Scenario scenario, Path file, Execution execution) {
        Ensemble ensemble = ensemble(scenario);
        Tree layout = ensemble.layout();
        ensemble.announce(execution.progress());
        ensemble.run(layout, file, execution);
    }

    @Override
    public Table rows(Stored point) {
        return Summary.load(point).table(Labels.load(point));
    }

    @Override
    public void relocate(Tree tree, String prefix, int point) {
        RunLayout.nameAxes(tree, prefix, 4 * point);
    }
}
