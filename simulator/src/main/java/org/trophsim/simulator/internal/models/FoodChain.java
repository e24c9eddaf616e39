package org.trophsim.simulator.internal.models;

import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.form.LotkaVolterra;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.landscape.Landscape;

/**
 * The food chain of Quévreux, Barbier and Loreau (2021), doi:10.1086/714131. With m = ma efficiency/ea and levels i from 1,
 * dB_i/dt = m^(i-1) D [B_i (c_i/D - B_i + ea B_(i-1) - ma B_(i+1)) + d_i sum over neighbours of (B'_i - B_i)].
 */
public final class FoodChain {
    private FoodChain() {}

    /** The parameters of one patch. */
    public record Patch(
            double ea, double ma, double efficiency, double growth, double mortality, double selfRegulation) {
        /** The metabolic rate of a level, counted from 0, relative to the producer's. */
        public double pace(int level) {
            return StrictMath.pow(ma * efficiency / ea, level);
        }
    }

    /** Builds the chain, with one level for each scaled dispersal rate. */
    public static Metacommunity build(
            List<String> species, Landscape landscape, List<Patch> patches, double[] scaledDispersal) {
        int levels = species.size();
        double[] growth = new double[levels * patches.size()];
        SparseMatrix.Builder interactions = new SparseMatrix.Builder(growth.length);
        for (int i = 0; i < growth.length; i++) {
            Patch patch = patches.get(i / levels);
            int level = i % levels;
            double strength = patch.pace(level) * patch.selfRegulation;
            growth[i] = level == 0 ? patch.growth : 0 - patch.pace(level) * patch.mortality;
            interactions.add(i, i, -strength);
            if (level > 0) {
                interactions.add(i, i - 1, strength * patch.ea);
            }
            if (level < levels - 1) {
                interactions.add(i, i + 1, -strength * patch.ma);
            }
        }
        // A link has one rate in both directions, or mass would not be conserved; the first patch sets it.
        Patch first = patches.get(0);
        double[] rates = IntStream.range(0, levels)
                .mapToDouble(level -> scaledDispersal[level] * first.pace(level) * first.selfRegulation)
                .toArray();
        Metacommunity chain = Metacommunity.of(
                species,
                landscape,
                new LotkaVolterra(growth, interactions.build(), Metacommunity.perLink(landscape, rates)),
                null);
        chain.parameters()
                .put("model/web/predator", IntStream.range(1, levels).toArray())
                .put("model/web/prey", IntStream.range(0, levels - 1).toArray());
        return chain;
    }
}
