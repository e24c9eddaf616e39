package org.trophsim.benchmarks;

import java.util.stream.LongStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.random.Gaussians;
import org.trophsim.integrators.internal.random.Purpose;

/** One Gaussian, on both kernels and from the commons-rng ziggurat. */
public class GaussianBenchmark extends Defaults {
    private static final int ROWS = 32;

    private final Gaussians vector = block(Kernels.fastest());
    private final Gaussians scalar = block(Kernel.SCALAR);
    private final ZigguratSampler.NormalizedGaussian ziggurat =
            ZigguratSampler.NormalizedGaussian.of(Purpose.NOISE.stream(1, 0));

    private static Gaussians block(Kernel kernel) {
        return new Gaussians(kernel, Purpose.NOISE, 1, LongStream.range(0, 32).toArray(), ROWS);
    }

    @Benchmark
    @OperationsPerInvocation(32 * ROWS)
    public int vector() {
        return vector.take(ROWS);
    }

    @Benchmark
    @OperationsPerInvocation(32 * ROWS)
    public int scalar() {
        return scalar.take(ROWS);
    }

    @Benchmark
    public double ziggurat() {
        return ziggurat.sample();
    }
}
