package org.trophsim.integrators.internal.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;

class GaussiansTest {
    /** Standard errors allowed: each single comparison fails by chance once in 150,000. */
    private static final double Z = 4.5;

    private static Gaussians block(Kernel kernel, long seed, long first, int width) {
        return new Gaussians(
                kernel,
                Purpose.NOISE,
                seed,
                LongStream.range(first, first + width).toArray(),
                64);
    }

    /** By lane, then by draw. */
    private static double[][] draw(Gaussians gaussians, int width, int count, int rowsAtATime) {
        double[][] result = new double[width][count];
        for (int done = 0; done < count; done += rowsAtATime) {
            int first = gaussians.take(rowsAtATime);
            for (int k = 0; k < Math.min(rowsAtATime, count - done) * width; k++) {
                result[k % width][done + k / width] = gaussians.values()[first + k];
            }
        }
        return result;
    }

    @Test
    void momentsAndTailsOutToFiveSigmaAreNormal() {
        Gaussians gaussians = block(Kernels.fastest(), 1, 0, 32);
        long batches = 200_000;
        double count = batches * 64.0 * 32;
        double[] sums = new double[4];
        long[][] beyond = new long[2][16];
        for (long batch = 0; batch < batches; batch++) {
            tally(gaussians.values(), gaussians.take(64), sums, beyond);
        }
        double[] moments = {0, 1, 0, 3};
        double[] variances = {1, 2, 15, 96};
        for (int p = 0; p < 4; p++) {
            assertThat(sums[p] / count).isCloseTo(moments[p], within(Z * Math.sqrt(variances[p] / count)));
        }
        for (long[] side : beyond) {
            for (int sigma = 1; sigma <= 5; sigma++) {
                double expected = count * new NormalDistribution().cumulativeProbability(-sigma);
                assertThat((double) Arrays.stream(side).skip(sigma).sum())
                        .as("beyond %d sigma", sigma)
                        .isCloseTo(expected, within(Z * Math.sqrt(expected)));
            }
        }
    }

    private static void tally(double[] values, int first, double[] sums, long[][] beyond) {
        for (int k = first; k < first + 64 * 32; k++) {
            double z = values[k];
            sums[0] += z;
            sums[1] += z * z;
            sums[2] += z * z * z;
            sums[3] += z * z * z * z;
            beyond[(int) (Double.doubleToRawLongBits(z) >>> 63)][(int) Math.abs(z)]++;
        }
    }

    private static void assertUnrelated(double[] a, double[] b, int lag) {
        int count = a.length - lag;
        double products = 0;
        double squares = 0;
        for (int k = 0; k < count; k++) {
            products += a[k] * b[k + lag];
            squares += (a[k] * a[k] - 1) * (b[k + lag] * b[k + lag] - 1);
        }
        // Five standard errors allow for the thousand or so pairs that are compared.
        assertThat(products / count).isCloseTo(0, within(5 / Math.sqrt(count)));
        assertThat(squares / count).isCloseTo(0, within(5 * 2 / Math.sqrt(count)));
    }

    @Test
    void lanesReplicatesSeedsAndSuccessiveDrawsAreIndependent() {
        int count = 200_000;
        double[][] lanes = draw(block(Kernels.fastest(), 2, 0, 32), 32, count, 64);
        double[][] nextBlock = draw(block(Kernels.fastest(), 2, 32, 8), 8, count, 64);
        double[][] nextSeed = draw(block(Kernels.fastest(), 3, 0, 8), 8, count, 64);
        for (int a = 0; a < 32; a++) {
            for (int b = 0; b < a; b++) {
                assertUnrelated(lanes[a], lanes[b], 0);
            }
            assertUnrelated(lanes[0], lanes[0], a + 1);
            assertUnrelated(lanes[a], nextBlock[a % 8], 0);
            assertUnrelated(lanes[a], nextSeed[a % 8], 0);
        }
    }

    @Test
    void aReplicateGetsTheSameNumbersOnEveryKernelInEveryBlock() {
        double[] alone = draw(block(Kernel.SCALAR, 4, 5, 1), 1, 3000, 1)[0];
        assertThat(Kernels.fastest()).isNotSameAs(Kernel.SCALAR);
        for (Kernel kernel : List.of(Kernel.SCALAR, Kernels.fastest())) {
            for (int width : Lanes.WIDTHS) {
                assertThat(draw(block(kernel, 4, width == 1 ? 5 : 0, width), width, 3000, 7)[width == 1 ? 0 : 5])
                        .containsExactly(alone);
            }
        }
    }

    @Test
    void theNumbersAreBoxMullerOnTheCommonsRngGenerator() {
        double[] ours = draw(block(Kernels.fastest(), 6, 0, 1), 1, 160_000, 16)[0];
        UniformRandomProvider words = Purpose.NOISE.words(6, 0);
        for (int generator = 0; generator < 8; generator++) {
            XoShiRo256PlusPlus bits = new XoShiRo256PlusPlus(words.longs(4).toArray());
            for (int at = generator; at < ours.length; at += 16) {
                long u = bits.nextLong();
                long v = bits.nextLong();
                double radius = Math.sqrt(-2 * Math.log(1 - (u << 12 >>> 12) * 0x1p-52)) * (u < 0 ? -1 : 1);
                double angle = Math.PI / 2 * (v << 12 >>> 12) * 0x1p-52;
                assertThat(ours[at]).isCloseTo(radius * Math.cos(angle), within(5e-15));
                assertThat(ours[at + 8]).isCloseTo(radius * Math.sin(angle) * (v < 0 ? -1 : 1), within(5e-15));
            }
        }
    }

    /** Published results depend on these. They must not change. */
    @Test
    void theFirstValuesArePinned() {
        assertThat(Arrays.toString(draw(block(Kernel.SCALAR, 1, 0, 1), 1, 3, 1)[0]) + " "
                        + Purpose.MODEL.stream(1, 0).nextLong())
                .isEqualTo("[0.8965032362956308, 0.7722348257849766, -0.1960228133436471] -8317204842009758582");
    }
}
