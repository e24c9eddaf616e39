package org.trophsim.simulator.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.community.Metacommunity;

class ModelPropertiesTest {
    private static Metacommunity draw(String model, int species, int patches, long seed, String... more) {
        return Runs.read(
                        "model: {type: %s, web: {species: %d, connectance: 0.22}}\nlandscape: {type: random-geometric, patches: %d, radius: 0.55}\ndispersal: {rate: 0.7}\nseed: %d"
                                .formatted(model, species, patches, seed),
                        more)
                .community();
    }

    private static double[] state(Metacommunity community, long seed) {
        return new Random(seed).doubles(community.size(), 0.05, 3).toArray();
    }

    private static double[] drift(Metacommunity community, double[] x) {
        double[] rate = new double[x.length];
        community.equations().drift(0, x, rate);
        return rate;
    }

    @Provide
    Arbitrary<String> models() {
        return Arbitraries.of("generalized", "food-web, foraging: 0.4");
    }

    @Property(seed = "1", tries = 40)
    void theJacobianEqualsFiniteDifferences(
            @ForAll("models") String model,
            @ForAll @IntRange(min = 5, max = 10) int species,
            @ForAll @IntRange(min = 1, max = 6) int patches,
            @ForAll long seed) {
        Metacommunity community = draw(model, species, patches, seed);
        double[] x = state(community, seed);
        Matrix jacobian = community.equations().denseJacobian(0, x);
        for (int j = 0; j < x.length; j++) {
            double[] moved = x.clone();
            moved[j] = x[j] + 1e-6;
            double[] above = drift(community, moved);
            moved[j] = x[j] - 1e-6;
            double[] below = drift(community, moved);
            assertThat(jacobian.column(j))
                    .containsExactly(
                            IntStream.range(0, x.length)
                                    .mapToDouble(i -> (above[i] - below[i]) / 2e-6)
                                    .toArray(),
                            within(1e-7));
        }
    }

    @Property(seed = "2", tries = 40)
    void oneIsAnEquilibrium(
            @ForAll("models") String model, @ForAll @IntRange(min = 1, max = 9) int patches, @ForAll long seed) {
        Metacommunity community = draw(model, 9, patches, seed);
        assertThat(drift(
                        community,
                        DoubleStream.generate(() -> 1).limit(community.size()).toArray()))
                .containsOnly(new double[] {0}, within(1e-14));
    }

    @Property(seed = "3", tries = 40)
    void dispersalConservesEachSpeciesOnIrregularLandscapes(
            @ForAll("models") String model, @ForAll @IntRange(min = 3, max = 12) int patches, @ForAll long seed) {
        String local = model.equals("generalized") ? "model.mass-ratio=3" : "model.growth=1";
        Metacommunity moving = draw(model, 7, patches, seed, local);
        double[] x = state(moving, seed);
        double[] with = drift(moving, x);
        double[] without = drift(draw(model, 7, patches, seed, local, "dispersal=null"), x);
        assertThat(with).isNotEqualTo(without);
        for (int s = 0; s < 7; s++) {
            assertThat(IntStream.iterate(s, i -> i < x.length, i -> i + 7)
                            .mapToDouble(i -> with[i] - without[i])
                            .sum())
                    .isCloseTo(0, within(1e-12));
        }
    }

    @Property(seed = "4", tries = 40)
    void foragingGainsEqualLosses(@ForAll @IntRange(min = 2, max = 12) int patches, @ForAll long seed) {
        Metacommunity community =
                draw("food-web, foraging: 1, growth: 0, self-regulation: 0", 8, patches, seed, "dispersal=null");
        double[] rate = drift(community, state(community, seed));
        assertThat(Arrays.stream(rate).map(Math::abs).sum()).isGreaterThan(0.1);
        assertThat(Arrays.stream(rate).sum()).isCloseTo(0, within(1e-12));
    }

    @Property(seed = "5", tries = 10)
    void eachLaneGivesTheDriftOfItsOwnState(@ForAll("models") String model, @ForAll long seed) {
        Metacommunity community = draw(model, 8, 4, seed);
        for (int width : Lanes.WIDTHS) {
            Lanes states = new Lanes(community.size(), width);
            Lanes rates = new Lanes(community.size(), width);
            IntStream.range(0, width).forEach(lane -> states.setLane(lane, state(community, seed + lane)));
            community.equations().acrossLanes(Kernels.fastest(), width).evaluate(0, states, rates);
            for (int lane = 0; lane < width; lane++) {
                double[] rate = new double[community.size()];
                rates.getLane(lane, rate);
                assertThat(rate).containsExactly(drift(community, state(community, seed + lane)));
            }
        }
    }

    @Property(seed = "6", tries = 10)
    void thePatternHoldsTheJacobianAtEveryState(@ForAll("models") String model, @ForAll long seed) {
        Equations whole = draw(model, 8, 4, seed).equations();
        Equations perPatch = new PerPatchModel(draw(model, 8, 1, seed).equations(), whole.dispersal());
        double[] x = new Random(seed)
                .doubles(whole.dimension(), -1, 3)
                .map(v -> Math.max(0, v))
                .toArray();
        for (Equations equations : List.of(whole, perPatch)) {
            SparseMatrix filled = equations.pattern().fill(entries -> equations.jacobian(0, x, entries));
            assertThat(filled.toDense().data())
                    .containsExactly(equations.denseJacobian(0, x).data());
            assertThat(filled.entries()).isLessThan(x.length * x.length);
        }
    }
}
