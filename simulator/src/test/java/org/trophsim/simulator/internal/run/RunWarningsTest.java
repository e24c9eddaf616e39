package org.trophsim.simulator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.trophsim.simulator.internal.run.StrongNoiseTest.CYCLES;
import static org.trophsim.simulator.internal.run.StrongNoiseTest.FAST_AND_SLOW;
import static org.trophsim.simulator.internal.run.StrongNoiseTest.FIRST_PASSAGE;
import static org.trophsim.simulator.internal.run.StrongNoiseTest.LOGISTIC;
import static org.trophsim.simulator.internal.run.StrongNoiseTest.SINK;
import static org.trophsim.simulator.internal.run.StrongNoiseTest.finalTotals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.Statistics;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.RunReview;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** What a run says about the harm that its method or step does. */
class RunWarningsTest {
    @TempDir
    Path folder;

    @Test
    void flooringIsSizedBesideTheTotal() {
        String[] euler = {"integrator=euler-maruyama", "time.step=0.01", "replicates=1000"};
        assertThat(Runs.warnings(folder, SINK, euler))
                .anyMatch(warning -> warning.matches(
                        ".*created 0\\.\\d+ of biomass per replicate, beside a mean total of.*splitting.*"));
        // Without growth, all that the total gains has been created, apart from noise whose mean is zero.
        Runs.Result result = Runs.run(folder, SINK.replace("growth: -0.1", "growth: 0"), euler);
        double[] created = (double[]) result.get("summary/created");
        double[] totals = finalTotals(result);
        assertThat(StatUtils.mean(created))
                .as("enough to show")
                .isGreaterThan(Statistics.Z * Statistics.standardError(totals));
        Statistics.assertMean(
                "total less what was created",
                IntStream.range(0, totals.length)
                        .mapToDouble(r -> totals[r] - created[r])
                        .toArray(),
                1);
    }

    @Test
    void aNamedMethodOrStepIsHonouredAndItsHarmIsSized() {
        // Looking only at the ends of steps of 0.02 gives a mean time of 595 for 491.
        assertThat(Runs.warnings(folder, FIRST_PASSAGE, "integrator=euler-maruyama", "time.step=0.02"))
                .singleElement()
                .asString()
                .containsPattern("off by about [23]\\d%: crossings");
        // At this step the trapezoid gives the fast species a variance of 0.0037 for 0.0050.
        assertThat(Runs.warnings(
                        folder,
                        FAST_AND_SLOW,
                        "noise={type: demographic, sigma: [0.002, 1]}",
                        "integrator=trapezoid",
                        "time={end: 1e4, step: 100}"))
                .singleElement()
                .asString()
                .containsPattern("off by about [23]\\d%: the fluctuations within a step");
        assertThat(Runs.warnings(folder, CYCLES, "integrator=euler-maruyama", "time.step=0.01"))
                .singleElement()
                .asString()
                .contains("pumped up");
        assertThat(Runs.warnings(
                        folder,
                        LOGISTIC,
                        "noise={type: environmental, sigma: 0.5, timescale: 1e-3}",
                        "integrator=euler-maruyama",
                        "time={end: 10, step: 0.01}"))
                .singleElement()
                .asString()
                .containsPattern("off by about 1\\d%: the timescale");
    }

    @Test
    void aRunOfHoursSaysSoWithTheAlternatives() {
        List<String> warnings = new ArrayList<>();
        new Ensemble(Runs.read(FAST_AND_SLOW, "noise={type: demographic, sigma: [0.002, 1]}", "time={end: 1e10}"), 0, 8)
                .announce(new Execution(1, Progress.warningsTo(warnings::add), false, false));
        assertThat(warnings)
                .singleElement()
                .asString()
                .containsPattern("will take about [\\d.]+ hours.*trapezoid with step \\d+ would take .* off by about");
    }

    @Test
    void ratesThatOnlyTheRunItselfMeetsAreReported() {

        Plan plan = Plan.of(Runs.read(LOGISTIC, "noise={type: environmental, sigma: 0.01}", "time={end: 1000}"));
        Choice.FixedStep choice = (Choice.FixedStep) plan.choice();
        assertThat(RunReview.ofRates(plan.problem(), choice, List.of(new double[] {1}, new double[] {1.05})))
                .isEmpty();
        assertThat(RunReview.ofRates(plan.problem(), choice, List.of(new double[] {1}, new double[] {10.5}))
                        .orElseThrow())
                .contains("rates near 20");
    }

    @Test
    void anAwkwardBurnInIsRunWithAWarning() {
        assertThat(Runs.warnings(
                        folder,
                        LOGISTIC,
                        "noise={type: environmental, sigma: 0.01}",
                        "time={end: 5, record-every: 0.1, burn-in: 3.14159}"))
                .singleElement()
                .asString()
                .contains("multiple of record-every");
    }
}
