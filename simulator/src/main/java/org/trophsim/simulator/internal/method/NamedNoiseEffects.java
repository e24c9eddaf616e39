package org.trophsim.simulator.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;

/** What the named sources of noise do at the states of the pilot run, found by trying them out on the drift. */
final class NamedNoiseEffects {
    /** A population is cut to this share, to see how the noise on it scales. */
    private static final double CUT = 0.25;

    /** Rates are probed this many standard deviations away. */
    private static final double DEVIATIONS = 2;

    /** A nonlinear function of a coloured source forgets about this many times as fast as the source, in the square. */
    private static final double HARMONICS = 4;

    /** A nonlinear function is sampled at so many points on either side of zero, out to four standard deviations. */
    private static final int NODES = 32;

    /** Forcing may switch a source on and off, so it is also tried at so many times spread over the run. */
    private static final int TIMES = 7;

    /** A change below this share of the terms of a rate may be rounding error. */
    private static final double ROUNDING = 1e-12;

    private final Problem problem;
    private final List<NoiseSource> likeness;
    private final List<NamedWhiteBias> white = new ArrayList<>();

    /** The most that a coloured source adds to any rate. */
    private double addedRate;

    /** The most that the curvature of the drift in a coloured source adds to a mean rate of change, per unit of biomass. */
    private double meanShift;

    /** At least {@link #HARMONICS}, and more for a function that is narrow or wavy beside the spread of its source. */
    private double harmonics = HARMONICS;

    NamedNoiseEffects(Problem problem) {
        this.problem = problem;
        likeness = new ArrayList<>(problem.system().diffusion().sources());
        problem.system()
                .diffusion()
                .named()
                .ifPresent(noise -> noise.sources().forEach(source -> examine(noise, source)));
        problem.individuals().ifPresent(noise -> likeness.add(demographicLikeness(noise)));
    }

    /** Demographic noise that is at least as strong as the individual noise at each state. A count is taken to be at least one. */
    private NoiseSource demographicLikeness(IndividualNoise noise) {
        double[] sigma = new double[problem.size()];
        for (PilotRun.Visit visit : visits()) {
            double[] variance = noise.variances(visit.time(), visit.state());
            Arrays.setAll(
                    sigma, i -> Math.max(sigma[i], finite(Math.sqrt(variance[i] / Math.max(1, visit.state()[i])))));
        }
        return new NoiseSource(Scaling.ROOT, IntStream.range(0, sigma.length).toArray(), sigma, Correlation.NONE, 0);
    }

    Diffusion likeness() {
        return new Diffusion(problem.size(), likeness);
    }

    private List<PilotRun.Visit> visits() {
        PilotRun pilot = problem.stiffness().pilot();
        double[] none = new double[problem.size()];
        List<PilotRun.Visit> visits =
                new ArrayList<>(List.of(new PilotRun.Visit(0, problem.start(), none), pilot.stiffest(), pilot.last()));
        for (int k = 1; k <= TIMES && problem.equations().dependsOnTime(); k++) {
            visits.add(new PilotRun.Visit(
                    problem.end() * k / (TIMES + Math.sqrt(0.5)), pilot.last().state(), none));
        }
        // So it is also within the first and the last windows between jumps, and at the first and the last peaks.
        double[] breaks = problem.forcing().breaks();
        double[] windows = IntStream.range(0, breaks.length)
                .mapToDouble(k -> (breaks[k] + (k + 1 < breaks.length ? breaks[k + 1] : problem.end())) / 2)
                .toArray();
        for (double[] times : List.of(
                breaks.length == 0 ? breaks : new double[] {breaks[0] / 2},
                windows,
                problem.forcing().turns())) {
            IntStream.range(0, times.length)
                    .filter(k -> k < TIMES || k >= times.length - TIMES)
                    .forEach(k ->
                            visits.add(new PilotRun.Visit(times[k], pilot.last().state(), none)));
        }
        return visits;
    }

    private void examine(NamedNoise noise, NoiseSource source) {
        Map<Scaling, double[]> sigma = new EnumMap<>(Scaling.class);
        int variables = problem.size() / noise.patches();
        for (PilotRun.Visit visit : visits()) {
            double[] x = visit.state();
            double[] whole = sizes(noise, source, visit.time(), x);
            for (int variable = 0; variable < variables; variable++) {
                int s = variable;
                if (IntStream.range(0, noise.patches()).anyMatch(patch -> whole[patch * variables + s] > 0)) {
                    double[] cut = sizes(
                            noise,
                            source,
                            visit.time(),
                            IntStream.range(0, x.length)
                                    .mapToDouble(i -> i % variables == s ? CUT * x[i] : x[i])
                                    .toArray());
                    for (int i = s; i < x.length; i += variables) {
                        Scaling scaling = scaling(i, cut[i] / whole[i]);
                        double[] largest = sigma.computeIfAbsent(scaling, key -> new double[x.length]);
                        largest[i] = scaling.at(x[i]) > 0 && whole[i] > 0
                                ? Math.max(largest[i], whole[i] / scaling.at(x[i]))
                                : largest[i];
                    }
                }
            }
            if (source.coloured()) {
                probeRates(noise, source, visit);
            }
        }
        if (source.coloured() && !noise.response().linear()) {
            visits().stream().skip(1).limit(3).forEach(visit -> measureHarmonics(noise, source, visit));
        }
        if (!source.coloured()) {
            white.add(new NamedWhiteBias(problem, noise, source, visits()));
        }
        // A source without any effect so far still has its timescale, which the step must respect.
        sigma.computeIfAbsent(Scaling.ADDITIVE, key -> new double[problem.size()]);
        int[] all = IntStream.range(0, problem.size()).toArray();
        sigma.forEach((scaling, values) ->
                likeness.add(new NoiseSource(scaling, all, values, Correlation.NONE, source.timescale())));
    }

    /** A function of the source forgets faster than the source by its mean squared slope over its variance. */
    private void measureHarmonics(NamedNoise noise, NoiseSource source, PilotRun.Visit visit) {
        double spacing = 4.0 / NODES;
        double[] centre = noise.effect(source, 0, visit.time(), visit.state());
        double[] mean = new double[centre.length];
        double[] square = new double[centre.length];
        double[] slope = new double[centre.length];
        double[] before = centre;
        for (int node = -NODES; node <= NODES; node++) {
            double weight = spacing * StrictMath.exp(-Math.pow(node * spacing, 2) / 2) / Math.sqrt(2 * Math.PI);
            double[] value = noise.effect(source, node * spacing, visit.time(), visit.state());
            for (int i = 0; i < value.length; i++) {
                mean[i] += weight * value[i];
                square[i] += weight * value[i] * value[i];
                slope[i] += node == -NODES ? 0 : weight * Math.pow((value[i] - before[i]) / spacing, 2);
            }
            before = value;
        }
        // Where the source multiplies a rate that is at rest, all that varies is rounding error, which is as jagged as
        // can be.
        double[] flux = problem.equations().localFlux(visit.time(), visit.state());
        for (int i = 0; i < mean.length; i++) {
            double variance = square[i] - mean[i] * mean[i];
            double faster = Math.sqrt(variance) > ROUNDING * flux[i] ? finite(slope[i] / variance) : 0;
            harmonics = Math.max(harmonics, 2 * faster * faster);
        }
    }

    private Scaling scaling(int component, double ratio) {
        if (problem.equations().signed(component)) {
            return Scaling.ADDITIVE;
        }
        return ratio < Math.pow(CUT, 0.75)
                ? Scaling.LINEAR
                : ratio < Math.pow(CUT, 0.25) ? Scaling.ROOT : Scaling.CONSTANT;
    }

    /** For each component, the sigma x^z of a built-in source with the same effect at this state. */
    private static double[] sizes(NamedNoise noise, NoiseSource source, double time, double[] x) {
        double[] up = source.coloured() ? noise.effect(source, 1, time, x) : noise.gain(source, time, x);
        double[] down = source.coloured() ? noise.effect(source, -1, time, x) : up;
        double scale = source.coloured()
                ? Math.sqrt(2 * source.timescale())
                : Arrays.stream(source.sigma()).max().orElse(0);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> finite(scale * Math.max(Math.abs(up[i]), Math.abs(down[i]))))
                .toArray();
    }

    /** A formula that is undefined under the noise is reported by the run itself. */
    private static double finite(double value) {
        return Double.isFinite(value) ? value : 0;
    }

    /** Scaling the whole state a little shows how the noise changes the rates at which the populations respond. */
    private void probeRates(NamedNoise noise, NoiseSource source, PilotRun.Visit visit) {
        double[] x = visit.state();
        double[] units = problem.equations().units(x);
        double[] nudged = IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] + 0.01 * units[i] * (Integer.bitCount(i) % 2 == 0 ? 1 : -0.5))
                .toArray();
        double[] sum = new double[x.length];
        for (double deviations : new double[] {DEVIATIONS, -DEVIATIONS}) {
            double[] here = noise.effect(source, deviations, visit.time(), x);
            double[] there = noise.effect(source, deviations, visit.time(), nudged);
            for (int i = 0; i < x.length; i++) {
                addedRate = Math.max(addedRate, finite(Math.abs(there[i] - here[i]) / (0.01 * units[i])));
                sum[i] += here[i];
            }
        }
        IntStream.range(0, x.length)
                .forEach(i -> meanShift =
                        Math.max(meanShift, finite(Math.abs(sum[i]) / (2 * DEVIATIONS * DEVIATIONS * units[i]))));
    }

    /** The step as a multiple of the shortest timescale of a named source. */
    private double coarseness(double step) {
        return problem.system().diffusion().named().stream()
                .flatMap(noise -> noise.sources().stream())
                .filter(NoiseSource::coloured)
                .mapToDouble(source -> step / source.timescale())
                .max()
                .orElse(0);
    }

    /** Of holding each coloured source fixed over a step. Its integral then has too much variance, by r^2/12 for a step of r timescales. */
    Bias ofHoldingFixed(double step) {
        boolean linear = problem.system()
                .diffusion()
                .named()
                .map(noise -> noise.response().linear())
                .orElse(true);
        return new Bias(
                        Math.pow(coarseness(step), 2) / 12 * (linear ? 1 : harmonics),
                        "the timescale of a named source of noise is not resolved")
                .max(new Bias(
                        Math.pow(addedRate * step, 2) / 6,
                        "a named source of noise raises the rates beyond what the step resolves"))
                .max(ofWhite(step));
    }

    private Bias ofWhite(double step) {
        return white.stream().map(source -> source.at(step)).reduce(Bias.NONE, Bias::max);
    }

    /** Of taking each coloured source at its mean over a step, which loses part of what it does through a curved formula. */
    Bias ofAveraging(double step) {
        double memory = meanShift == 0
                ? 0
                : Math.min(problem.end(), 1 / problem.regime().modes().slowest());
        return new Bias(
                        meanShift * memory * Math.min(1, coarseness(step)),
                        "the timescale of a named source of noise is not resolved")
                .max(new Bias(
                        Math.pow(addedRate / DEVIATIONS, 2)
                                * step
                                / Math.max(problem.stiffness().fastest(), addedRate / DEVIATIONS + Double.MIN_NORMAL),
                        "a named source of noise changes the rates within a step"))
                .max(ofWhite(step));
    }
}
