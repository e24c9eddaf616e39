package org.trophsim.validation.internal.attractor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;

/** What a file records of an attractor under /theory. */
public final class AttractorDatasets {
    public static final Dataset.Text KIND = new Dataset.Text("theory/attractor");
    public static final Dataset.Text EXPLANATION = new Dataset.Text("theory/attractor_explanation");
    public static final Dataset.Numeric STATE = Dataset.perPopulation("theory/attractor_state");
    public static final Dataset.Numeric MINIMUM = Dataset.perPopulation("theory/minimum");
    public static final Dataset.Numeric MAXIMUM = Dataset.perPopulation("theory/maximum");
    public static final Dataset.Numeric MEAN = Dataset.perPopulation("theory/mean");
    public static final Dataset.Numeric INVASION_RATE = Dataset.reals("theory/invasion_rate", Axis.SPECIES);
    public static final Dataset.Numeric INVASION_RATE_SE = Dataset.reals("theory/invasion_rate_se", Axis.SPECIES);
    public static final Dataset.Real PERIOD = new Dataset.Real("theory/period");
    public static final Dataset.Numeric MULTIPLIERS =
            Dataset.reals("theory/floquet_multipliers", Axis.UNNAMED, Axis.UNNAMED);
    public static final Dataset.Real EXPONENT = new Dataset.Real("theory/lyapunov_exponent");
    public static final Dataset.Real EXPONENT_SE = new Dataset.Real("theory/lyapunov_exponent_se");

    /** Those with a value for each population, in the order in which they are exported. */
    public static final List<Dataset.Numeric> BY_POPULATION = List.of(MINIMUM, MEAN, MAXIMUM, STATE);

    private AttractorDatasets() {}

    public static void store(Attractor attractor, Labels labels, ResultLayout layout) {
        layout.put(KIND, attractor.kind()).put(EXPLANATION, attractor.explanation());
        if (attractor instanceof Attractor.Reached reached) {
            List<Rate> rates = reached.invasion().bySpecies(reached.system(), labels, reached.state());
            layout.put(STATE, reached.state(), labels.shape())
                    .put(
                            INVASION_RATE,
                            rates.stream()
                                    .mapToDouble(Rate::value)
                                    .map(rate -> Math.abs(rate) < Invaders.NO_SLOPE ? 0 : rate)
                                    .toArray());
            if (attractor instanceof Attractor.Chaos) {
                layout.put(
                        INVASION_RATE_SE,
                        rates.stream().mapToDouble(Rate::error).toArray());
            }
        }
        if (attractor instanceof Attractor.Cycle cycle) {
            layout.put(PERIOD, cycle.period())
                    .put(MULTIPLIERS, cycle.multipliers().asRows());
            store(cycle.extent(), labels, layout);
        } else if (attractor instanceof Attractor.Chaos chaos) {
            store(chaos.exponent(), layout);
            store(chaos.extent(), labels, layout);
        } else if (attractor instanceof Attractor.Undecided undecided) {
            undecided.exponent().ifPresent(exponent -> store(exponent, layout));
            undecided.extent().ifPresent(extent -> store(extent, labels, layout));
        }
    }

    private static void store(Rate exponent, ResultLayout layout) {
        layout.put(EXPONENT, exponent.value()).put(EXPONENT_SE, exponent.error());
    }

    private static void store(Extent extent, Labels labels, ResultLayout layout) {
        layout.put(MINIMUM, extent.minimum(), labels.shape())
                .put(MAXIMUM, extent.maximum(), labels.shape())
                .put(MEAN, extent.mean(), labels.shape());
    }

    /** What adds the attractor's columns to the row of a population, in a table of an analysis. It adds none if there is no attractor. */
    public static ObjIntConsumer<Table> columns(ResultFile file) {
        if (!file.has(KIND)) {
            return (table, population) -> {};
        }
        String kind = file.text(KIND);
        Map<String, Double> scalars = new LinkedHashMap<>();
        Stream.of(PERIOD, EXPONENT, EXPONENT_SE)
                .filter(file::has)
                .forEach(scalar -> scalars.put(lastName(scalar.path()), file.number(scalar)));
        Map<String, double[]> arrays = new LinkedHashMap<>();
        Stream.of(MEAN, MINIMUM, MAXIMUM, INVASION_RATE, INVASION_RATE_SE)
                .filter(file::has)
                .forEach(array -> arrays.put(lastName(array.path()), file.numbers(array)));
        return (table, population) -> {
            table.with("attractor", kind);
            scalars.forEach(table::with);
            arrays.forEach((name, values) -> table.with(name, values[population % values.length]));
        };
    }

    private static String lastName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
