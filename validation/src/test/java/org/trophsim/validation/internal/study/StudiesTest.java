package org.trophsim.validation.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;

/** Expected figures come from independent implementations of the papers' equations. */
class StudiesTest {
    private static Tables run(Study study) {
        Tables tables = new Tables();
        Execution.standard()
                .map(study.units(), unit -> {
                    Tables part = new Tables();
                    study.perform(unit, part, Execution.standard().within(99, Progress.SILENT));
                    return part;
                })
                .forEach(tables::addAll);
        assertThat(study.conclude(tables)).isNotEmpty();
        study.tableNames()
                .forEach(name -> assertThat(tables.get(name).size()).as(name).isPositive());
        return tables;
    }

    private static void assertMatches(Tables tables, String quantity, double expected, double expectedError) {
        Table.Row row = tables.get(Tables.COMPARISON)
                .rows()
                .filter(r -> r.text("quantity").equals(quantity))
                .findFirst()
                .orElseThrow();
        assertThat(row.number("trophsim"))
                .as(quantity)
                .isCloseTo(expected, within(3 * Math.hypot(row.number("se"), expectedError)));
    }

    @Test
    void cascadesMatchesTheIndependentFigures() {
        Tables tables = run(new CascadesStudy(120, 1));
        Map.of(
                        "dispersal",
                        new double[] {0.92, 0.103, 0.336, 3.87},
                        "foraging",
                        new double[] {0.91, 0.091, 0.332, 2.57},
                        "both",
                        new double[] {0.92, 0.078, 0.326, 2.52})
                .forEach((mode, expected) -> {
                    assertMatches(tables, mode + ": within sign ratio", expected[0], 0.01);
                    assertMatches(tables, mode + ": within plus to minus", expected[1], 0.002);
                    assertMatches(tables, mode + ": within minus to plus", expected[2], 0.002);
                    assertMatches(tables, mode + ": path length", expected[3], 0.01);
                });
        assertMatches(tables, "foraging: between plus to minus", 0.185, 0.002);
        assertThat(tables.get("presses").rows()).allMatch(row -> row.number("error") < 1e-3);
    }

    @Test
    void bodySizeMatchesTheIndependentFigures() {
        Tables tables = run(new BodySizeStudy(33, 1, 11, 1));
        assertMatches(tables, "% of patches stable alone", 58.9, 1);
        assertMatches(tables, "% stable at d = 0.01, z = 0.375", 53.5, 2);
        assertMatches(tables, "logistic coefficient of z", 2.09, 0.08);
        assertThat(tables.get("in-time").rows()).allMatch(row -> row.number("error") < 5e-5);
    }

    @Test
    void theLogisticFitRecoversTheOddsOfATwoByTwoTable() {
        List<List<LogisticFit.Case>> cases = new ArrayList<>();
        int[] counts = {300, 100, 200, 400};
        for (int k = 0; k < 4; k++) {
            cases.addAll(Collections.nCopies(
                    counts[k], List.of(new LogisticFit.Case(new double[] {1, k < 2 ? 0 : 1}, k % 2))));
        }
        LogisticFit fit = LogisticFit.of(cases).orElseThrow();
        assertThat(fit.coefficients()).containsExactly(new double[] {-Math.log(3), Math.log(6)}, within(1e-9));
        assertThat(fit.standardErrors()[1])
                .isCloseTo(
                        Math.sqrt(Arrays.stream(counts)
                                .mapToDouble(count -> 1.0 / count)
                                .sum()),
                        withinPercentage(0.1));
    }

    @Test
    void twoFriendlyGroupsThatAreHostileToEachOtherHaveModularityOneHalf() {
        Modularity modularity = new Modularity(Matrix.from(6, 6, (i, j) -> i / 3 == j / 3 ? 2 : -1));
        assertThat(modularity.of(new int[] {0, 0, 0, 1, 1, 1})).isCloseTo(0.5, within(1e-14));
        assertThat(modularity.of(new int[6])).isCloseTo(0, within(1e-14));
        assertThat(modularity.best()).isCloseTo(0.5, within(1e-14));
    }
}
