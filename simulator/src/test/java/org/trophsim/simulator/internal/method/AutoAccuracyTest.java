package org.trophsim.simulator.internal.method;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.Statistics;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.text.Numbers;

/** What `auto` gives on drawn models, against exact laws and against far finer steps. -Dtrophsim.draws=N tries more of them. */
@Tag("slow")
class AutoAccuracyTest {
    private static final double EFFORT = Double.parseDouble(System.getProperty("trophsim.effort", "1"));

    @TempDir
    Path folder;

    static IntStream draws() {
        return IntStream.rangeClosed(1, Integer.getInteger("trophsim.draws", 8));
    }

    private static double logUniform(SplittableRandom random, double from, double to) {
        return from * Math.pow(to / from, random.nextDouble());
    }

    /**
     * One population with an equilibrium of {@code size}, beside a slow one that makes the system stiff and affects nothing.
     *
     * @param inflow a share of the turnover that comes from outside
     * @param noise the shares of exogenous, demographic and environmental noise in the variance at the equilibrium
     */
    private record Logistic(double rate, double size, double inflow, double cv, double[] noise, double slowRate) {
        static Logistic draw(SplittableRandom random, double leastCv, boolean fed) {
            double rate = logUniform(random, 0.01, 100);
            double[] noise = new double[3];
            for (int k = random.nextInt(1, 4); k > 0; k--) {
                noise[random.nextInt(3)] += 1.0 / 3;
            }
            double sum = StatUtils.sum(noise);
            return new Logistic(
                    rate,
                    logUniform(random, 1e-3, 1e3),
                    fed ? logUniform(random, 0.01, 0.9) : 0,
                    logUniform(random, leastCv, 0.5),
                    Arrays.stream(noise).map(share -> share / sum).toArray(),
                    rate / logUniform(random, 1, 1e5));
        }

        /** The relaxation rate is then {@code rate}. */
        double crowding() {
            return rate * (1 - inflow) / size;
        }

        double growth() {
            return rate * (1 - 2 * inflow);
        }

        double variance(int power) {
            return 2 * rate * cv * cv * noise[power] * Math.pow(size, 2 - power);
        }

        OneDimensionalLaw law() {
            return new OneDimensionalLaw(
                    x -> rate * inflow * size + x * (growth() - crowding() * x),
                    x -> variance(0) + x * (variance(1) + x * variance(2)));
        }

        String yaml() {
            return """
                model: {type: lotka-volterra, growth: [%s, %s], interactions: [[%s, 0], [0, %s]]}
                events: [{type: press, species: 1, add: %s}]
                noise: [{type: exogenous, species: 1, sigma: %s}, {type: demographic, species: 1, sigma: %s}, {type: environmental, species: 1, sigma: %s}]
                start: [%s, 1]
                seed: 1
                """.formatted(
                            growth(),
                            slowRate,
                            -crowding(),
                            -slowRate,
                            rate * inflow * size,
                            Math.sqrt(variance(0)),
                            Math.sqrt(variance(1)),
                            Math.sqrt(variance(2)),
                            size);
        }

        String describe(Runs.Result result) {
            return String.format(
                    Locale.ROOT,
                    "cv %.3f, inflow %.2f, noise %.1f/%.1f/%.1f, %s at %.3f of the timescale",
                    cv,
                    inflow,
                    noise[0],
                    noise[1],
                    noise[2],
                    result.get("provenance/method"),
                    rate * (double) result.get("provenance/step"));
        }
    }

    @ParameterizedTest
    @MethodSource("draws")
    void theStationaryMeanAndVarianceOfOnePopulationAreExact(int draw) {
        SplittableRandom random = new SplittableRandom(draw);
        Logistic model = Logistic.draw(random, draw % 2 == 0 ? 0.15 : 0.003, true);
        // Sparse samples of a nearly linear model are what allows a long implicit step.
        double every = Numbers.roundDown((model.cv < 0.03 ? 1000 : 4) / model.rate);
        Runs.Result result = Runs.run(
                folder,
                model.yaml(),
                "replicates=64",
                "time={end: " + Numbers.tidy(every * (model.cv < 0.03 ? 500 : 4000) * EFFORT) + ", burn-in: "
                        + Numbers.tidy(20 * every) + ", record-every: " + every + "}");
        double[] exact = model.law().stationaryMoments(model.size * (1 + 400 * model.cv * model.cv + 20 * model.cv));
        Statistics.assertMean(
                "mean; " + model.describe(result), result.byReplicate("summary/replicate_mean", 0, 0), exact[0]);
        Statistics.assertMean("variance; " + model.describe(result), result.squaresAbout(exact[0], 0, 0), exact[1]);
    }

    @ParameterizedTest
    @MethodSource("draws")
    void theMeanTimeToExtinctionOfOnePopulationIsExact(int draw) {
        SplittableRandom random = new SplittableRandom(1000 + draw);
        Logistic model = Logistic.draw(random, draw % 2 == 0 ? 0.4 : 0.03, false);
        boolean reachesZero = model.noise[2] < 0.5 && draw % 2 == 0;
        double threshold = model.size
                * (reachesZero
                        ? new double[] {0, 1e-9, 1e-3, 0.03}[random.nextInt(4)]
                        : Math.exp(-model.cv * random.nextDouble(1, 3)));
        double exact = model.law().meanPassageTime(model.size, threshold, model.size * (1 + 30 * model.cv));
        // Times are close to exponential, so hardly any replicate outlasts twenty means.
        double end = Numbers.roundDown(50 * exact);
        int replicates = (int) (EFFORT * Math.min(20_000, 1e6 / (end * model.rate)));
        Runs.Result result = Runs.run(
                folder,
                model.yaml(),
                "replicates=" + replicates,
                "extinction.threshold=" + threshold,
                "time={end: " + end + ", record-every: " + end + "}",
                "model.growth=[" + model.growth() + ", 0]",
                "model.interactions=[[" + -model.crowding() + ", 0], [0, 0]]",
                "start=" + model.size);
        Statistics.assertMean(
                "time; threshold " + Numbers.brief(threshold / model.size) + ", " + model.describe(result),
                result.byReplicate("extinction/time", 0, 0),
                exact);
    }

    /** A chain of two or three species in two patches, fed by a little inflow, at an equilibrium of one. */
    private static String drawCommunity(SplittableRandom random) {
        int species = random.nextInt(2, 4);
        double[][] a = new double[species][species];
        double[] growth = new double[species];
        double[] inflow = new double[species];
        for (int i = 0; i < species; i++) {
            double pace = logUniform(random, 0.15, 1);
            for (int j = Math.max(0, i - 1); j <= Math.min(species - 1, i + 1); j++) {
                a[i][j] =
                        pace * (j == i ? -logUniform(random, 0.05, 1) : (j < i ? 1 : -1) * logUniform(random, 0.3, 2));
            }
            inflow[i] = 0.05 * pace;
            growth[i] = -StatUtils.sum(a[i]) - inflow[i];
        }
        String type = List.of("exogenous", "demographic", "environmental").get(random.nextInt(3));
        return """
            model: {type: lotka-volterra, growth: %s, interactions: %s}
            landscape: {patches: 2}
            dispersal: {rate: %s}
            events: [{type: press, add: %s}]
            noise: [{type: %s, sigma: 1e-3, species: %s, correlation: %s, timescale: %s}]
            start: 1
            replicates: 64
            seed: 1
            """.formatted(
                        Arrays.toString(growth),
                        Arrays.deepToString(a),
                        logUniform(random, 0.01, 2),
                        Arrays.toString(inflow),
                        type,
                        random.nextBoolean()
                                ? random.nextInt(1, species + 1)
                                : IntStream.rangeClosed(1, species).boxed().toList(),
                        random.nextBoolean() ? 0 : random.nextDouble(0.9),
                        random.nextBoolean() ? 0 : logUniform(random, 0.05, 10));
    }

    @ParameterizedTest
    @MethodSource("draws")
    void aCommunityHasTheMomentsThatAFarFinerStepGives(int draw) {
        SplittableRandom random = new SplittableRandom(2000 + draw);
        String yaml = drawCommunity(random) + "time: {end: " + 3000 * EFFORT + ", burn-in: 200, record-every: 10}";
        double cv = logUniform(random, 0.1, 0.5);
        String sigma = "noise.sigma="
                + 1e-3 * cv / Plan.of(Runs.read(yaml)).problem().noiseEffects().cv();
        Runs.Result auto = Runs.run(folder, yaml, sigma);
        double step = (double) auto.get("provenance/step");
        Runs.Result fine = Runs.run(folder, yaml, sigma, "integrator=splitting", "time.step=" + step / 8, "seed=2");
        for (int species = 0; species < ((String[]) auto.get("labels/species")).length; species++) {
            String what = String.format(
                    Locale.ROOT,
                    "species %d at cv %.2f and step %s: %s",
                    species + 1,
                    cv,
                    step,
                    yaml.lines()
                            .filter(line -> line.startsWith("noise"))
                            .findFirst()
                            .orElseThrow());
            double[] means = fine.byReplicate("summary/replicate_mean", 0, species);
            double mean = StatUtils.mean(means);
            assertSame("mean of " + what, auto.byReplicate("summary/replicate_mean", 0, species), means);
            assertSame("variance of " + what, auto.squaresAbout(mean, 0, species), fine.squaresAbout(mean, 0, species));
        }
    }

    /** The two runs are independent, so the scatter of their differences holds the standard errors of both. */
    private static void assertSame(String what, double[] actual, double[] reference) {
        double expected = StatUtils.mean(reference);
        Statistics.assertMean(
                what,
                IntStream.range(0, actual.length)
                        .mapToDouble(r -> actual[r] - reference[r] + expected)
                        .toArray(),
                expected);
    }
}
