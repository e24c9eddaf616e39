package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** The sentences that follow the verdict at the top of a page of theory. They are all predictions, and say so. */
final class TheoryFindings {
    /** An imaginary part below this share of the real part turns too little in the time of decay or growth to be seen as an oscillation. */
    private static final double VISIBLE_TURN = 0.1;

    private TheoryFindings() {}

    static List<String> of(ResultFile file) {
        List<String> sentences = new ArrayList<>();
        String state = file.text(TheoryDatasets.STATE);
        boolean stable = state.equals("stable");
        if (file.has(TheoryDatasets.EIGENVALUES) && (stable || state.equals("unstable"))) {
            leadingMode(file, stable).ifPresent(sentences::add);
        }
        if (!stable) {
            return sentences;
        }
        if (file.has(TheoryDatasets.REACTIVITY) && file.number(TheoryDatasets.REACTIVITY) > 0) {
            sentences.add("The equilibrium is reactive: some small disturbances grow at first, at a rate of up to "
                    + Numbers.significant(file.number(TheoryDatasets.REACTIVITY), 3) + ", before they decay.");
        }
        Labels labels = Labels.load(file);
        file.numbersIfPresent(TheoryDatasets.POPULATION_CV)
                .filter(cv -> Arrays.stream(cv).anyMatch(value -> value > 0))
                .flatMap(cv -> RunFindings.range(labels, cv))
                .ifPresent(range -> sentences.add(
                        "Under the scenario's noise, the predicted coefficient of variation " + range + "."));
        if (file.has(PowerSpectra.SPECTRUM)) {
            SpectrumSections.resonance(
                            file.numbers(PowerSpectra.FREQUENCY),
                            file.matrix(PowerSpectra.SPECTRUM),
                            IntStream.range(0, labels.populations()).toArray())
                    .ifPresent(resonance ->
                            sentences.add("The predicted spectrum of " + StoredRun.name(labels, resonance.population())
                                    + " peaks at a period of "
                                    + Numbers.significant(resonance.peak().period(), 3) + ", with "
                                    + Numbers.significant(resonance.gain(), 3)
                                    + " times the power of its slowest fluctuations."));
        }
        return sentences;
    }

    private static Optional<String> leadingMode(ResultFile file, boolean stable) {
        double[] leading = file.numbers(TheoryDatasets.EIGENVALUES, 0, 2);
        // The eigenvalues may leave out a direction, such as an invasion, that decided the state.
        if (stable ? !(leading[0] < 0) : !(leading[0] > 0)) {
            return Optional.empty();
        }
        double rate = Math.abs(leading[0]);
        double turn = Math.abs(leading[1]);
        return Optional.of("In the linear theory, the " + (stable ? "slowest" : "fastest") + " small disturbance"
                + (TheoryDatasets.methodOf(file).equals(TheoryDatasets.BY_SEARCH) ? " that the search found" : "")
                + (stable ? " halves" : " doubles") + " every " + Numbers.significant(Math.log(2) / rate, 3)
                + " units of time"
                + (turn > VISIBLE_TURN * rate
                        ? ", oscillating with a period of " + Numbers.significant(2 * Math.PI / turn, 3)
                        : "")
                + ".");
    }
}
