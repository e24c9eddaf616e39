package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.attractor.Invasion;
import org.trophsim.validation.internal.attractor.Rate;
import org.trophsim.validation.internal.attractor.Trail;

/** Invasion rates, measured by introducing a little of each absent species into the nonlinear model. */
public final class InvasionCheck implements AttractorCheck {
    public static final Dataset.Numeric RATE = Dataset.reals("observed/invasion_rate", Axis.SPECIES);

    private static final String NAME = "invasions";
    private static final String METHOD = "small introductions";

    /** The introduction, as a share of the rarest resident. It is scaled back whenever it has changed by the given factor. */
    private static final double SMALL = 1e-12;

    private static final double RESCALED_BEYOND = 1e3;

    /** The first stretch lasts so many e-folds. Stretches then double until the rate changes by less than this share of the tolerance. */
    private static final double FIRST_FOLDS = 8;

    private static final double SETTLED = 0.01;

    /** A rate near zero is measured against this share of the fastest rate at a point, or of one e-fold in each turn of a cycle. */
    private static final double LEAST_AT_A_POINT = 1e-9;

    private static final double LEAST_ON_A_CYCLE = 0.05;
    private static final int STRETCHES = 40;
    private static final double RISK = 0.01;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dataset> datasets() {
        return List.of(RATE);
    }

    /** A group of populations that is kept rare in the nonlinear model. */
    private static final class Introduction {
        private final Trail trail;
        private final int[] group;
        private final int[] others;
        private final double level;
        private double removed;

        Introduction(Attractor.Reached attractor, int[] group) {
            double[] start = attractor.state().clone();
            this.group = group;
            others = IntStream.range(0, start.length)
                    .filter(i -> attractor.system().isAbsent(start, i) && Arrays.binarySearch(group, i) < 0)
                    .toArray();
            double total = SMALL * Arrays.stream(start).filter(x -> x > 0).min().orElse(1);
            Arrays.stream(group).forEach(i -> start[i] = total / group.length);
            level = total;
            trail = Trail.of(attractor.system(), start);
        }

        private double share(int[] populations) {
            double sum = 0;
            for (int i : populations) {
                sum += trail.state()[i];
            }
            return sum / level;
        }

        /** The mean rate over the next stretch of time. Whatever the group has seeded elsewhere is kept rare too. */
        double rateOver(double stretch) {
            double from = trail.time();
            double before = removed + StrictMath.log(share(group));
            while (!trail.hasReached(from + stretch)) {
                trail.step(from + stretch);
                double share = share(group);
                if (share > RESCALED_BEYOND || share < 1 / RESCALED_BEYOND || share(others) > RESCALED_BEYOND) {
                    removed += StrictMath.log(share);
                    Arrays.stream(group).forEach(i -> trail.state()[i] /= share);
                    Arrays.stream(others).forEach(i -> trail.state()[i] = 0);
                    trail.restart();
                }
            }
            return (removed + StrictMath.log(share(group)) - before) / (trail.time() - from);
        }
    }

    /** Errors are relative to the rate. Of a species in several groups, the one that is predicted to grow fastest is introduced. */
    @Override
    public Optional<Check.Finding> run(
            Attractor.Reached attractor, Labels labels, ValidationContext.Standard standard) {
        Invasion invasion = attractor.invasion();
        List<Rate> predicted = invasion.bySpecies(attractor.system(), labels, attractor.state());
        int[] species = IntStream.range(0, predicted.size())
                .filter(s -> Double.isFinite(predicted.get(s).value()))
                .toArray();
        if (species.length == 0) {
            return Optional.empty();
        }
        double[] observed =
                DoubleStream.generate(() -> Double.NaN).limit(predicted.size()).toArray();
        double budget = AttractorCheck.budget(attractor.system(), standard) / species.length;
        Comparison comparison = new Comparison(standard.tolerance());
        for (int s : species) {
            Rate expected = predicted.get(s);
            int[] group = IntStream.range(0, invasion.groups().size())
                    .filter(g -> invasion.rates().get(g).equals(expected))
                    .mapToObj(invasion.groups()::get)
                    .filter(members -> Arrays.stream(members).anyMatch(i -> i % predicted.size() == s))
                    .findFirst()
                    .orElseThrow();
            Introduction introduction = new Introduction(attractor, group);
            double unit = Math.max(Math.abs(expected.value()), leastUnit(attractor));
            Rate measured;
            double margin;
            if (attractor instanceof Attractor.Chaos chaos) {
                measured = inChaos(introduction, chaos, budget);
                margin = AttractorCheck.critical(STRETCHES, RISK / species.length)
                        * Math.hypot(measured.error(), expected.error());
            } else {
                double turn = attractor instanceof Attractor.Cycle cycle ? cycle.period() : FIRST_FOLDS / unit;
                measured = settled(
                        introduction,
                        turn * Math.ceil(FIRST_FOLDS / unit / turn),
                        SETTLED * standard.tolerance() * unit,
                        budget);
                margin = measured.error() + expected.error();
            }
            observed[s] = measured.value();
            comparison.add(
                    s,
                    0,
                    (measured.value() - expected.value()) / unit,
                    Double.isNaN(margin) ? Double.POSITIVE_INFINITY : margin / unit);
        }
        return Optional.of(new Check.Finding(
                comparison.check(
                        NAME,
                        METHOD,
                        (s, unused) -> "the invasion rate of "
                                + Words.printable(labels.species().get(s))),
                new ResultLayout().put(RATE, observed)));
    }

    private static double leastUnit(Attractor.Reached attractor) {
        if (attractor instanceof Attractor.Chaos chaos) {
            return chaos.exponent().value();
        }
        if (attractor instanceof Attractor.Cycle cycle) {
            return LEAST_ON_A_CYCLE / cycle.period();
        }
        double fastest = attractor
                .system()
                .equations()
                .sparseJacobian(0, attractor.state())
                .norm();
        return fastest > 0 ? LEAST_AT_A_POINT * fastest : 1;
    }

    /** The change from one stretch to the next, twice over, bounds what is left of the way to the group's own distribution. */
    private static Rate settled(Introduction introduction, double firstStretch, double close, double budget) {
        double before = introduction.rateOver(firstStretch);
        for (double stretch = firstStretch; ; stretch *= 2) {
            double rate = introduction.rateOver(stretch);
            if (!(Math.abs(rate - before) > close) || introduction.trail.steps() > budget / 2) {
                return new Rate(rate, 2 * Math.abs(rate - before) + close / 100);
            }
            before = rate;
        }
    }

    /** The stretches are as long as the theory's, or as the budget allows, which a first short one shows. */
    private static Rate inChaos(Introduction introduction, Attractor.Chaos chaos, double budget) {
        double trial = Math.max(
                FIRST_FOLDS / chaos.exponent().value(), chaos.system().period().orElse(0));
        introduction.rateOver(trial);
        double stretch = Math.max(
                trial, Math.min(chaos.measuredOver(), trial * budget / introduction.trail.steps()) / STRETCHES);
        return Rate.ofBatches(IntStream.range(0, STRETCHES)
                .mapToDouble(k -> introduction.rateOver(stretch))
                .toArray());
    }
}
