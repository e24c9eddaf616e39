package org.trophsim.simulator.internal.input;

import java.util.Arrays;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.table.LabelMatching;
import org.trophsim.simulator.internal.table.LabelledMatrix;
import org.trophsim.simulator.internal.table.Sheet;

/**
 * Finds the columns beside a predation matrix that hold a trait or a note. The matrix need not be square, so they would
 * otherwise pass for species.
 */
final class TraitColumns {
    /** Headings of what is often recorded beside a web, as {@link Sheet#key} spells them. */
    private static final String TRAIT_HEADING =
            "(body)?mass.*|weight|biomass|abundance|density|trophic(level|position)|tl|growth.*|notes?|comments?|year|extra.*";

    private TraitColumns() {}

    /**
     * A column that has the label of a row is always a species. Any other is a trait if its heading says so, or if it holds
     * other numbers in a web of zeros and ones that has more columns than rows.
     */
    static LabelledMatrix dropFrom(LabelledMatrix table) {
        int columns = table.columnLabels().size();
        Set<Integer> species = Arrays.stream(table.matchingColumns())
                .filter(column -> column != LabelMatching.UNMATCHED)
                .boxed()
                .collect(Collectors.toSet());
        boolean binaryWeb = !species.isEmpty() && species.stream().allMatch(column -> isBinary(table, column));
        boolean columnsToSpare = columns > table.values().rows();
        IntPredicate isTrait = column -> !species.contains(column)
                && (hasTraitHeading(table, column) || (binaryWeb && columnsToSpare && !isBinary(table, column)));
        int[] kept = IntStream.range(0, columns).filter(isTrait.negate()).toArray();
        // If no column would be left, the columns have no labels or the rules have misjudged them, so all are kept.
        return kept.length == 0 || kept.length == columns ? table : table.keepingColumns(kept);
    }

    private static boolean hasTraitHeading(LabelledMatrix table, int column) {
        return Sheet.key(table.columnLabels().get(column)).matches(TRAIT_HEADING);
    }

    private static boolean isBinary(LabelledMatrix table, int column) {
        return Arrays.stream(table.values().column(column)).allMatch(entry -> entry == 0 || entry == 1);
    }
}
