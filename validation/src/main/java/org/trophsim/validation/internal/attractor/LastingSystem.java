package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.scenario.Scenario;

/**
 * The noiseless model in the long run: under the presses that never end, and without any other event.
 *
 * @param inflow the constant presses, which are not part of the equations
 * @param period that of the forcing; empty if nothing changes in time
 * @param stops the moments within a period, and its end, at which the forcing jumps or peaks
 */
public record LastingSystem(Equations equations, double[] inflow, OptionalDouble period, double[] stops) {
    /** The common period of several seasons is sought among so many multiples of the longest, and so many fractions of it. */
    private static final int MOST_MULTIPLES = 60;

    private static final int MOST_FRACTIONS = 6;

    /** A period is tested at so many moments, over one turn and over very many. */
    private static final int TESTED_MOMENTS = 40;

    private static final int MANY_TURNS = 1001;

    /** Rates that differ by less than this share of their swing are the same. */
    private static final double SAME = 1e-8;

    private static final double GOLDEN_ANGLE = 2.399963229728653;

    /** Empty if the model changes in time and does not repeat itself. */
    public static Optional<LastingSystem> of(Scenario scenario, double[] start) {
        Equations equations = scenario.lastingPresses().fromTheStart().get();
        double[] inflow = new double[start.length];
        for (Event event : scenario.events()) {
            if (event instanceof Event.Press press && Double.isInfinite(press.until())) {
                IntStream.range(0, press.populations().length)
                        .forEach(k -> inflow[press.populations()[k]] += press.inflow()[k]);
            }
        }
        if (!scenario.community().equations().dependsOnTime()
                && scenario.lastingForces().isEmpty()) {
            return Optional.of(new LastingSystem(equations, inflow, OptionalDouble.empty(), new double[0]));
        }
        // Every variable is present here and no two are alike, so that no term of the forcing is hidden.
        double[] probe = IntStream.range(0, start.length)
                .mapToDouble(i -> (start[i] == 0 ? 1 : start[i]) * (1 + StrictMath.sin(GOLDEN_ANGLE * (i + 1)) / 4))
                .toArray();
        return Arrays.stream(equations.forcing(probe, 1).frequencies())
                .limit(1)
                .map(slowest -> 2 * Math.PI / slowest)
                .flatMap(longest -> IntStream.rangeClosed(1, MOST_MULTIPLES).mapToDouble(k -> k * longest))
                .filter(period -> repeats(equations, probe, period, period))
                .boxed()
                .findFirst()
                .map(period -> forced(equations, inflow, probe, period));
    }

    /** A squared or folded sine repeats sooner than the sine itself. */
    private static LastingSystem forced(Equations equations, double[] inflow, double[] probe, double common) {
        double period = IntStream.rangeClosed(2, MOST_FRACTIONS)
                .mapToDouble(k -> common / k)
                .filter(fraction -> repeats(equations, probe, fraction, common))
                .min()
                .orElse(common);
        Forcing forcing = equations.forcing(probe, period);
        double[] stops = Stream.of(forcing.breaks(), forcing.turns(), new double[] {period})
                .flatMapToDouble(Arrays::stream)
                .filter(time -> time > 0 && time <= period)
                .sorted()
                .distinct()
                .toArray();
        return new LastingSystem(equations, inflow, OptionalDouble.of(period), stops);
    }

    /** Besides moments spread over a span, it tests those between the forcing's jumps and peaks, which a brief season lies among. */
    private static boolean repeats(Equations equations, double[] x, double period, double span) {
        DoubleStream spread = IntStream.rangeClosed(1, TESTED_MOMENTS).mapToDouble(k -> span * (k * GOLDEN_ANGLE % 1));
        if (!repeatsAt(equations, x, period, spread)) {
            return false;
        }
        Forcing forcing = equations.forcing(x, MOST_FRACTIONS * span);
        double[] breaks = forcing.breaks();
        return repeatsAt(
                equations,
                x,
                period,
                DoubleStream.concat(
                                IntStream.range(1, breaks.length)
                                        .filter(k -> breaks[k] - breaks[k - 1] > SAME * period)
                                        .mapToDouble(k -> (breaks[k - 1] + breaks[k]) / 2),
                                Arrays.stream(forcing.turns()).map(turn -> turn + period / MANY_TURNS / MANY_TURNS))
                        .limit(10L * TESTED_MOMENTS));
    }

    private static boolean repeatsAt(Equations equations, double[] x, double period, DoubleStream moments) {
        double[] now = new double[x.length];
        double[] later = new double[x.length];
        double[] size = new double[x.length];
        double[] gap = new double[x.length];
        moments.forEach(time -> {
            equations.drift(time, x, now);
            for (int turns : new int[] {1, MANY_TURNS, MANY_TURNS * TESTED_MOMENTS + 1}) {
                equations.drift(time + turns * period, x, later);
                for (int i = 0; i < x.length; i++) {
                    size[i] = Math.max(size[i], Math.abs(now[i]));
                    gap[i] = Math.max(gap[i], Math.abs(later[i] - now[i]));
                }
            }
        });
        return IntStream.range(0, x.length).allMatch(i -> gap[i] <= SAME * size[i]);
    }

    public int size() {
        return inflow.length;
    }

    /** The rates with the constant presses. */
    public double[] rates(double time, double[] x) {
        double[] rate = new double[x.length];
        equations.drift(time, x, rate);
        Vectors.addMultiple(rate, 1, inflow);
        return rate;
    }

    /** Whether a component is a population, and is not there. */
    public boolean isAbsent(double[] x, int i) {
        return x[i] == 0 && !equations.signed(i);
    }
}
