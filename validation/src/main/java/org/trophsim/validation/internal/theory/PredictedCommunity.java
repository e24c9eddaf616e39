package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.measure.Census;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.measure.Variability;
import org.trophsim.simulator.internal.store.ResultLayout;

/** The community measures that hold at a stable equilibrium. At any other the community does not stay, so theory gives none. */
final class PredictedCommunity {
    private PredictedCommunity() {}

    /** Adds /theory/community to a file. Without noise there is no variability to predict. */
    static void store(LinearTheory theory, Optional<Variances> variances, ResultLayout layout) {
        if (!theory.stability().stable()) {
            return;
        }
        Census census = new Census(theory.scenario().labels(), theory.equilibrium());
        Map<CommunityMeasure, Double> measures = new EnumMap<>(census.measures());
        measures.put(CommunityMeasure.TOTAL_BIOMASS, census.totalBiomass());
        variances.ifPresent(known -> measures.putAll(variability(theory, known)));
        measures.forEach((measure, value) -> layout.put(measure.predicted(), value));
    }

    private static Map<CommunityMeasure, Double> variability(LinearTheory theory, Variances variances) {
        Labels labels = theory.scenario().labels();
        Variances.Local local = variances.local();
        double[] ofSpecies = living(labels, variances.ofSpecies());
        // Without the local variances, the whole landscape stands in as one patch, which leaves the regional measures
        // as they are.
        Map<CommunityMeasure, Double> measures = Variability.ofVariances(
                        Arrays.stream(living(labels, theory.equilibrium())).sum(),
                        local == null ? ofSpecies : living(labels, local.ofPopulations()),
                        local == null ? new double[] {variances.ofTotal()} : local.ofPatches(),
                        ofSpecies,
                        variances.ofTotal())
                .measures();
        if (local == null) {
            measures.keySet()
                    .retainAll(Set.of(
                            CommunityMeasure.METAPOPULATION_CV,
                            CommunityMeasure.GAMMA_CV,
                            CommunityMeasure.TOTAL_BIOMASS));
        }
        return measures;
    }

    private static double[] living(Labels labels, double[] values) {
        return IntStream.range(0, values.length)
                .filter(i -> !labels.isAbiotic(i))
                .mapToDouble(i -> values[i])
                .toArray();
    }
}
