package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;

/** Without a threshold a declining population never reaches zero. This counts those that pass for present though all but gone. */
public final class VanishingPopulations implements Measure {
    public static final String WARNING =
            "Some populations end above zero but vanishingly small. Richness, persistence and extinctions treat them as present, since without a threshold only an exact zero is absent. Set `extinction.threshold`, for example to 1e-9.";

    private static final Dataset.Numeric COUNT = Dataset.reals("summary/vanishing", Axis.REPLICATE);

    /** A population vanishes below this share of the largest start or mean of its species in any patch. */
    private static final double SHARE_OF_SPECIES = 1e-6;

    /** It also vanishes below this share of the largest of any species, which catches one that was never common. */
    private static final double SHARE_OF_COMMUNITY = 1e-20;

    /** The number of replicates in a run's file that have such a population. */
    public static long replicatesIn(ResultFile file) {
        return Arrays.stream(file.numbersIfPresent(COUNT).orElse(new double[0]))
                .filter(count -> count > 0)
                .count();
    }

    @Override
    public List<Dataset.Numeric> datasets() {
        return List.of(COUNT);
    }

    /** A threshold of zero only logs. Individuals die out without one. */
    @Override
    public boolean appliesTo(Scenario scenario) {
        return scenario.extinctionThreshold().orElse(0) == 0 && !scenario.countsIndividuals();
    }

    @Override
    public Observer observe(ObservedBlock block, BlockOutput output) {
        return (FinalObserver) loop -> output.writeEach(COUNT, lane -> count(block, lane, loop.finalState(lane)));
    }

    private static int count(ObservedBlock block, int lane, double[] state) {
        int[] living = IntStream.range(0, state.length)
                .filter(i -> !block.labels().isAbiotic(i))
                .toArray();
        double[] largest = new double[block.labels().speciesCount()];
        for (int i : living) {
            double level = Math.max(block.plan().start()[i], block.sums().mean(lane, i));
            largest[i % largest.length] = Math.max(largest[i % largest.length], level);
        }
        double floor = SHARE_OF_COMMUNITY * Arrays.stream(largest).max().orElse(0);
        return (int) Arrays.stream(living)
                .filter(i -> state[i] > 0 && state[i] < Math.max(floor, SHARE_OF_SPECIES * largest[i % largest.length]))
                .count();
    }
}
