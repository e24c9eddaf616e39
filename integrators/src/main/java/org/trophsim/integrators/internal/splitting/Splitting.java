package org.trophsim.integrators.internal.splitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.lanes.Unrolled;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.integrators.internal.random.Gaussians;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.random.Uniforms;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Floor;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Strang's splitting: half a step of the drift, a whole step of the noise, and half a step of the drift. It has weak order 2,
 * never goes negative, and reaches zero with the right probability. Strang (1968), doi:10.1137/0705041.
 *
 * <p>The half steps on either side of a boundary are taken as one, so the state normally lags by half a step of drift. A sample
 * makes up for that on a copy, and so does not change the path.
 */
public final class Splitting implements Stepper {
    private static final int WHOLE = 0;
    private static final int HALF = 1;

    private final Block block;
    private final double step;
    private final Gaussians gaussians;
    private final Uniforms uniforms;
    private final Flow[] noise;

    /** The values of the named sources, which the drift reads. */
    private final Lanes namedValues;

    private final Floor floor;

    /** Takes the counts from samples, which are not part of the path. */
    private final Floor uncounted;

    private double[] inflow;
    private DriftFlow drift;
    private Lanes state;
    private Lanes spare;
    private boolean lagging;

    /** While the state lags, the number of the step that it is in the middle of. */
    private long lastStep;

    private long untilUnrolled = Unrolled.WORTHWHILE;

    public Splitting(Block block, double[] start, double step) {
        this.block = block;
        this.step = step;
        List<NoiseSource> sources = merged(block.system().diffusion());
        Optional<NamedNoise> named = block.system().diffusion().named();
        int mostRows = Stream.concat(sources.stream(), named.stream().flatMap(each -> each.sources().stream()))
                .mapToInt(source -> source.components().length)
                .max()
                .orElse(1);
        Gaussians streams = new Gaussians(block.kernel(), Purpose.NOISE, block.seed(), block.replicates(), mostRows);
        Uniforms nearZero = new Uniforms(Purpose.NEAR_ZERO, block.seed(), block.replicates());
        Floor counted = new Floor(block);
        Lanes values = named.map(each -> each.newValues(block.width())).orElseGet(() -> new Lanes(0, block.width()));
        List<Flow> flows = new ArrayList<>();
        sources.forEach(source -> flows.add(new NoiseFlow(source, block, streams, nearZero, counted)));
        named.ifPresent(each -> each.sources()
                .forEach(source -> flows.add(
                        source.coloured()
                                ? new NamedColour(source, block, streams, values)
                                : new NamedWhiteFlow(each, source, block, streams, values, counted))));
        block.system()
                .diffusion()
                .individual()
                .ifPresent(each -> flows.add(new IndividualFlow(each, block, streams, nearZero, values)));
        noise = flows.toArray(Flow[]::new);
        namedValues = values;
        gaussians = streams;
        uniforms = nearZero;
        floor = counted;
        uncounted = new Floor(block);
        inflow = new double[start.length];
        drift = new DriftFlow(block, step, inflow, namedValues);
        state = Lanes.of(start, block.width());
        spare = block.newLanes();
    }

    /** The sources, with the white and uncorrelated ones merged into one of each scaling. */
    private static List<NoiseSource> merged(Diffusion diffusion) {
        Stream<NoiseSource> plain = Stream.of(Scaling.values()).map(scaling -> {
            double[] variance = diffusion.plainVariance(scaling);
            int[] components = IntStream.range(0, variance.length)
                    .filter(i -> variance[i] > 0)
                    .toArray();
            return new NoiseSource(
                    scaling,
                    components,
                    Arrays.stream(components)
                            .mapToDouble(i -> Math.sqrt(variance[i]))
                            .toArray(),
                    Correlation.NONE,
                    0);
        });
        return Stream.concat(
                        plain.filter(source -> source.components().length > 0),
                        diffusion.sources().stream().filter(source -> !source.plain()))
                .toList();
    }

    /** The arrays swap in locals: storing a reference marks the collector's card table, which threads share. */
    @Override
    public void advance(long first, long count) {
        if (count == 0) {
            return;
        }
        if (block.width() == 1 && untilUnrolled > 0) {
            untilUnrolled -= 2
                    * count
                    * (long) Block.operations(state.rows(), block.equations().coefficients());
            if (untilUnrolled <= 0) {
                drift.unroll();
            }
        }
        Lanes x = state;
        Lanes y = spare;
        int halvings = lagging ? WHOLE : HALF;
        for (long k = first; k < first + count; k++) {
            drift.advance(halvings, halvings == WHOLE ? (k - 0.5) * step : k * step, x, y, floor);
            kick((k + 0.5) * step, step, y, (k & 1) == 1);
            drift.applyFloor(floor, y, (k + 1) * step);
            Lanes old = x;
            x = y;
            y = old;
            halvings = WHOLE;
        }
        if ((count & 1) == 1) {
            swap();
        }
        lagging = true;
        lastStep = first + count - 1;
    }

    private void swap() {
        Lanes old = state;
        state = spare;
        spare = old;
    }

    /** Sources of different scalings do not commute. Reversing their order on every other step keeps the second order. */
    private void kick(double middle, double duration, Lanes x, boolean reversed) {
        for (int s = 0; s < noise.length; s++) {
            noise[reversed ? noise.length - 1 - s : s].advance(middle, duration, x);
        }
    }

    @Override
    public void advancePart(double from, double to) {
        DriftFlow part = drift.withStep(to - from);
        part.advance(HALF, from, state(), spare, floor);
        kick((from + to) / 2, to - from, spare, false);
        part.advance(HALF, (from + to) / 2, spare, state, floor);
        part.applyFloor(floor, state, to);
    }

    /** Writes to the spare lanes the state at the end of the last step. */
    private void finishStep(Floor counts) {
        drift.advance(HALF, (lastStep + 0.5) * step, state, spare, counts);
        drift.applyFloor(counts, spare, (lastStep + 1) * step);
    }

    @Override
    public Lanes sample() {
        if (!lagging) {
            return state;
        }
        finishStep(uncounted);
        return spare;
    }

    @Override
    public Lanes state() {
        if (lagging) {
            finishStep(floor);
            swap();
            lagging = false;
        }
        return state;
    }

    @Override
    public Lanes afterNoise() {
        return state;
    }

    @Override
    public boolean lagging() {
        return lagging;
    }

    @Override
    public void setInflow(double[] values) {
        inflow = values.clone();
        drift = new DriftFlow(block, step, inflow, namedValues);
        untilUnrolled = Unrolled.WORTHWHILE;
    }

    @Override
    public Floored floored(int lane) {
        return floor.total(lane);
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        snapshot.include(state.data());
        lagging = snapshot.include(lagging);
        lastStep = snapshot.include(lastStep);
        gaussians.checkpoint(snapshot);
        uniforms.checkpoint(snapshot);
        floor.checkpoint(snapshot);
        for (Flow source : noise) {
            source.checkpoint(snapshot);
        }
    }
}
