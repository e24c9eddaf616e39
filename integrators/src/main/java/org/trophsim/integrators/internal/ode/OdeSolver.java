package org.trophsim.integrators.internal.ode;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.formula.Switches;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.integrators.internal.state.TooLittleMemory;

/** Step control around an adaptive method. Sampling by dense output never changes the steps taken. */
public final class OdeSolver {
    /** What is done about stiffness. Unless a method is given, the explicit one is Dormand-Prince and the implicit one Rosenbrock. */
    public enum Strategy {
        /** The method is explicit, and fails rather than crawl through a stiff problem. */
        EXPLICIT,
        /** The method copes by itself. */
        IMPLICIT,
        /** The method is explicit, and hands over to Rosenbrock when the problem turns stiff. */
        SWITCHING,
        /** The same, but it hands over to the backward differentiation formulas. */
        SWITCHING_TO_BDF
    }

    /** Hears of a state between two {@link Switches}, for which a step was shortened. The array is used again. */
    public interface WindowListener {
        void see(double time, double[] state);
    }

    /** Every so many steps are tested for stiffness, and this many net positives confirm it. */
    private static final int STIFFNESS_TESTS = 8;

    /** With fewer explicit steps ahead than this, a change of method cannot pay. */
    private static final int FEW_STEPS = 1000;

    /** An implicit method may take this much of the heap. */
    private static final double SHARE_OF_HEAP = 0.8;

    /** Component-steps ahead beyond which a stiff explicit run is hopeless: about a minute. */
    private static final double HOPELESS = 1e9;

    /** A fast transient late in a run may take steps too short for the clock to show, but not this many. */
    private static final int MOST_STALLED = 100_000;

    /** So many steps below this share of the time, each cut short by an undefined rate, show that there is no way on. */
    private static final int MOST_AT_THE_EDGE = 100;

    private static final double CREEPING = 1e-9;

    /** Ordinary steps come between those, so each takes only this much off their count. */
    private static final double FORGIVEN_PER_STEP = 0.1;

    private final RightHandSide rightHandSide;
    private final Strategy strategy;
    private final Tolerances tolerances;
    private final ErrorScale scale;
    private final Switches.@Nullable Watch switches;
    private final Switches.Path attempted = this::withinAttempt;
    private final Sliding sliding = new Sliding();
    private final double horizon;

    /** It is made at the start, since every checkpoint must have the same size. */
    private final @Nullable Bdf waitingBdf;

    private final double[] rate;
    private final double[] error;
    private double[] state;
    private double[] before;
    private EmbeddedMethod method;
    private double time;
    private WindowListener windows = (when, x) -> {};
    private double timeBefore;
    private double step;
    private double switchedAt = Double.NaN;
    private long steps;
    private int stiffness;
    private int stalled;
    private @Nullable ImplicitCost implicitCost;
    private double atTheEdge;

    /** The horizon is the last time that will be asked for; it tells whether stiffness matters. */
    public OdeSolver(
            RightHandSide rightHandSide, Strategy strategy, Tolerances tolerances, double[] start, double horizon) {
        this(
                rightHandSide,
                strategy == Strategy.IMPLICIT ? new Rosenbrock(rightHandSide) : new DormandPrince(rightHandSide),
                strategy,
                tolerances,
                start,
                horizon);
    }

    /** The same with any method, made for the same right-hand side. */
    public OdeSolver(
            RightHandSide rightHandSide,
            EmbeddedMethod method,
            Strategy strategy,
            Tolerances tolerances,
            double[] start,
            double horizon) {
        this.method = method;
        this.rightHandSide = rightHandSide;
        this.strategy = strategy;
        this.tolerances = tolerances;
        this.horizon = horizon;
        scale = new ErrorScale(rightHandSide, tolerances);
        waitingBdf = strategy == Strategy.SWITCHING_TO_BDF ? new Bdf(rightHandSide, tolerances) : null;
        switches = rightHandSide.equations().switches().map(Switches::watch).orElse(null);
        state = start.clone();
        before = start.clone();
        rate = new double[start.length];
        error = new double[start.length];
    }

    public double time() {
        return time;
    }

    /** The current state. Call {@link #restart} after changing it. */
    public double[] state() {
        return state;
    }

    public long steps() {
        return steps;
    }

    /** When the solver changed to an implicit method, or NaN. */
    public double switchedAt() {
        return switchedAt;
    }

    /** Sets a constant term of the drift. Call {@link #restart} if that changes it. */
    public void setInflow(double[] inflow) {
        rightHandSide.setInflow(inflow);
    }

    public void onWindow(WindowListener listener) {
        windows = listener;
    }

    /** Begins afresh after a jump in the state or the inflow. */
    public void restart() {
        step = 0;
    }

    /** Goes back to a time within the last step, and begins afresh there. */
    public void rewind(double to) {
        stateAt(to, error);
        System.arraycopy(error, 0, state, 0, state.length);
        time = to;
        restart();
    }

    /** Moves the clock on, leaves the state as it is, and begins afresh. */
    public void skipTo(double later) {
        time = later;
        restart();
    }

    public void advanceTo(double end) {
        while (time < end) {
            step(end);
        }
    }

    /** Takes one accepted step, which ends at the limit or before it. */
    public void step(double limit) {
        if (stiffness >= STIFFNESS_TESTS) {
            meetStiffness();
        }
        if (stalled == 0) {
            rightHandSide.forgetUndefined();
        }
        if (step == 0) {
            rightHandSide.evaluate(time, state, rate);
            if (rightHandSide.undefined() >= 0) {
                throw failure(IntegrationFailure.Kind.STALLED);
            }
            step = firstStep(limit - time);
            method.restart();
        }
        step = Math.min(step, method.prepare(time, state, rate));
        scale.tighten(method.shareOfTolerance());
        boolean retry = false;
        while (true) {
            boolean last = time + 1.01 * step >= limit;
            double h = last ? limit - time : step;
            method.attempt(time, state, rate, h, before, error);
            double size = scale.size(state, before, error, time + h, h);

            double factor = size > 1e-5 ? Math.max(0.2, 0.9 * inverseFifthRoot(size)) : 9;
            double share = size <= 1 && switches != null ? switches.safeShare(time, h, state, before, attempted) : 1;
            if (size <= 1 && share == 1) {
                stalled = time + h > time ? 0 : stalled + 1;
                if (stalled > MOST_STALLED) {
                    throw failure(IntegrationFailure.Kind.STALLED);
                }
                accept(last ? limit : time + h);
                step = Math.max(
                        last ? step : 0, h * method.accepted(state, size, retry ? Math.min(1, factor) : factor));
                return;
            }
            if (share < 1) {
                withinAttempt(share, error);
                windows.see(time + share * h, error);
            }
            // The share stays clear of one, so that a step that ends at the limit is not stretched to it again.
            step = h * (share < 1 ? Math.min(0.95, share) : Double.isNaN(size) ? 0.2 : factor);
            retry = true;
            if (!(step > Double.MIN_NORMAL)) {
                throw failure(IntegrationFailure.Kind.STALLED);
            }
        }
    }

    /** The solution within a step that is not yet accepted, whose end lies in {@code before}. */
    private void withinAttempt(double fraction, double[] out) {
        method.interpolate(state, before, fraction, out);
    }

    /** About size^(-1/5), by dividing the exponent. It serves both methods, and is the same on every processor. */
    private static double inverseFifthRoot(double size) {
        long one = Double.doubleToRawLongBits(1);
        return Double.longBitsToDouble(one - (Double.doubleToRawLongBits(size) - one) / 5 - (1L << 48));
    }

    private void accept(double end) {
        double[] next = before;
        before = state;
        state = next;
        timeBefore = time;
        time = end;
        if (++steps % STIFFNESS_TESTS == 0) {
            stiffness = Math.max(0, stiffness + (method.heldBack(state) ? 2 : -1));
        }

        // A path that meets the edge of where its rates are defined can creep along it for ever.
        atTheEdge = rightHandSide.undefined() >= 0 && time - timeBefore < CREEPING * time
                ? atTheEdge + 1
                : Math.max(0, atTheEdge - FORGIVEN_PER_STEP);
        if (atTheEdge > MOST_AT_THE_EDGE) {
            throw failure(IntegrationFailure.Kind.STALLED);
        }
        if (switches != null
                && rightHandSide.equations().jumpsWithState()
                && sliding.isEndless(switches.jumped(), scale.motion(before, state), time, horizon, state.length)) {
            throw failure(IntegrationFailure.Kind.CHATTERS);
        }
        if (rightHandSide.nonNegative() && rightHandSide.equations().typed()) {
            requireNotPushed();
        }
        boolean repaired = false;
        for (int i = 0; i < state.length; i++) {
            if (Math.abs(state[i]) > IntegrationFailure.LIMIT) {
                throw new IntegrationFailure(IntegrationFailure.Kind.DIVERGED, i, 0, time);
            }
            if (state[i] < Double.MIN_NORMAL && state[i] != 0 && rightHandSide.bounded(i)) {
                state[i] = nonNegative(i, time - timeBefore);
                repaired = true;
            }
        }
        if (repaired) {
            rightHandSide.evaluate(time, state, rate);
        } else {
            method.rateAtEnd(time, state, rate);
        }
    }

    private boolean anyBelowZero(double[] x) {
        for (int i = 0; i < x.length; i++) {
            if (x[i] < 0 && rightHandSide.bounded(i)) {
                return true;
            }
        }
        return false;
    }

    /** Fails, at the moment of the crossing, if the last step took a population below zero because its own rate is negative there. */
    private void requireNotPushed() {
        OptionalInt pushed =
                anyBelowZero(state) ? rightHandSide.equations().pushedBelowZero(time, state) : OptionalInt.empty();
        if (pushed.isEmpty() || rightHandSide.inflow(pushed.getAsInt()) > 0) {
            return;
        }
        double low = 0;
        double high = 1;
        for (double middle = 0.5; high - low > 1e-12; middle = (low + high) / 2) {
            method.interpolate(before, state, middle, error);
            if (error[pushed.getAsInt()] < 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        throw new IntegrationFailure(
                IntegrationFailure.Kind.NEGATIVE, pushed.getAsInt(), 0, timeBefore + low * (time - timeBefore));
    }

    /**
     * The value of a component that a step took to zero or below. Beneath the absolute tolerance the method has no say on
     * the sign, and a mere decline must not become an extinction, so the component decays at its last relative rate.
     */
    private double nonNegative(int i, double h) {
        if (before[i] == 0 || rightHandSide.drained(i) || state[i] > 0) {
            return 0;
        }
        double decayed = before[i] / (1 + h * Math.max(0, -rate[i] / before[i]));
        return decayed < Double.MIN_NORMAL ? 0 : decayed;
    }

    private void meetStiffness() {
        stiffness = 0;
        double stepsAhead = (horizon - time) / (time - timeBefore);
        boolean hopeless = stepsAhead * state.length > HOPELESS && stepsAhead > 1e6;
        if (strategy == Strategy.EXPLICIT && hopeless) {
            throw failure(IntegrationFailure.Kind.STIFF);
        }
        if (strategy != Strategy.EXPLICIT && stepsAhead > FEW_STEPS && implicitPays(stepsAhead - FEW_STEPS, hopeless)) {
            switchedAt = time;
            handOver();
        }
    }

    /** Whether a whole implicit run fits in the heap, and costs less than so many explicit steps. */
    private boolean implicitPays(double explicitSteps, boolean hopeless) {
        if (state.length <= Linearisation.LARGEST_DENSE) {
            return explicitSteps > 0.5 * state.length * state.length;
        }
        if (implicitCost == null) {
            implicitCost = ImplicitCost.of(rightHandSide.equations());
        }
        boolean pays = (waitingBdf == null ? implicitCost.rosenbrockRun() : implicitCost.bdfRun())
                < explicitSteps * ImplicitCost.explicitStep(rightHandSide.equations());
        double bytes = implicitCost.bytes();
        boolean fits = bytes <= SHARE_OF_HEAP * Runtime.getRuntime().maxMemory();
        if (pays && !fits && hopeless) {
            throw new TooLittleMemory(bytes);
        }
        return pays && fits;
    }

    private void handOver() {
        method = waitingBdf == null ? new Rosenbrock(rightHandSide) : waitingBdf;
    }

    /** A small share of the time in which the drift would change the state by its own size. */
    private double firstStep(double span) {
        double size = 0;
        double speed = 0;
        for (int i = 0; i < state.length; i++) {
            double allowed = tolerances.allowed(state[i], 0);
            size = Math.max(size, Math.abs(state[i]) / allowed);
            speed = Math.max(speed, Math.abs(rate[i]) / allowed);
        }
        return speed > 0 ? Math.min(span, 0.01 * Math.max(size, 1) / speed) : span;
    }

    private IntegrationFailure failure(IntegrationFailure.Kind kind) {
        if (kind == IntegrationFailure.Kind.STALLED && rightHandSide.undefinedAt(time, state) >= 0) {
            return new IntegrationFailure(IntegrationFailure.Kind.UNDEFINED, rightHandSide.undefined(), 0, time);
        }
        int worst = 0;
        for (int i = 1; i < state.length; i++) {
            if (!(Math.abs(rate[i]) / tolerances.allowed(state[i], 0)
                    <= Math.abs(rate[worst]) / tolerances.allowed(state[worst], 0))) {
                worst = i;
            }
        }
        return new IntegrationFailure(kind, worst, 0, time);
    }

    /** The solution at a time within the last step. */
    public void stateAt(double when, double[] out) {
        if (when >= time) {
            System.arraycopy(state, 0, out, 0, out.length);
            return;
        }
        method.interpolate(before, state, (when - timeBefore) / (time - timeBefore), out);
        for (int i = 0; i < out.length; i++) {
            if (out[i] < Double.MIN_NORMAL && rightHandSide.bounded(i)) {
                out[i] = Math.min(before[i], state[i]);
            }
        }
    }

    /** Saves or restores everything but the inflow and the dense output of the last step. */
    public void checkpoint(Snapshot snapshot) {
        snapshot.include(state);
        snapshot.include(rate);
        time = snapshot.include(time);
        timeBefore = snapshot.include(timeBefore);
        step = snapshot.include(step);
        steps = snapshot.include(steps);
        stiffness = snapshot.include(stiffness);
        stalled = snapshot.include(stalled);
        atTheEdge = snapshot.include(atTheEdge);
        sliding.checkpoint(snapshot);

        switchedAt = snapshot.include(switchedAt);
        if (snapshot.restoring() && !Double.isNaN(switchedAt)) {
            handOver();
        }
        (waitingBdf == null ? method : waitingBdf).checkpoint(snapshot);
    }
}
