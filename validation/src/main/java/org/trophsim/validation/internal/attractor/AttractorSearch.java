package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.ode.ImplicitCost;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.TooLittleMemory;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.plan.Failures;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;

/**
 * Follows the noiseless model in stretches that double, and tests after each whether it has arrived. The path itself is never
 * altered to help it along. Only a copy has its vanishing populations set to zero, and what the copy reaches counts only if those
 * populations would go on declining there. Efforts are counted in steps, so the outcome does not depend on the machine's speed.
 */
public final class AttractorSearch {
    /** The effort of following the path, in multiply-adds, and its bounds in steps. Measuring an exponent takes as many steps again. */
    private static final double OPERATIONS = 3e9;

    private static final long LEAST_STEPS = 4000;
    private static final long MOST_STEPS = 1_000_000;
    private static final long FIRST_STEPS = 100;

    /** The end of the scenario may stretch that effort this many times. */
    private static final double MOST_EXTRA_EFFORT = 1000;

    /** A population is vanishing if it is below this share of its own peak, and still falling from stretch to stretch. */
    private static final double VANISHING = 1e-7;

    private static final double STILL_FALLING = 0.9;

    /** A rate counts as a decline if it is below zero by so many times its error. */
    private static final double SURE = 3;

    private static final double LEAST_SIZE = 1e-3;
    private static final double NUDGE = 1e-4;
    private static final int MOST_NUDGES = 6;

    /** Nothing is followed for longer than this multiple of the fastest timescale at the start. */
    private static final double LONGEST = 1e18;

    private static final int STEPS_BETWEEN_LOOKS = 6;

    /** The first time that the rates fall below this share of their terms, the path is tested at once. It may be passing a saddle. */
    private static final double NEARLY_AT_REST = 1e-9;

    /** An exponent is measured again, for up to so many times as long, if its standard error is above this share of it. */
    private static final double PRECISION = 0.008;

    private static final double MOST_REFINEMENT = 6;

    /** A search takes up to about so many times its effort in all, at so many multiply-adds a second. A longer one than this is announced. */
    private static final double EFFORTS_IN_ALL = 12;

    private static final double SPEED = 1.5e9;
    private static final double LONG_SECONDS = 30;

    private final LastingSystem system;
    private final Labels labels;
    private final Progress progress;
    private final Trail trail;
    private final double threshold;
    private final double leastTime;
    private final double horizon;
    private final long effort;
    private final int[] group;
    private final double[] peak;
    private final boolean[] culled;
    private final Set<String> remarks = new LinkedHashSet<>();

    /** The largest size of each component in the last stretch, and in the one before. */
    private double[] latest;

    private double[] earlier;
    private double timePerStep;
    private double timeElsewhere;
    private int nudges;
    private double restingBelow = NEARLY_AT_REST;

    private AttractorSearch(Scenario scenario, LastingSystem system, double[] start, Progress progress) {
        this.system = system;
        this.progress = progress;
        labels = scenario.labels();
        trail = Trail.of(system, start);
        threshold = scenario.extinctionThreshold().orElse(0);
        leastTime = scenario.end().orElse(0);
        double fastest = system.equations().sparseJacobian(0, start).norm();
        horizon = Math.max(leastTime, LONGEST / (fastest > 0 && Double.isFinite(fastest) ? fastest : 1));
        effort = (long)
                Math.max(LEAST_STEPS, Math.min(MOST_STEPS, OPERATIONS / ImplicitCost.explicitStep(system.equations())));
        group = Graphs.components(system.equations().dispersal().rates());
        peak = Arrays.stream(start).map(Math::abs).toArray();
        culled = new boolean[start.length];
        latest = peak.clone();
        earlier = latest;
    }

    /** What a scenario reaches from a start. It is empty if the model changes in time and does not repeat itself. */
    public static Optional<Attractor> from(Scenario scenario, double[] start, Progress progress) {
        return LastingSystem.of(scenario, start).map(system -> {
            try {
                return new AttractorSearch(scenario, system, Prelude.after(scenario, system, start), progress).find();
            } catch (IntegrationFailure e) {
                String cause = String.valueOf(
                        Failures.explain(e, scenario.labels(), "").getMessage());
                return new Attractor.Undecided(
                        "The noiseless model could not be followed. " + cause.replace('\n', ' '));
            } catch (TooLittleMemory e) {
                throw Limits.tooLittleMemory(e.bytes(), "Following this stiff model");
            }
        });
    }

    private Attractor find() {
        double seconds = EFFORTS_IN_ALL * effort * ImplicitCost.explicitStep(system.equations()) / SPEED;
        if (seconds > LONG_SECONDS) {
            progress.note(
                    "Following " + system.size() + " populations to their attractor may take "
                            + Numbers.duration(seconds)
                            + ", or more if they are stiff, unless they come to rest. `theory: {at: interior}` goes straight to the equilibrium.");
        }
        Optional<Attractor> found = follow(effort, leastTime, 0.1);
        for (int round = 0; found.isEmpty(); round++) {
            if (trail.time() >= horizon) {
                return unsettled(new Attractor.Undecided("It changes ever more slowly, but does not come to rest."));
            }
            if (system.equations().jumpsWithState()) {
                return unsettled(
                        new Attractor.Undecided(
                                "A rate jumps with the state, which the Jacobian does not see, so no Lyapunov exponent can be given."));
            }
            // Patches that started alike are still exactly alike, whether or not that is stable.
            nudge(Trail.TOLERANCE * 1e4);
            double[] copy = withoutTheVanishing();
            ChaosTest chaos;
            try {
                chaos = measure(copy);
            } catch (IntegrationFailure e) {
                return unsettled(
                        new Attractor.Undecided(
                                "No Lyapunov exponent could be measured, since a population came too close to zero, as on a heteroclinic cycle, or a rate was undefined."));
            }
            // Chaos can be a transient too, so the path goes on from where the measurement ended.

            IntStream.range(0, copy.length)
                    .filter(i -> !system.isAbsent(copy, i))
                    .forEach(i -> trail.state()[i] = chaos.end()[i]);
            trail.restart();
            found = follow(effort / 8, 0, 0);
            double[] after = withoutTheVanishing();
            boolean sameSurvivors = IntStream.range(0, copy.length).allMatch(i -> (copy[i] == 0) == (after[i] == 0));
            if (found.isEmpty() && (sameSurvivors || round > 0)) {
                return judge(chaos, sameSurvivors);
            }
        }
        return found.get();
    }

    private ChaosTest measure(double[] start) {
        double duration = effort * timePerStep;
        ChaosTest first =
                new ChaosTest(system, labels, start, sizes(), duration, share -> progress.advance(share / 10));
        double longer = Math.min(
                MOST_REFINEMENT,
                Math.pow(first.exponent().error() / first.exponent().value() / PRECISION, 2));
        timeElsewhere += duration;
        if (!first.isPositive() || !first.drifting().isEmpty() || longer <= 1) {
            return first;
        }
        timeElsewhere += longer * duration;
        return new ChaosTest(
                system, labels, first.end(), sizes(), longer * duration, share -> progress.advance(share / 2));
    }

    private Attractor judge(ChaosTest chaos, boolean sameSurvivors) {
        double[] least = largestOfEachGroup(chaos.extent().minimum());
        if (!sameSurvivors) {
            return unsettled(chaos.undecided(
                    "Populations keep vanishing or coming back, as in a slow transient or near a heteroclinic cycle."));
        }
        OptionalInt dipping = IntStream.range(0, least.length)
                .filter(i -> isLiving(i) && chaos.end()[i] > 0 && least[group[i]] < threshold)
                .findFirst();
        if (dipping.isPresent()) {
            return unsettled(chaos.undecided("Now and then " + labels.describe(dipping.getAsInt())
                    + " dips below the extinction threshold, so it will not last."));
        }
        Attractor verdict = chaos.verdict();
        if (verdict instanceof Attractor.Reached reached) {
            OptionalInt returning = returning(reached);
            remarks.add("It was followed for a time of " + Numbers.significant(followed(), 2)
                    + "; chaos that ends later than that cannot be told from chaos that lasts.");
            return returning.isEmpty()
                    ? withRemarks(reached)
                    : unsettled(chaos.undecided("It is not clear whether " + labels.describe(returning.getAsInt())
                            + ", which has all but vanished, will come back."));
        }
        return unsettled((Attractor.Undecided) verdict);
    }

    private double followed() {
        return trail.time() + timeElsewhere;
    }

    private Attractor unsettled(Attractor.Undecided why) {
        return new Attractor.Undecided(
                why.exponent(),
                why.extent(),
                "The model had come to neither an equilibrium nor a cycle after a time of "
                        + Numbers.significant(followed(), 2) + ". " + why.explanation()
                        + (trail.time() >= horizon ? "" : " A later time.end follows it for longer."));
    }

    /** Goes on for so many steps and at least until a time, unless it arrives. That work is the given share of the progress. */
    private Optional<Attractor> follow(long steps, double until, double share) {
        long done = 0;
        for (long length = FIRST_STEPS;
                done < steps || (trail.time() < until && done < MOST_EXTRA_EFFORT * steps);
                length = Math.min(2 * length, steps / 4)) {
            advance(length);
            progress.advance(done < steps ? share * Math.min(length, steps - done) / steps : 0);
            done += length;
            double[] copy = withoutTheVanishing();
            Arrival arrival = system.period().isPresent()
                    ? new Arrival.NotYet()
                    : PointTest.of(system, labels.speciesCount(), copy, peak);
            if (arrival instanceof Arrival.NotYet && trail.time() < horizon) {
                arrival = new CycleTest(system, labels.speciesCount(), copy, sizes(), length).run();
            }
            Optional<Attractor> outcome = actOn(arrival);
            if (outcome.isPresent() || trail.time() >= horizon) {
                return outcome;
            }
        }
        return Optional.empty();
    }

    private Optional<Attractor> actOn(Arrival arrival) {
        if (arrival instanceof Arrival.Balanced balanced && nudges++ < MOST_NUDGES) {
            nudge(NUDGE);
            remarks.add("On the way it rested on an unstable " + balanced.on()
                    + ", and was nudged off it. Another nudge, or noise, might lead elsewhere.");
        }
        if (arrival instanceof Arrival.Hopeless hopeless) {
            return Optional.of(hopeless.attractor());
        }
        if (!(arrival instanceof Arrival.Arrived arrived)) {
            return Optional.empty();
        }
        OptionalInt returning = returning(arrived.attractor());
        if (returning.isEmpty()) {
            return Optional.of(withRemarks(arrived.attractor()));
        }
        return largestOfEachGroup(trail.state())[group[returning.getAsInt()]] > 0
                ? Optional.empty()
                : Optional.of(
                        new Attractor.Undecided(
                                "In time, " + labels.describe(returning.getAsInt())
                                        + " fell below the smallest number that a computer holds, although it could come back. The model is on a heteroclinic cycle, or has very deep troughs. Set `extinction.threshold` to say when a species is lost."));
    }

    /** A population that was there, has vanished by itself, and would not go on declining at an attractor. */
    private OptionalInt returning(Attractor.Reached attractor) {
        Invasion invasion = attractor.invasion();
        return IntStream.range(0, invasion.groups().size())
                .filter(g -> !(invasion.rates().get(g).value()
                                + SURE * invasion.rates().get(g).error()
                        < 0))
                .flatMap(g -> Arrays.stream(invasion.groups().get(g))
                        .filter(i -> peak[i] > 0
                                && !culled[i]
                                && (trail.state()[i] > 0
                                        || invasion.rates().get(g).value() != 0)))
                .findFirst();
    }

    private Attractor withRemarks(Attractor.Reached attractor) {
        return attractor.saying(String.join(" ", remarks));
    }

    private void nudge(double share) {
        double[] x = trail.state();
        double[] units = system.equations().units(x);
        SplittableRandom random = new SplittableRandom(nudges);
        Arrays.setAll(x, i -> x[i] + share * units[i] * random.nextDouble(-1, 1));
        trail.restart();
    }

    /** Takes so many steps, and more to finish a season. It stops early once nothing moves, since only rounding would from then on. */
    private void advance(long steps) {
        earlier = latest;
        latest = new double[peak.length];
        double from = trail.time();
        long taken = 0;
        while ((taken < steps && trail.time() < horizon) || !trail.isInPhase()) {
            if (taken % STEPS_BETWEEN_LOOKS == 0
                    && system.period().isEmpty()
                    && (taken > 0 || trail.steps() == 0)
                    && PointTest.unrest(system, trail.state()) <= restingBelow) {
                restingBelow = PointTest.AT_REST;
                Arrays.setAll(latest, i -> Math.abs(trail.state()[i]));
                break;
            }
            trail.step(horizon);
            taken++;
            cull();
            for (int i = 0; i < peak.length; i++) {
                latest[i] = Math.max(latest[i], Math.abs(trail.state()[i]));
                peak[i] = Math.max(peak[i], latest[i]);
            }
        }
        timePerStep = (trail.time() - from) / Math.max(1, taken);
    }

    /** The sizes to measure signed variables against. One that fades to zero keeps a size, or it would never seem to arrive. */
    private double[] sizes() {
        return IntStream.range(0, peak.length)
                .mapToDouble(i -> Math.max(latest[i], LEAST_SIZE * peak[i]))
                .toArray();
    }

    private boolean isLiving(int i) {
        return !labels.isAbiotic(i) && !system.equations().signed(i);
    }

    private double[] largestOfEachGroup(double[] x) {
        double[] largest = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            largest[group[i]] = Math.max(largest[group[i]], x[i]);
        }
        return largest;
    }

    /** Removes a species from a set of connected patches once it is below the threshold in all, unless something feeds it. */
    private void cull() {
        double[] x = trail.state();
        boolean anyBelow = false;
        for (int i = 0; i < x.length; i++) {
            anyBelow |= x[i] > 0 && x[i] < threshold;
        }
        if (!anyBelow) {
            return;
        }
        double[] largest = largestOfEachGroup(x);
        double[] left = zeroedUnlessFed(x, i -> isLiving(i) && largest[group[i]] < threshold);
        for (int i = 0; i < x.length; i++) {
            if (left[i] != x[i]) {
                x[i] = 0;
                culled[i] = true;
                trail.restart();
            }
        }
    }

    /** The state with those populations at zero that are far below their peak and still falling. */
    private double[] withoutTheVanishing() {
        return zeroedUnlessFed(
                trail.state(),
                i -> !system.equations().signed(i)
                        && latest[i] < VANISHING * peak[i]
                        && latest[i] < STILL_FALLING * earlier[i]);
    }

    private double[] zeroedUnlessFed(double[] x, IntPredicate chosen) {
        double[] copy = IntStream.range(0, x.length)
                .mapToDouble(i -> chosen.test(i) ? 0 : x[i])
                .toArray();
        for (boolean changed = !Arrays.equals(copy, x); changed; ) {
            changed = false;
            double[] rate = system.rates(trail.phase(), copy);
            for (int i = 0; i < x.length; i++) {
                if (copy[i] != x[i] && !(rate[i] <= 0)) {
                    copy[i] = x[i];
                    changed = true;
                }
            }
        }
        return copy;
    }
}
