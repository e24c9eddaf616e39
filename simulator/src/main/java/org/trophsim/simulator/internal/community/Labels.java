package org.trophsim.simulator.internal.community;

import java.util.List;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Words;

/** The names of species and patches. The population index is patch * speciesCount + species. */
public record Labels(List<String> species, List<String> patches) {
    public static final Dataset.Texts SPECIES = new Dataset.Texts("labels/species");
    public static final Dataset.Texts PATCHES = new Dataset.Texts("labels/patches");

    public int speciesCount() {
        return species.size();
    }

    public int patchCount() {
        return patches.size();
    }

    public int populations() {
        return species.size() * patches.size();
    }

    /** The shape of a dataset with a value for each population. */
    public long[] shape() {
        return new long[] {patchCount(), speciesCount()};
    }

    public int index(int patch, int kind) {
        return patch * species.size() + kind;
    }

    public String speciesOf(int population) {
        return species.get(population % species.size());
    }

    public String patchOf(int population) {
        return patches.get(population / species.size());
    }

    /** A population in a sentence. */
    public String describe(int population) {
        return Words.printable(speciesOf(population) + " in " + patchOf(population));
    }

    public static Labels load(ResultFile file) {
        return new Labels(file.texts(SPECIES), file.texts(PATCHES));
    }
}
