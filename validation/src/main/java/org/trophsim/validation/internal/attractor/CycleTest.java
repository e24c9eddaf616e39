package org.trophsim.validation.internal.attractor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.text.Numbers;

/** Tests whether a path has come to a cycle, by whether it returns to its state and whether that return attracts. */
final class CycleTest {
    /** A return within this share of the swing is examined. */
    private static final double CLOSES = 1e-4;

    /** The cycle itself must be within this share of the swing. A path that creeps towards it returns far closer than it is. */
    private static final double ARRIVED = 1e-5;

    /** A return within this share is exact, as far as the integration can tell. */
    private static final double EXACT = 1e-7;

    /** A multiplier this near to modulus one cannot be told from it. */
    private static final double NEUTRAL = 1e-5;

    /** The multiplier along a free cycle may miss one by this much. */
    private static final double ALONG = 1e-3;

    /** A smaller relative swing is what is left of the way to an equilibrium. */
    private static final double LEAST_SWING = 1e-6;

    /** A multiplier of a large system whose residual is above this is not known. */
    private static final double KNOWN = 1e-6;

    private static final int MOST_RETURNS = 128;
    private static final int MOST_EXAMINED = 3;
    private static final int LOOKS_PER_STEP = 32;
    private static final int SAMPLES = 16;
    private static final int MOST_REPEATS = 60;

    private final LastingSystem system;
    private final int species;
    private final double[] start;
    private final Coordinates coordinates;
    private final double[] velocity;
    private final long mostSteps;
    private int repeatsWithin = 1;

    /** The sizes say how large each signed variable has been. */
    CycleTest(LastingSystem system, int species, double[] start, double[] sizes, long mostSteps) {
        this.system = system;
        this.species = species;
        this.start = start;
        this.mostSteps = mostSteps;
        coordinates = new Coordinates(system, start, sizes);
        velocity = coordinates.velocity(start, system.rates(0, start));
    }

    private boolean isForced() {
        return system.period().isPresent();
    }

    /** How far a state lies beyond the plane through the start that is square to the path. */
    private double beyond(double[] x) {
        double sum = 0;
        for (int k = 0; k < velocity.length; k++) {
            int i = coordinates.component(k);
            sum += velocity[k] * (x[i] - start[i]) / coordinates.unit(k, start);
        }
        return sum;
    }

    Arrival run() {
        try {
            return awaitReturn();
        } catch (IntegrationFailure e) {
            // If the model itself blows up, the path will show that, and at the right time.
            return new Arrival.NotYet();
        }
    }

    private Arrival awaitReturn() {
        Trail trail = Trail.of(system, start);
        double[] back = new double[start.length];
        double swing = isForced() ? 1 : 0;
        Arrival arrival = new Arrival.NotYet();
        double side = 0;
        for (int returns = 0, examined = 0; returns < MOST_RETURNS && examined < MOST_EXAMINED; ) {
            if ((trail.steps() > mostSteps && (returns > 0 || !isForced())) || trail.time() > Double.MAX_VALUE / 1e20) {
                break;
            }
            trail.step(Double.MAX_VALUE);
            swing = Math.max(swing, coordinates.distance(start, trail.state()));
            double sideBefore = side;
            side = beyond(trail.state());
            if (isForced() ? !trail.isInPhase() : !(sideBefore < 0 && side >= 0)) {
                continue;
            }
            returns++;
            double fraction = isForced() ? 1 : crossing(trail, back);
            trail.stateWithinStep(fraction, back);
            double gap = coordinates.distance(start, back) / swing;
            if (gap < CLOSES && swing > LEAST_SWING) {
                examined++;
                Arrival examination = examine(trail.time() - (1 - fraction) * trail.lastStep(), gap);
                if (!(examination instanceof Arrival.Balanced)) {
                    return examination;
                }
                // A chaotic path passes close to unstable cycles. And just after a period has doubled, the shorter
                // cycle still nearly closes.
                arrival = gap < EXACT ? examination : arrival;
            }
        }
        return arrival;
    }

    /** The fraction of the last step at which it crossed the plane. */
    private double crossing(Trail trail, double[] scratch) {
        double low = 0;
        double high = 1;
        while (high - low > 1e-13) {
            double middle = (low + high) / 2;
            trail.stateWithinStep(middle, scratch);
            if (beyond(scratch) < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private Arrival examine(double period, double gap) {
        List<Invaders.Sample> samples = new ArrayList<>(List.of(new Invaders.Sample(0, start)));
        Extent extent = onceRound(period, samples);
        String closes = "The path closes on itself after a time of " + Numbers.significant(period, 6);
        boolean touchesZero = IntStream.range(0, start.length)
                .anyMatch(i -> !system.equations().signed(i) && extent.minimum()[i] == 0 && extent.maximum()[i] > 0);
        if (touchesZero || system.equations().jumpsWithState()) {
            return gap > EXACT
                    ? new Arrival.NotYet()
                    : hopeless(
                            extent,
                            closes + ", but "
                                    + (touchesZero
                                            ? "a population is emptied on the way"
                                            : "a rate jumps with the state")
                                    + ". The Jacobian does not see that, so it cannot tell whether the cycle attracts.");
        }
        Multipliers multipliers = Multipliers.of(
                disturbance -> {
                    TangentPath path = new TangentPath(system, coordinates, start, disturbance, Trail.TOLERANCE);
                    path.advanceTo(period, () -> {});
                    return path.disturbance();
                },
                coordinates.size(),
                Optional.of(velocity).filter(direction -> !isForced()),
                KNOWN);
        if (multipliers.others().isEmpty() && coordinates.size() > (isForced() ? 0 : 1)) {
            return gap > EXACT
                    ? new Arrival.NotYet()
                    : hopeless(
                            extent,
                            closes
                                    + ", but it has too many Floquet multipliers of nearly the same size to tell whether it attracts.");
        }
        if (multipliers.largest() > 1 + NEUTRAL) {
            return new Arrival.Balanced("cycle");
        }
        if (multipliers.largest() > 1 - NEUTRAL) {
            return gap > EXACT
                    ? new Arrival.NotYet()
                    : hopeless(
                            extent,
                            closes
                                    + ", but does not attract its neighbours: a Floquet multiplier has modulus 1. It is one of a family of neutral cycles, as in the Lotka-Volterra predator and prey or in unconnected patches, or else a very slow transient.");
        }
        double pull = multipliers.others().stream()
                .mapToDouble(value -> value.subtract(1).abs())
                .reduce(1, Math::min);
        if (gap / pull > ARRIVED || Math.abs(multipliers.along().orElse(1) - 1) > ALONG) {
            return new Arrival.NotYet();
        }
        Invasion invasion =
                Invasion.onCycle(new InvasionPath(system, coordinates, species, samples), period, 20 * mostSteps);

        return new Arrival.Arrived(new Attractor.Cycle(
                system, start, coordinates, period, extent, multipliers, invasion, inWords(period, extent)));
    }

    /** The forcing may act only on what is absent, or leave a state as it is. The survivors then repeat sooner than it does. */
    private String inWords(double period, Extent extent) {
        String length = Numbers.significant(period, 6);
        if (!isForced()) {
            return "The model settles on a cycle of period " + length + ".";
        }
        if (coordinates.distance(extent.minimum(), extent.maximum()) < LEAST_SWING) {
            return "The model settles at a state that stays constant through the seasons. Since its rates change in time, that is described as"
                    + " a cycle of no width, over the forcing's period of " + length + ".";
        }
        long seasons = Math.round(period / system.period().orElseThrow());
        return "The model settles on a cycle of period " + length
                + (seasons == 1
                        ? ", which is that of the forcing."
                        : ", which is " + seasons + " times that of the forcing.")
                + (repeatsWithin > 1 ? " The survivors themselves repeat " + repeatsWithin + " times within it." : "");
    }

    private static Arrival hopeless(Extent extent, String why) {
        return new Arrival.Hopeless(new Attractor.Undecided(Optional.empty(), Optional.of(extent), why));
    }

    /** Follows one turn closely, and adds some of its states to the samples, with one from every stretch of the seasons. */
    private Extent onceRound(double period, List<Invaders.Sample> samples) {
        Trail trail = Trail.of(system, start);
        Extent extent = new Extent(start.length);
        double[] x = new double[start.length];
        double sampled = 0;
        for (boolean afterStop = true;
                !trail.hasReached(period);
                afterStop = Arrays.binarySearch(system.stops(), trail.phase()) >= 0) {
            trail.step(period);
            for (int look = 0; look < LOOKS_PER_STEP; look++) {
                trail.stateWithinStep((look + 0.5) / LOOKS_PER_STEP, x);
                extent.see(x, trail.lastStep() / LOOKS_PER_STEP);
            }
            extent.see(trail.state(), 0);
            for (int parts = 2; isForced() && parts <= MOST_REPEATS; parts++) {
                double fraction = 1 - (trail.time() - period / parts) / trail.lastStep();
                if (fraction > 0 && fraction <= 1) {
                    double[] then = new double[x.length];
                    trail.stateWithinStep(fraction, then);
                    repeatsWithin = Math.max(repeatsWithin, coordinates.distance(start, then) < EXACT * 10 ? parts : 1);
                }
            }
            if ((afterStop && samples.size() < 4 * SAMPLES) || trail.time() > sampled + period / SAMPLES) {
                sampled = trail.time();
                samples.add(new Invaders.Sample(trail.phase() - trail.lastStep() / (2 * LOOKS_PER_STEP), x.clone()));
            }
        }
        return extent;
    }
}
