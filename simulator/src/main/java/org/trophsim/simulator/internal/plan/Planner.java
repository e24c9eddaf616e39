package org.trophsim.simulator.internal.plan;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.yaml.Setting;

/** Chooses the method and the step, and refuses ones that cannot work. The number of replicates plays no part. */
final class Planner {
    /** The share of its stability limit at which Euler-Maruyama inflates a variance by about as much. */
    private static final double EULER_SHARE = 0.01;

    private static final int DEFAULT_SAMPLES = 1000;
    private static final double MOST_STEPS = 1e15;

    private final Scenario scenario;
    private final Setting time;
    private final int size;
    private final List<String> warnings = new ArrayList<>();

    Planner(Scenario scenario) {
        this.scenario = scenario;
        time = scenario.setting("time");
        size = scenario.community().size();
    }

    Plan plan() {
        time.at("end").required("1000");
        double[] start = start();
        boolean adaptive = scenario.integrator().adaptive()
                || (scenario.integrator() == Method.AUTO && scenario.noise().isEmpty());
        return adaptive ? adaptive(start) : fixedStep(start);
    }

    private double[] start() {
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

    private Plan adaptive(double[] start) {
        if (time.at("step").given()) {
            warnings.add(
                    "time.step is not used: without noise the step adapts to `tolerances`. For a fixed step, name euler-maruyama or trapezoid.");
        }
        Method method = scenario.integrator();
        boolean switching = false;
        String explanation = method.key();
        if (method == Method.AUTO) {
            Spectrum spectrum = Rates.at(scenario.community().dynamics(), start);
            boolean affordable = Equilibrium.denseIsAffordable(size);
            boolean stiff = affordable
                    && spectrum.fastest() > 1e3 * spectrum.slowest()
                    && 6 * scenario.end() / spectrum.eulerLimit(0.3) > 1e4 + 5.0 * size * size;
            method = stiff ? Method.ROSENBROCK : Method.RK45;
            switching = affordable && !stiff;
            explanation =
                    "auto chose " + method.key() + ": no noise, and " + rates(spectrum.slowest(), spectrum.fastest())
                            + (switching ? "; it changes to rosenbrock if the run turns stiff" : "");
        } else if (method == Method.ROSENBROCK) {
            Limits.requireDense(size, 2.0 * Runtime.getRuntime().availableProcessors(), "rosenbrock");
        }
        return new Plan(
                method,
                switching,
                Double.NaN,
                Samples.of(scenario, time.at("record-every").given() ? scenario.recordEvery() : defaultInterval()),
                start,
                null,
                explanation,
                warnings);
    }

    private double defaultInterval() {
        return Numbers.tidy((scenario.end() > scenario.burnIn() ? scenario.end() - scenario.burnIn() : scenario.end())
                / DEFAULT_SAMPLES);
    }

    private static String rates(double slowest, double fastest) {
        return fastest == 0
                ? "the Jacobian is zero"
                : slowest >= fastest
                        ? "the fastest rate is " + Numbers.brief(fastest)
                        : "rates run from " + Numbers.brief(slowest) + " to " + Numbers.brief(fastest);
    }

    private Plan fixedStep(double[] start) {
        StiffnessEstimate stiffness = StiffnessEstimate.of(scenario, start);
        double eulerStep = Math.min(
                Math.min(EULER_SHARE * Math.min(limit(stiffness), 2 / stiffness.fastest()), noiseStep()),
                0.1 / Trapezoid.noiseRate(scenario.noise()));
        double trapezoidStep = trapezoidStep(stiffness);
        boolean stepGiven = time.at("step").given();
        Method method = scenario.integrator();
        if (method == Method.AUTO) {
            // A trapezoid step costs its substeps, each with a dense solve; Euler is kept unless it is far dearer.
            double cost = SubstepSchedule.length(trapezoidStep * stiffness.fastest())
                    * (3 + size * (double) size / scenario.community().coefficients())
                    * (stiffness.anchor() == null ? 20 : 3);
            boolean stiff = stepGiven
                    ? scenario.step() > 10 * eulerStep
                    : scenario.end() / eulerStep > 1e6 && trapezoidStep > 5 * cost * eulerStep;
            boolean undamped = !stepGiven && circling(stiffness.resting()) > 0;
            method = (stiff || undamped) && Equilibrium.denseIsAffordable(size)
                    ? Method.TRAPEZOID
                    : Method.EULER_MARUYAMA;
        }
        double step = stepGiven
                ? scenario.step()
                : fitted(Math.min(
                        method == Method.TRAPEZOID ? trapezoidStep : eulerStep, scenario.end() / DEFAULT_SAMPLES));
        if (method == Method.EULER_MARUYAMA) {
            checkEuler(stiffness, step, eulerStep);
        } else {
            Limits.requireDense(size, 2.0 * SubstepSchedule.length(step * stiffness.fastest()) + 4, "trapezoid");
        }
        if (step > 10 * noiseStep()) {
            warnings.add("At this step the environmental noise moves a population by over 30% at a time. Use "
                    + Numbers.brief(Numbers.roundDown(noiseStep())) + " or less.");
        }
        if (scenario.end() / step > MOST_STEPS) {
            throw time.at("end")
                    .error(
                            "would take " + Numbers.brief(scenario.end() / step) + " steps of " + Numbers.brief(step),
                            "Shorten the run, or use trapezoid with a longer step.");
        }
        String explanation = (scenario.integrator() == Method.AUTO ? "auto chose " : "") + method.key() + " with step "
                + Numbers.significant(step, 6)
                + (scenario.integrator() == Method.AUTO || !stepGiven
                        ? ": " + rates(stiffness.resting().slowest(), stiffness.fastest())
                        : "");
        return new Plan(method, false, step, samples(step), start, stiffness.anchor(), explanation, warnings);
    }

    private static double limit(StiffnessEstimate stiffness) {
        return Math.min(stiffness.eulerLimit(), stiffness.settlingLimit());
    }

    /** The step at which environmental noise moves a population by a tenth. */
    private double noiseStep() {
        return 0.01
                / scenario.noise().stream()
                        .filter(source -> source.scaling() == Scaling.LINEAR)
                        .mapToDouble(source ->
                                Math.pow(Arrays.stream(source.sigma()).max().orElse(0), 2))
                        .sum();
    }

    /** Resolves the slowest mode, and every mode that grows or rings; the schedule takes care of those that only decay. */
    private double trapezoidStep(StiffnessEstimate stiffness) {
        Spectrum spectrum = stiffness.resting();
        double step = Math.min(Math.min(0.1 / spectrum.slowest(), noiseStep()), scenario.end() / DEFAULT_SAMPLES);
        for (int i = 0; i < spectrum.size(); i++) {
            if (spectrum.real()[i] > -0.3 * spectrum.modulus(i)) {
                // On a wide cycle rates exceed those at its centre, and steps that have to be cut there make it drift.
                step = Math.min(
                        step,
                        Math.max(
                                0.002 / spectrum.modulus(i),
                                Math.min(
                                        0.1 / spectrum.modulus(i),
                                        stiffness.anchor() == null ? 0.03 / stiffness.fastest() : step)));
            }
        }
        return step;
    }

    /** The frequency of the fastest oscillation that is all but undamped, which Euler's method would pump up; or zero. */
    private static double circling(Spectrum spectrum) {
        return IntStream.range(0, spectrum.size())
                .filter(i -> Math.abs(spectrum.real()[i]) < 1e-6 * spectrum.modulus(i))
                .mapToDouble(spectrum::modulus)
                .max()
                .orElse(0);
    }

    private void checkEuler(StiffnessEstimate stiffness, double step, double advised) {
        if (step >= stiffness.eulerLimit()) {
            throw Steps.unstable(time.at("step"), stiffness.eulerLimit());
        }
        String advice = " Use a step of " + Numbers.brief(Numbers.roundDown(Math.min(advised, scenario.end())))
                + " or less, or trapezoid.";
        if (step > 0.1 * limit(stiffness)) {
            warnings.add("The step is " + Math.round(100 * step / limit(stiffness))
                    + "% of Euler's stability limit, which inflates variances by about as much or more." + advice);
        }
        if (step * Trapezoid.noiseRate(scenario.noise()) > 1) {
            warnings.add("The step is longer than a noise timescale, so that noise acts as white." + advice);
        }
        if (step * Math.pow(circling(stiffness.resting()), 2) * scenario.end() > 0.2) {
            warnings.add(
                    "The model has an undamped oscillation, which Euler's method amplifies at any step. Use trapezoid.");
        }
    }

    /** A round step, at most the one wanted, that the recorded times are multiples of. */
    private double fitted(double wanted) {
        double step = Numbers.roundDown(wanted);
        double every = time.at("record-every").given() ? scenario.recordEvery() : 0;
        if (Steps.divides(step, every) && Steps.divides(step, scenario.burnIn())) {
            return step;
        }
        BigDecimal a = BigDecimal.valueOf(every);
        BigDecimal b = BigDecimal.valueOf(scenario.burnIn());
        int scale = Math.max(a.scale(), b.scale());
        double common = new BigDecimal(
                        a.movePointRight(scale)
                                .toBigInteger()
                                .gcd(b.movePointRight(scale).toBigInteger()),
                        scale)
                .doubleValue();
        if (common < 1e-3 * Math.min(step, every > 0 ? every : step)) {
            throw time.at("burn-in")
                    .error(
                            "and time.record-every have no common step of a useful size",
                            "Make burn-in a multiple of record-every.");
        }
        return common / Math.ceil(common / step - 1e-9);
    }

    private Samples samples(double step) {
        if (step > scenario.end()) {
            throw time.at("step").error("is longer than time.end", "Use a shorter step.");
        }
        for (String key : List.of("record-every", "burn-in")) {
            double interval = time.at(key).or(0).number();
            if (!Steps.divides(step, interval)) {
                throw time.at(key)
                        .error(
                                "is " + Numbers.exact(interval) + ", which is not a whole number of steps of "
                                        + Numbers.exact(step),
                                "Use " + Numbers.significant(step * Math.max(1, Math.rint(interval / step)), 12)
                                        + ", or change time.step.");
            }
        }
        return Samples.of(
                scenario,
                time.at("record-every").given()
                        ? scenario.recordEvery()
                        : Numbers.tidy(step * Math.max(1, Math.floor(defaultInterval() / step + 1e-9))));
    }
}
