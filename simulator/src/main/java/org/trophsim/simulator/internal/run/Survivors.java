package org.trophsim.simulator.internal.run;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.measure.Census;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.store.Dataset;

/** Each replicate's state at time.end, with the richness, persistence and diversity that it holds. */
public final class Survivors implements Measure {
    public static final Dataset.Numeric FINAL_BIOMASS = Dataset.perReplicateAndPopulation("summary/final_biomass");

    @Override
    public List<Dataset.Numeric> datasets() {
        return List.of(
                FINAL_BIOMASS,
                CommunityMeasure.LOCAL_RICHNESS.byReplicate(),
                CommunityMeasure.REGIONAL_RICHNESS.byReplicate(),
                CommunityMeasure.PERSISTENCE.byReplicate(),
                CommunityMeasure.SHANNON.byReplicate());
    }

    @Override
    public Observer observe(ObservedBlock block, BlockOutput output) {
        return (FinalObserver) loop -> {
            List<double[]> states = IntStream.range(0, output.replicates())
                    .mapToObj(loop::finalState)
                    .toList();
            output.write(FINAL_BIOMASS, (lane, i) -> states.get(lane)[i]);
            int atStart = new Census(block.labels(), block.plan().start()).regionalRichness();
            output.writeMeasures(lane -> {
                Census atEnd = new Census(block.labels(), states.get(lane));
                Map<CommunityMeasure, Double> measures = new EnumMap<>(atEnd.measures());
                measures.put(
                        CommunityMeasure.PERSISTENCE,
                        atStart > 0 ? (double) atEnd.regionalRichness() / atStart : Double.NaN);
                return measures;
            });
        };
    }
}
