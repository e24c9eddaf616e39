package org.trophsim.integrators.internal.jump;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.formula.Evaluator;
import org.trophsim.integrators.internal.formula.EventLoop;
import org.trophsim.integrators.internal.formula.EventLoopCode;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * One replicate of the exact process, by the direct method: the wait for the next event is exponential, and each process is chosen
 * in proportion to its rate. Gillespie (1977), doi:10.1021/j100540a008.
 *
 * <p>On a landscape, and under rates that vary, events are proposed at a bound on the rate and some are rejected. That changes
 * nothing in their law. A proposal that lies beyond the time asked for is kept, so where the path is looked at does not change it.
 */
public final class JumpProcess {
    /** Hears of the events that touch a small count. */
    public interface Watcher {
        Watcher NONE = (population, counts, time) -> false;

        /** Sees a population just after an event changed it, and tells whether it has changed any count itself. */
        boolean sees(int population, double[] counts, double time);
    }

    /** So many expected events may be left out at an instant where a rate has no bound. */
    private static final double NEGLIGIBLE_EVENTS = 1e-5;

    private final JumpSystem system;
    private final Processes processes;
    private final int variables;
    private final Watcher watcher;
    private final EventDraws draws;
    private final Evaluator evaluator;
    private final double[] counts;
    private final double[] noise;

    /** Null with one patch. */
    private final @Nullable PatchPicker picker;

    /** Null if the rates are steady. */
    private final @Nullable Thinning thinning;

    /** The running sums of each patch's rates, as they were when it was last evaluated. */
    private final double[] sums;

    private final int processCount;

    private final double[] clock = new double[EventLoop.CHOICE + 1];

    /** With one patch, its rate or the bound on it. */
    private double onlyRate;

    private boolean weighed;
    private double time;

    /** The time of the next proposal, or NaN if it has not been drawn, and the uniform number that chooses it. */
    private double next = Double.NaN;

    private double choice;
    private long events;
    private long work;

    public JumpProcess(JumpSystem system, double[] start, long seed, long replicate, Watcher watcher) {
        this.system = system;
        this.watcher = watcher;
        processes = system.processes;
        variables = processes.variables();
        counts = start.clone();
        noise = processes.newNoise();
        draws = new EventDraws(Purpose.EVENTS, seed, replicate);
        evaluator = processes.onOneState(noise);
        picker = processes.patches() > 1 ? new PatchPicker(processes.patches()) : null;
        thinning = processes.steady() ? null : new Thinning(processes, system.named, draws, noise);
        processCount = processes.count();
        sums = new double[Math.multiplyExact(processes.patches(), processCount)];
    }

    /** The counts, which may be changed before a call of {@link #restartAt}. */
    public double[] counts() {
        return counts;
    }

    /** The time of the last proposal or restart. */
    public double time() {
        return time;
    }

    public long events() {
        return events;
    }

    /** A measure of the effort so far, which is about the number of proposals. */
    public long work() {
        return work;
    }

    /** Says that the counts were changed at a time that the process has reached. The wait for an event has no memory, so it starts anew. */
    public void restartAt(double moment) {
        time = moment;
        next = Double.NaN;
        weighed = false;
    }

    /** Makes the events before a time, and tells whether it got there before its {@link #work} reached a limit. */
    public boolean advance(double limit, long mostWork) {
        while (work < mostWork) {
            if (!weighed) {
                weighAll();
            } else if (Double.isNaN(next)) {
                if (system.compiled == null || !runCompiled(system.compiled, limit, mostWork)) {
                    next = time + draws.exponential() / (picker == null ? onlyRate : picker.total());
                    choice = draws.uniform();
                }
            } else if (thinning != null && thinning.end() <= next && thinning.end() < limit) {
                restartAt(thinning.end());
                thinning.lengthenIfTight();
            } else if (next < limit) {
                propose();
            } else {
                return true;
            }
        }
        return false;
    }

    /** Tells whether the generated loop made or drew any event. */
    private boolean runCompiled(EventLoopCode.Compiled compiled, double limit, long mostWork) {
        clock[EventLoop.TIME] = time;
        clock[EventLoop.LIMIT] = limit;
        clock[EventLoop.NEXT] = Double.NaN;
        // Short calls let the JIT compiler replace the loop as a whole.
        int made =
                compiled.loop().run(counts, compiled.constants(), draws, clock, (int) Math.min(4096, mostWork - work));
        time = clock[EventLoop.TIME];
        next = clock[EventLoop.NEXT];
        choice = clock[EventLoop.CHOICE];
        events += made;
        work += made;
        if (made > 0) {
            weigh(0);
        }
        return made > 0 || !Double.isNaN(next);
    }

    private void weighAll() {
        while (!weighed) {
            weighed = true;
            if (thinning != null) {
                thinning.open(time);
            }
            for (int patch = 0; patch < processes.patches() && weighed; patch++) {
                weigh(patch);
            }
            work += processes.patches();
        }
    }

    /** Finds how often events are to be proposed in a patch. If there is no bound on that, a shorter window is needed. */
    private void weigh(int patch) {
        double rate = thinning == null ? addUpRates(patch) : thinning.bound(patch, counts);
        if (thinning != null && !(rate <= IntegrationFailure.LIMIT)) {
            if (!weighed || thinning.shorten()) {
                weighed = false;
                return;
            }
            requireNegligible(thinning, patch);
            rate = 0;
        }
        if (picker == null) {
            onlyRate = rate;
        } else {
            picker.set(patch, rate);
        }
    }

    /** A rate such as sin(t) / t has no bound by intervals at one instant. The shortest window there is passed over, if it holds no events to speak of. */
    private void requireNegligible(Thinning window, int patch) {
        double[] rates = new double[processCount];
        evaluator.evaluate(window.middle(), patch, counts, rates, 0);
        if (!(Arrays.stream(rates).map(Math::abs).sum() * Math.max(Math.ulp(time), window.end() - time)
                < NEGLIGIBLE_EVENTS)) {
            throw failure(IntegrationFailure.Kind.UNDEFINED_RATE, window.leadingProcess(), patch);
        }
    }

    /** Evaluates a patch's rates, leaves their running sums in {@link #sums}, and returns their total. */
    private double addUpRates(int patch) {
        int first = patch * processCount;
        evaluator.evaluate(time, patch, counts, sums, first);
        double total = 0;
        for (int k = first; k < first + processCount; k++) {
            if (sums[k] >= 0 && sums[k] <= IntegrationFailure.LIMIT) {
                total += sums[k];
            } else {
                requireRounding(sums[k], k - first, patch);
            }
            sums[k] = total;
        }
        return total;
    }

    private void requireRounding(double rate, int process, int patch) {
        if (!(rate < 0 && Double.isFinite(rate))) {
            throw failure(IntegrationFailure.Kind.UNDEFINED_RATE, process, patch);
        }
        if (-rate > processes.roundingOfRates(time, patch, counts, noise)[process]) {
            throw failure(IntegrationFailure.Kind.NEGATIVE_RATE, process, patch);
        }
    }

    private IntegrationFailure failure(IntegrationFailure.Kind kind, int process, int patch) {
        return IntegrationFailure.ofProcess(kind, process, processes.populationOf(process, patch), time);
    }

    private void propose() {
        time = next;
        next = Double.NaN;
        work++;
        int patch = picker == null ? 0 : picker.pick(choice);
        if (patch == PatchPicker.NONE) {
            return;
        }
        double target = picker == null ? choice * onlyRate : picker.target();
        if (thinning != null) {
            thinning.drawColours(patch, time);
            addUpRates(patch);
        }
        // The process is the first whose running sum exceeds the target. Counting signs finds it without a branch to
        // mispredict.
        int process = processCount;
        for (int k = patch * processCount; k < (patch + 1) * processCount; k++) {
            process += (int) (Double.doubleToRawLongBits(target - sums[k]) >> (Long.SIZE - 1));
        }
        if (process < processCount) {
            happen(process, patch);
        } else if (thinning != null && thinning.reject()) {
            thinning.shorten();
            weighed = false;
        }
    }

    private void happen(int process, int patch) {
        int first = patch * variables;
        boolean watched = false;
        for (int k = system.start[process]; k < system.start[process + 1]; k++) {
            watched |= add(first + system.variable[k], system.change[k], process);
        }
        int joined = -1;
        if (processes.isMove(process)) {
            joined = processes.routes().destination(first + system.variable[system.start[process]], draws.uniform());
            watched |= add(joined, 1, process);
        }
        events++;
        if (thinning != null) {
            thinning.accept();
        }
        if (watched && tell(process, first, joined)) {
            weighed = false;
            return;
        }
        weigh(patch);
        if (joined >= 0) {
            weigh(joined / variables);
        }
    }

    /** Changes a count, and tells whether it was or is one to be watched. */
    private boolean add(int population, double change, int process) {
        double before = counts[population];
        double after = before + change;
        if (after < 0 || after > EventLoop.LARGEST_COUNT) {
            throw IntegrationFailure.ofProcess(
                    after < 0 ? IntegrationFailure.Kind.OVERDRAWN : IntegrationFailure.Kind.EXPLODED,
                    process,
                    population,
                    time);
        }
        counts[population] = after;
        return before < system.watchedBelow || after < system.watchedBelow;
    }

    private boolean tell(int process, int first, int joined) {
        boolean changed = joined >= 0 && watcher.sees(joined, counts, time);
        for (int k = system.start[process]; k < system.start[process + 1]; k++) {
            changed |= watcher.sees(first + system.variable[k], counts, time);
        }
        return changed;
    }

    public void checkpoint(Snapshot snapshot) {
        snapshot.include(counts);
        snapshot.include(sums);
        onlyRate = snapshot.include(onlyRate);
        weighed = snapshot.include(weighed);
        time = snapshot.include(time);
        next = snapshot.include(next);
        choice = snapshot.include(choice);
        events = snapshot.include(events);
        work = snapshot.include(work);
        draws.checkpoint(snapshot);
        if (picker != null) {
            picker.checkpoint(snapshot);
        }
        if (thinning != null) {
            thinning.checkpoint(snapshot);
        }
    }
}
