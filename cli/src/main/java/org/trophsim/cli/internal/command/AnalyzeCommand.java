package org.trophsim.cli.internal.command;

import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.validation.internal.job.AnalyzeJob;
import picocli.CommandLine.Command;

@Command(
        name = "analyze",
        description = "Compute the linear theory: equilibrium, eigenvalues, net effects and covariance.",
        footer = {
            "",
            "Examples:",
            "  trophsim analyze chain.yaml",
            "  trophsim analyze chain.yaml --set 'sweep.model.ma=[0.1, 1, 10]' --out by-ma.h5"
        })
final class AnalyzeCommand extends ScenarioCommand {
    @Override
    PointJob job() {
        return new AnalyzeJob();
    }
}
