package org.trophsim.integrators.internal.jump;

import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.formula.RateBounds;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Bounds on rates that vary with time or with coloured noise, each of which holds for a window of time. Events are proposed at the
 * bound and accepted in proportion to the true rate at their moment, which is exact for any window. Lewis and Shedler (1979),
 * doi:10.1002/nav.3800260304. So the length of a window is only about speed, and follows the share of proposals that are rejected.
 */
final class Thinning {
    /** A window may reject so many proposals, and so many for each patch, beside half as many as it accepts. Opening one costs about that. */
    private static final int REJECTIONS = 12;

    private static final int REJECTIONS_PER_PATCH = 4;

    /** A window is not shortened below this share of the time, which is about the resolution of the clock. */
    private static final double SHORTEST = 1e-14;

    private static final double LONGEST = 1e150;

    private final Processes processes;
    private final RateBounds bounds;
    private final ColourPath[] colours;
    private final double[] values;
    private final double[] low;
    private final double[] high;
    private double begin;
    private double length = 1;
    private long accepted;
    private long rejected;

    /** The values of the named sources are written to the given array. */
    Thinning(Processes processes, Optional<NamedNoise> named, EventDraws draws, double[] values) {
        this.processes = processes;
        this.values = values;
        bounds = new RateBounds(processes.rateTerms(), processes.patches());
        colours = named.stream()
                .flatMap(noise -> noise.sources().stream().map(source -> new ColourPath(noise, source, draws)))
                .toArray(ColourPath[]::new);
        low = new double[values.length];
        high = new double[values.length];
    }

    /** The time up to which the bounds hold. */
    double end() {
        return begin + length;
    }

    /** The time of the middle of the window. */
    double middle() {
        return begin + length / 2;
    }

    /** Begins a window. */
    void open(double time) {
        begin = time;
        length = Math.max(length, Math.max(1 / LONGEST, SHORTEST * time));
        accepted = 0;
        rejected = 0;
        for (int patch = 0; patch < processes.patches(); patch++) {
            drawColours(patch, time);
            for (ColourPath colour : colours) {
                colour.bound(patch, length, values, low, high);
            }
            boundDrivers(patch);
        }
    }

    private void boundDrivers(int patch) {
        bounds.open(patch, begin, end(), low, high, patch * processes.sources());
    }

    /** Brings a patch's named sources up to a time. */
    void drawColours(int patch, double time) {
        for (ColourPath colour : colours) {
            colour.write(patch, time, values);
        }
    }

    /** A bound on a patch's events per unit time. A negative rate counts by its size, so that it is met as often as it would matter. */
    double bound(int patch, double[] counts) {
        return bounds.total(patch, counts, patch * processes.variables());
    }

    /** The process with the largest part in the last bound. */
    int leadingProcess() {
        return bounds.largest();
    }

    void accept() {
        accepted++;
    }

    /** Counts a rejection, and tells whether the window should give way to a shorter one. */
    boolean reject() {
        return ++rejected > allowance();
    }

    private long allowance() {
        return REJECTIONS + (long) REJECTIONS_PER_PATCH * processes.patches() + accepted / 2;
    }

    /** Halves the next window, and tells whether the clock allows that. */
    boolean shorten() {
        length /= 2;
        return length > SHORTEST * begin && length > 1 / LONGEST;
    }

    /** Doubles the next window if this one, which has run its course, rejected few. */
    void lengthenIfTight() {
        length = 4 * rejected < allowance() ? Math.min(LONGEST, 2 * length) : length;
    }

    void checkpoint(Snapshot snapshot) {
        begin = snapshot.include(begin);
        length = snapshot.include(length);
        accepted = snapshot.include(accepted);
        rejected = snapshot.include(rejected);
        snapshot.include(low);
        snapshot.include(high);
        for (ColourPath colour : colours) {
            colour.checkpoint(snapshot);
        }
        if (snapshot.restoring()) {
            IntStream.range(0, processes.patches()).forEach(this::boundDrivers);
        }
    }
}
