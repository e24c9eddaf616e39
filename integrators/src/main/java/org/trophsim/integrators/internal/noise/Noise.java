package org.trophsim.integrators.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.EulerForm;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.lanes.Unrolled;
import org.trophsim.integrators.internal.random.Gaussians;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * All the noise on a block of replicates, with its random streams.
 *
 * <p>The plain sources on a component merge into one Gaussian with the summed variance, which is exact in law. Adjacent
 * components with the same variances form a run that the kernel takes in one loop.
 */
public final class Noise {
    /** Longest run, in components, so that a large system's Gaussians need no large buffer. */
    private static final int LONGEST_RUN = 32;

    /** Components whose variance per unit time is constant + root x + linear x^2. Together the runs cover every component. */
    private record Run(int from, int to, double constant, double root, double linear) {
        boolean rootOnly() {
            return root > 0 && constant == 0 && linear == 0;
        }
    }

    private final Kernel kernel;
    private final Gaussians gaussians;
    private final Run[] runs;
    private final StructuredNoise[] structured;
    private final @Nullable NamedIncrements named;
    private final @Nullable IndividualIncrements individual;

    /** Every source that has a memory to keep. */
    private final StructuredNoise[] remembering;

    public Noise(Diffusion diffusion, Kernel kernel, Purpose purpose, long seed, long[] replicates) {
        int dimension = diffusion.dimension();
        this.kernel = kernel;
        int longest = replicates.length == 1 ? dimension : LONGEST_RUN * (32 / replicates.length);
        runs = runs(diffusion, longest);
        List<NoiseSource> others = diffusion.sources().stream()
                .filter(source -> !source.plain() || source.scaling() == Scaling.ADDITIVE)
                .toList();
        int mostRows = Stream.concat(
                        others.stream(), diffusion.named().stream().flatMap(noise -> noise.sources().stream()))
                .mapToInt(source -> source.components().length)
                .reduce(Math.min(dimension, longest), Math::max);
        Gaussians streams = new Gaussians(kernel, purpose, seed, replicates, mostRows);
        gaussians = streams;
        structured = others.stream()
                .map(source -> new StructuredNoise(source, streams, replicates.length))
                .toArray(StructuredNoise[]::new);
        named = diffusion
                .named()
                .map(noise -> new NamedIncrements(noise, dimension, kernel, streams, replicates.length))
                .orElse(null);
        Lanes namedValues = named == null ? new Lanes(0, replicates.length) : named.values();
        individual = diffusion
                .individual()
                .map(noise -> new IndividualIncrements(noise, kernel, streams, namedValues))
                .orElse(null);
        remembering = named == null
                ? structured
                : Stream.of(structured, named.sources()).flatMap(Arrays::stream).toArray(StructuredNoise[]::new);
    }

    private static Run[] runs(Diffusion diffusion, int longest) {
        int dimension = diffusion.dimension();
        double[] constant = diffusion.plainVariance(Scaling.CONSTANT);
        double[] root = diffusion.plainVariance(Scaling.ROOT);
        double[] linear = diffusion.plainVariance(Scaling.LINEAR);
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= dimension; to++) {
            if (to == dimension
                    || to - from == longest
                    || constant[to] != constant[from]
                    || root[to] != root[from]
                    || linear[to] != linear[from]) {
                runs.add(new Run(from, to, constant[from], root[from], linear[from]));
                from = to;
            }
        }
        return runs.toArray(Run[]::new);
    }

    /** Adds to y the noise of a step that starts at x, at the given time. */
    public void add(double time, double step, Lanes x, Lanes y) {
        add(step, x, y);
        if (named != null) {
            named.add(time, step, x, y);
        }
        if (individual != null) {
            individual.add(time, step, x, y);
        }
    }

    private void add(double step, Lanes x, Lanes y) {
        for (Run run : runs) {
            add(run, step, x, y);
        }
        for (StructuredNoise source : structured) {
            source.add(step, x, y);
        }
    }

    /** Writes an Euler step to y and adds its noise, in one pass where the kernel can. */
    public void addToEuler(EulerForm form, double step, Lanes x, Lanes y) {
        if (x.width() == 1 && runs.length > 1) {
            // With the populations in the lanes, the drift cannot be cut into runs.
            kernel.euler(form, 0, x.rows(), x.data(), y.data(), 0, gaussians.values(), 0);
            add(step, x, y);
            return;
        }

        for (Run run : runs) {
            boolean fused = run.rootOnly();
            kernel.euler(
                    form,
                    run.from,
                    run.to,
                    x.data(),
                    y.data(),
                    fused ? Math.sqrt(step * run.root) : 0,
                    gaussians.values(),
                    fused ? gaussians.take(run.to - run.from) - x.index(run.from) : 0);
            if (!fused) {
                add(run, step, x, y);
            }
        }
        for (StructuredNoise source : structured) {
            source.add(step, x, y);
        }
    }

    /** Whether the noise is demographic and the same on every component, which generated code can add as it goes. */
    private boolean allAlike() {
        return runs.length == 1 && runs[0].rootOnly() && structured.length == 0;
    }

    /** Advances a state in place by up to so many steps, and returns how many it took before one that needs flooring. */
    public interface RegularSteps {
        long take(Lanes x, long most);
    }

    /** Many steps of {@link #unrolledEuler} in one generated loop; empty if the form or the noise does not allow it. */
    public Optional<RegularSteps> unrolledEulerLoop(EulerForm form, double step) {
        if (!allAlike()) {
            return Optional.empty();
        }
        return Unrolled.eulerLoop(form, Math.sqrt(step * runs[0].root)).map(loop -> (x, most) -> {
            long taken = 0;
            while (taken < most) {
                int asked = (int) Math.min(most - taken, gaussians.ready(x.rows()) / x.rows());
                int done = loop.run(x.data(), x.data(), gaussians.values(), gaussians.take(0) - Lanes.ORIGIN, asked);
                gaussians.take(done * x.rows());
                taken += done;
                if (done < asked) {
                    break;
                }
            }
            return taken;
        });
    }

    /** The same as {@link #addToEuler} in straight-line code, for a width of one; empty if the form is too large. */
    public Optional<BiConsumer<Lanes, Lanes>> unrolledEuler(EulerForm form, double step) {
        double[] z = gaussians.values();
        if (allAlike()) {
            return Unrolled.euler(form, Math.sqrt(step * runs[0].root))
                    .map(code -> (x, y) -> code.apply(x.data(), y.data(), z, gaussians.take(x.rows()) - Lanes.ORIGIN));
        }
        return Unrolled.euler(form, 0).map(code -> (x, y) -> {
            code.apply(x.data(), y.data(), z, 0);
            add(step, x, y);
        });
    }

    private void add(Run run, double step, Lanes x, Lanes y) {
        if (run.constant + run.root + run.linear == 0) {
            return;
        }
        double[] z = gaussians.values();
        int from = x.index(run.from);
        int to = x.index(run.to);
        int shift = gaussians.take(run.to - run.from) - from;
        if (run.rootOnly()) {
            kernel.addRootNoise(Math.sqrt(step * run.root), x.data(), z, shift, y.data(), from, to);
        } else if (run.constant == 0 && run.root == 0) {
            kernel.addLinearNoise(Math.sqrt(step * run.linear), x.data(), z, shift, y.data(), from, to);
        } else {
            kernel.addMixedNoise(
                    step * run.constant, step * run.root, step * run.linear, x.data(), z, shift, y.data(), from, to);
        }
    }

    /** Copies the memory of coloured sources from a lane of another block with the same sources. */
    public void copyMemory(int lane, Noise other, int otherLane) {
        for (int s = 0; s < remembering.length; s++) {
            remembering[s].copyMemory(lane, other.remembering[s], otherLane);
        }
    }

    public void checkpoint(Snapshot snapshot) {
        gaussians.checkpoint(snapshot);
        for (StructuredNoise source : remembering) {
            source.checkpoint(snapshot);
        }
    }
}
