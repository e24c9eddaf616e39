package org.trophsim.cli.internal.export;

import java.io.Writer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.scenario.Selection;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Csv;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.validation.internal.attractor.AttractorDatasets;
import org.trophsim.validation.internal.check.Checks;
import org.trophsim.validation.internal.check.ExponentCheck;
import org.trophsim.validation.internal.check.InvasionCheck;
import org.trophsim.validation.internal.check.MultiplierCheck;
import org.trophsim.validation.internal.check.PulseCheck;
import org.trophsim.validation.internal.check.SpectrumCheck;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/**
 * Writes a theory, and what its checks observed, with a row for each value. A patch or species that a value does not belong to is
 * left empty. An index that has no column ends the quantity's name, counted from 1, so that no two rows have the same key.
 */
final class TheoryExport {
    /** The two cells of a population that does not apply. */
    private static final String NONE = ",,";

    private final ResultFile file;
    private final Labels labels;
    private final Selection chosen;
    private final int[] populations;
    private final String[] names;

    TheoryExport(ResultFile file, Selection chosen) {
        this.file = file;
        this.chosen = chosen;
        labels = Labels.load(file);
        populations = chosen.populations();
        names = Export.names(labels);
    }

    void write(Writer out) {
        Export.write(out, "quantity,patch,species,other_patch,other_species,value\n");
        for (Dataset.Numeric dataset : present(Axis.PATCH, Axis.SPECIES)) {
            double[] values = file.numbers(dataset);
            for (int i : populations) {
                row(out, dataset.path(), names[i], NONE, values[i]);
            }
        }
        for (Dataset.Numeric dataset : present(Axis.POPULATION, Axis.ACTING_POPULATION)) {
            for (int i : populations) {
                double[] values = file.numbers(dataset, (long) i * names.length, names.length);
                for (int j : populations) {
                    row(out, dataset.path(), names[i], names[j], values[j]);
                }
            }
        }
        totals(out);
        if (populations.length == names.length) {
            wholeSystem(out);
        }
        attractor(out);
        partition(out);
        pulses(out);
        presses(out);
        spectra(out);
    }

    private static void row(Writer out, String quantity, String population, String other, double value) {
        Export.write(out, quantity + "," + population + other + Csv.cell(value) + "\n");
    }

    /** The datasets of the theory and of its checks that have the given axes, and that the file holds. */
    private List<Dataset.Numeric> present(Axis... axes) {
        return Stream.of(
                        TheoryDatasets.BY_POPULATION.stream(),
                        Checks.datasets(),
                        AttractorDatasets.BY_POPULATION.stream())
                .flatMap(datasets -> datasets)
                .filter(dataset -> dataset.axes().equals(List.of(axes)) && file.has(dataset))
                .sorted(Comparator.comparing(
                                (Dataset.Numeric dataset) -> !TheoryDatasets.BY_POPULATION.contains(dataset))
                        .thenComparingInt(TheoryExport::placeInTheory))
                .toList();
    }

    /** An observation and its standard error are listed in the order of the predictions of the same name. */
    private static int placeInTheory(Dataset.Numeric dataset) {
        String name = dataset.path().replaceAll("^observed/", "theory/").replaceAll("_se$", "");
        int place = TheoryDatasets.BY_POPULATION.stream()
                .map(Dataset::path)
                .toList()
                .indexOf(name);
        return place < 0 ? Integer.MAX_VALUE : place;
    }

    private void attractor(Writer out) {
        for (Dataset.Numeric dataset :
                List.of(AttractorDatasets.INVASION_RATE, AttractorDatasets.INVASION_RATE_SE, InvasionCheck.RATE)) {
            double[] values = file.numbersIfPresent(dataset).orElse(new double[0]);
            for (int species : values.length == 0 ? new int[0] : chosen.species()) {
                row(out, dataset.path(), speciesCells(species), NONE, values[species]);
            }
        }
        if (populations.length < names.length) {
            return;
        }
        Stream.of(
                        AttractorDatasets.PERIOD,
                        AttractorDatasets.EXPONENT,
                        AttractorDatasets.EXPONENT_SE,
                        ExponentCheck.EXPONENT,
                        ExponentCheck.EXPONENT_SE)
                .filter(file::has)
                .forEach(scalar -> row(out, scalar.path(), NONE, NONE, file.number(scalar)));
        for (Dataset.Numeric dataset : List.of(AttractorDatasets.MULTIPLIERS, MultiplierCheck.MULTIPLIERS)) {
            double[] parts = file.numbersIfPresent(dataset).orElse(new double[0]);
            for (int k = 0; k < parts.length; k++) {
                row(out, dataset.path() + (k % 2 == 0 ? "/real/" : "/imaginary/") + (k / 2 + 1), NONE, NONE, parts[k]);
            }
        }
    }

    /** A total is written only if all its parts are chosen, or it would pass for the total of those that are. */
    private void totals(Writer out) {
        if (file.has(TheoryDatasets.PATCH_CV) && chosen.species().length == labels.speciesCount()) {
            double[] values = file.numbers(TheoryDatasets.PATCH_CV);
            for (int patch : chosen.patches()) {
                row(
                        out,
                        TheoryDatasets.PATCH_CV.path(),
                        Csv.cell(labels.patches().get(patch)) + ",,",
                        NONE,
                        values[patch]);
            }
        }
        if (file.has(TheoryDatasets.SPECIES_CV) && chosen.patches().length == labels.patchCount()) {
            double[] values = file.numbers(TheoryDatasets.SPECIES_CV);
            for (int species : chosen.species()) {
                row(out, TheoryDatasets.SPECIES_CV.path(), speciesCells(species), NONE, values[species]);
            }
        }
    }

    private String speciesCells(int species) {
        return "," + Csv.cell(labels.species().get(species)) + ",";
    }

    private void wholeSystem(Writer out) {
        Stream.concat(
                        Stream.of(TheoryDatasets.TOTAL_CV, TheoryDatasets.RESILIENCE, TheoryDatasets.REACTIVITY),
                        CommunityMeasure.ofTheory().stream()
                                .flatMap(measure -> Stream.of(measure.predicted(), measure.observed())))
                .filter(file::has)
                .forEach(dataset -> row(out, dataset.path(), NONE, NONE, file.number(dataset)));
        double[] parts = file.numbersIfPresent(TheoryDatasets.EIGENVALUES).orElse(new double[0]);
        for (int k = 0; k < parts.length; k++) {
            String part = k % 2 == 0 ? "/real/" : "/imaginary/";
            row(out, TheoryDatasets.EIGENVALUES.path() + part + (k / 2 + 1), NONE, NONE, parts[k]);
        }
    }

    /** As elsewhere, the other population is the one that acts: here the source of the noise. */
    private void partition(Writer out) {
        for (Dataset.Numeric dataset :
                List.of(TheoryDatasets.PARTITION_RHO, TheoryDatasets.PARTITION_M2, TheoryDatasets.PARTITION_M3)) {
            file.numbersIfPresent(dataset).ifPresent(values -> {
                for (int species : chosen.species()) {
                    for (int source : populations) {
                        double value = values[source * labels.speciesCount() + species];
                        row(out, dataset.path(), speciesCells(species), names[source], value);
                    }
                }
            });
        }
    }

    /** The other population is the one that was pulsed, and the index is that of the time. */
    private void pulses(Writer out) {
        if (!file.has(TheoryDatasets.PULSE_RESPONSE)) {
            return;
        }
        double[] times = file.numbers(TheoryDatasets.PULSE_TIME);
        double[] pulsed = file.numbers(TheoryDatasets.PULSE_POPULATION);
        int[] pulses = IntStream.range(0, pulsed.length)
                .filter(pulse -> Arrays.stream(populations).anyMatch(i -> i == pulsed[pulse]))
                .toArray();
        for (int k = 0; k < times.length && pulses.length > 0; k++) {
            row(out, TheoryDatasets.PULSE_TIME.path() + "/" + (k + 1), NONE, NONE, times[k]);
        }
        for (Dataset.Numeric dataset : List.of(TheoryDatasets.PULSE_RESPONSE, PulseCheck.RESPONSE)) {
            for (int pulse : file.has(dataset) ? pulses : new int[0]) {
                for (int k = 0; k < times.length; k++) {
                    double[] values =
                            file.numbers(dataset, ((long) pulse * times.length + k) * names.length, names.length);
                    for (int i : populations) {
                        row(out, dataset.path() + "/" + (k + 1), names[i], names[(int) pulsed[pulse]], values[i]);
                    }
                }
            }
        }
    }

    /** The index is that of the frequency. */
    private void spectra(Writer out) {
        double[] frequencies = file.numbersIfPresent(PowerSpectra.FREQUENCY).orElse(new double[0]);
        for (int k = 0; k < frequencies.length; k++) {
            row(out, PowerSpectra.FREQUENCY.path() + "/" + (k + 1), NONE, NONE, frequencies[k]);
        }
        for (Dataset.Numeric dataset : List.of(
                PowerSpectra.SPECTRUM, SpectrumCheck.SPECTRUM, SpectrumCheck.SPECTRUM_SE, SpectrumCheck.EXPECTED)) {
            double[] values = file.numbersIfPresent(dataset).orElse(new double[0]);
            for (int k = 0; k < values.length / names.length; k++) {
                for (int i : populations) {
                    row(out, dataset.path() + "/" + (k + 1), names[i], NONE, values[k * names.length + i]);
                }
            }
        }
    }

    /** The index is that of the press. */
    private void presses(Writer out) {
        for (Dataset.Numeric dataset : List.of(TheoryDatasets.PRESS_INFLOW, TheoryDatasets.PRESS_SHIFT)) {
            int count = file.has(dataset) ? file.shape(dataset)[0] : 0;
            for (int press = 0; press < count; press++) {
                double[] values = file.numbers(dataset, (long) press * names.length, names.length);
                for (int i : populations) {
                    row(out, dataset.path() + "/" + (press + 1), names[i], NONE, values[i]);
                }
            }
        }
    }
}
