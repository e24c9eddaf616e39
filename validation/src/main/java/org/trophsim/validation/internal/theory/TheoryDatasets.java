package org.trophsim.validation.internal.theory;

import java.util.List;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;

/** What a file records under /theory. */
public final class TheoryDatasets {
    public static final Dataset.Text STATE = new Dataset.Text("theory/state");
    public static final Dataset.Text OBSTACLE = new Dataset.Text("theory/obstacle");
    public static final Dataset.Text METHOD = new Dataset.Text("theory/method");
    public static final Dataset.Texts LEFT_OUT = new Dataset.Texts("theory/left_out");
    public static final Dataset.Numeric VARIANCE = Dataset.perPopulation("theory/variance");
    public static final Dataset.Numeric SYNCHRONY = Dataset.perPopulation("theory/synchrony");
    public static final Dataset.Numeric PRESS_INFLOW =
            Dataset.reals("theory/press_inflow", Axis.UNNAMED, Axis.PATCH, Axis.SPECIES);
    public static final Dataset.Numeric PRESS_SHIFT =
            Dataset.reals("theory/press_shift", Axis.UNNAMED, Axis.PATCH, Axis.SPECIES);
    public static final Dataset.Numeric EQUILIBRIUM = Dataset.perPopulation("theory/equilibrium");
    public static final Dataset.Numeric M1 = Dataset.perPopulation("theory/m1");
    public static final Dataset.Numeric JACOBIAN = Dataset.perPair("theory/jacobian");
    public static final Dataset.Numeric NET_EFFECTS = Dataset.perPair("theory/net_effects");
    public static final Dataset.Numeric COVARIANCE = Dataset.perPair("theory/covariance");
    public static final Dataset.Numeric CORRELATION = Dataset.perPair("theory/correlation");
    public static final Dataset.Numeric EIGENVALUES = Dataset.reals("theory/eigenvalues", Axis.UNNAMED, Axis.UNNAMED);
    public static final Dataset.Real RESILIENCE = new Dataset.Real("theory/resilience");
    public static final Dataset.Real REACTIVITY = new Dataset.Real("theory/reactivity");
    public static final Dataset.Numeric POPULATION_CV = Dataset.perPopulation("theory/cv/population");
    public static final Dataset.Numeric PATCH_CV = Dataset.reals("theory/cv/patch", Axis.PATCH);
    public static final Dataset.Numeric SPECIES_CV = Dataset.reals("theory/cv/species", Axis.SPECIES);
    public static final Dataset.Real TOTAL_CV = new Dataset.Real("theory/cv/total");
    public static final Dataset.Numeric PARTITION_RHO =
            Dataset.reals("theory/partition/rho", Axis.POPULATION, Axis.SPECIES);
    public static final Dataset.Numeric PARTITION_M2 =
            Dataset.reals("theory/partition/m2", Axis.POPULATION, Axis.SPECIES);
    public static final Dataset.Numeric PARTITION_M3 =
            Dataset.reals("theory/partition/m3", Axis.POPULATION, Axis.SPECIES);
    public static final Dataset.Numeric PULSE_POPULATION = Dataset.indices("theory/pulse_population", Axis.UNNAMED);
    public static final Dataset.Numeric PULSE_TIME = Dataset.reals("theory/pulse_time", Axis.UNNAMED);
    public static final Dataset.Numeric PULSE_RESPONSE =
            Dataset.reals("theory/pulse_response", Axis.UNNAMED, Axis.UNNAMED, Axis.POPULATION);

    /** Those with a value for each population or each pair, in the order in which they are exported. */
    public static final List<Dataset.Numeric> BY_POPULATION = List.of(
            EQUILIBRIUM, POPULATION_CV, M1, VARIANCE, SYNCHRONY, JACOBIAN, NET_EFFECTS, COVARIANCE, CORRELATION);

    /** The values of {@link #METHOD}. */
    public static final String BY_DENSE_MATRICES = "dense";

    public static final String BY_MODES = "modes";
    public static final String BY_SEARCH = "search";

    private TheoryDatasets() {}

    /** How the theory in a file was computed. A file that does not say has either the dense theory or none. */
    public static String methodOf(ResultFile file) {
        return file.has(METHOD) ? file.text(METHOD) : BY_DENSE_MATRICES;
    }

    /** The sentences on what the theory in a file leaves out. */
    public static List<String> leftOutOf(ResultFile file) {
        return file.has(LEFT_OUT) ? file.texts(LEFT_OUT) : List.of();
    }
}
