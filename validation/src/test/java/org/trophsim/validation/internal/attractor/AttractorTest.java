package org.trophsim.validation.internal.attractor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.Cases;
import org.trophsim.validation.internal.check.AttractorCheck;
import org.trophsim.validation.internal.check.Checks;
import org.trophsim.validation.internal.check.ExponentCheck;
import org.trophsim.validation.internal.check.InvasionCheck;
import org.trophsim.validation.internal.check.MultiplierCheck;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/** Attractors and their checks, against closed forms. */
class AttractorTest {
    private static final String SIGNED = "  variables: {x: {signed: true}, y: {signed: true}, z: {signed: true}}\n";

    /** A circle of radius sqrt(0.1), whose multipliers are exp(-0.2 T) and exp(-T). The mean of x^2 on it is 0.05. */
    private static final String CIRCLE =
            typed("x' = x * (0.1 - x^2 - y^2) - y; y' = y * (0.1 - x^2 - y^2) + x; z' = -z; w' = w * (4 * x^2 - 0.3)")
                    + SIGNED + "start: [1, 1, 1, 1]";

    private static String typed(String equations) {
        return "seed: 1\nmodel:\n  type: equations\n  equations: |\n    " + equations.replace("; ", "\n    ") + "\n";
    }

    private static String lotkaVolterra(String growth, String interactions, String start) {
        return "model: {type: lotka-volterra, growth: " + growth + ", interactions: " + interactions + "}\nstart: "
                + start + "\ntheory: {at: attractor}\nseed: 1\n";
    }

    private static Analysis analyse(String yaml, String... overrides) {
        return Analysis.of(Cases.read(yaml, null, overrides));
    }

    private static Attractor reach(String yaml, String... overrides) {
        return analyse(yaml, overrides).attractor().orElseThrow();
    }

    private static double[] invasionRates(String yaml, String... overrides) {
        Analysis analysis = analyse(yaml, overrides);
        Attractor.Reached reached = (Attractor.Reached) analysis.attractor().orElseThrow();
        return reached
                .invasion()
                .bySpecies(reached.system(), analysis.scenario().labels(), reached.state())
                .stream()
                .mapToDouble(Rate::value)
                .toArray();
    }

    private static Verdict verdict(AttractorCheck check, Attractor.Reached attractor, String yaml) {
        return check.run(attractor, Cases.read(yaml, null).labels(), ValidationContext.Standard.DEFAULT)
                .orElseThrow()
                .result()
                .verdict();
    }

    @Test
    void aLastingHarvestMovesTheEquilibriumUntilNoneIsLeft() {
        String yaml = lotkaVolterra("1", "[[-0.1]]", "10")
                + "events: [{type: press, add: -1.5, from: 7}, {type: press, add: 9, until: 3}]";
        Theory theory = analyse(yaml).theory();
        assertThat(theory.equilibrium()[0]).isCloseTo(5 + Math.sqrt(10), within(1e-12));
        assertThat(theory.resilience()).isCloseTo(Math.sqrt(0.4), within(1e-12));
        assertThat(analyse(yaml, "events=[{type: press, growth: -0.25}]")
                        .theory()
                        .equilibrium()[0])
                .isCloseTo(7.5, within(1e-12));
        assertThat(analyse(yaml, "events=[{type: press, add: -2.51}]").obstacle())
                .contains("dies out");
        assertThat(invasionRates(yaml, "events=[{type: press, add: -2.51}]")).containsExactly(Double.NEGATIVE_INFINITY);
    }

    /** From the start, the harvest would wipe the population out, and the subsidy would make the other species win. */
    @Test
    void aLastingPressBeginsWhenItIsToldTo() {
        assertThat(analyse(lotkaVolterra("1", "[[-1]]", "0.1") + "events: [{type: press, add: -0.16, from: 50}]")
                        .theory()
                        .equilibrium()[0])
                .isCloseTo(0.8, within(1e-12));
        assertThat(analyse(lotkaVolterra("1", "[[-1, -2], [-2, -1]]", "[0.4, 0.3]")
                                + "events: [{type: press, species: 2, growth: 0.5, from: 100}]")
                        .theory()
                        .equilibrium())
                .containsExactly(new double[] {1, 0}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x * (1 - x) - 0.25", "-(x - 1)^3", "-x * (1 - x)^2"})
    void anEigenvalueOfZeroIsNotCalledStable(String rate) {
        assertThat(analyse(typed("x' = " + rate) + "start: 2").obstacle())
                .containsAnyOf("eigenvalue of zero", "neutral", "ever more slowly");
    }

    @Test
    void aCheckThatWasAskedForIsNotPassedOverOnACycle() {
        Analysis analysis = analyse(CIRCLE);
        Outcome outcome = Outcome.of(
                analysis,
                analysis.scenario(),
                Checks.with(List.of("spectrum")),
                ValidationContext.Standard.DEFAULT,
                Execution.standard());
        assertThat(outcome.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(outcome.explanation()).contains("spectrum", "needs a stable equilibrium");
    }

    @Test
    void survivorsThatTheSeasonsDoNotMoveAreSaidToBeSo() {
        String dying = "; y' = y * (sin(2 * pi * t / 3) - 0.5)";
        assertThat(reach(typed("x' = x * (1 - x)" + dying) + "start: 0.5").explanation())
                .contains("stays constant");
        assertThat(reach(typed("x' = x * (1 + sin(2 * pi * t) - x)" + dying) + "start: 0.5")
                        .explanation())
                .contains("repeat 3 times");
    }

    @Test
    void theStartDecidesWhoFoundsEachPatch() {
        String yaml = lotkaVolterra("1", "[[-1, -2], [-2, -1]]", "[[1, 0.01], [0.01, 1]]")
                + "landscape: {type: line, patches: 2}\ndispersal: {rate: 0.01}";
        Theory theory = analyse(yaml).theory();
        // The two sum to 1 - 2d, and their product is d times that.
        double half = Math.sqrt(0.49 * 0.49 - 0.0098);
        assertThat(theory.equilibrium())
                .containsExactly(new double[] {0.49 + half, 0.49 - half, 0.49 - half, 0.49 + half}, within(1e-12));
        assertThat(reach(yaml, "start=0.1").explanation()).contains("nudged");
        assertThat(analyse(yaml, "theory.at=interior").obstacle()).contains("unstable", "theory: {at: attractor}");
    }

    @Test
    void theSurvivorsHaveTheTheoryOfTheirOwnAndItsChecksAgree() {
        String yaml =
                lotkaVolterra("[2, 1]", "[[-1, -1], [-1, -1]]", "0.5") + "noise: [{type: exogenous, sigma: 0.01}]";
        Analysis analysis = analyse(yaml);
        assertThat(analysis.theory().covariance().data())
                .containsExactly(new double[] {1e-4 / 4, 0, 0, 0}, within(1e-16));
        assertThat(invasionRates(yaml)[1]).isCloseTo(-1, within(1e-12));
        Outcome outcome = Outcome.of(analysis, ValidationContext.Standard.DEFAULT, Execution.standard());
        assertThat(outcome.findings())
                .hasSize(4)
                .allMatch(finding -> finding.result().verdict() == Verdict.AGREES);
    }

    /** With growth rates of 1 and -3 and dispersal 2, the rare species grows at the larger root of (1 - 2 - r)(-3 - 2 - r) = 4. */
    @Test
    void anInvasionRateIsOverTheWholeLandscapeAndLifeCycle() {
        String patches = typed("x' = x * (1 - x); y' = y * g") + "parameters: {g: {by-patch: [1, -3]}}\nstart: [1, 0]\n"
                + "landscape: {type: line, patches: 2}\ndispersal: {rate: 2}";
        assertThat(invasionRates(patches)[1]).isCloseTo(Math.sqrt(8) - 3, within(1e-12));
        assertThat(Arrays.copyOf(
                        invasionRates(typed("J' = 3 * A - 2 * J; A' = J - A; x' = x * (1 - x)") + "start: [0, 0, 1]"),
                        2))
                .containsExactly(new double[] {(Math.sqrt(13) - 3) / 2, (Math.sqrt(13) - 3) / 2}, within(1e-12));
        assertThat(invasionRates(typed("x' = x^0.75 - x; y' = y * (1 - y)") + "start: [0, 1]")[0])
                .isEqualTo(Double.POSITIVE_INFINITY);
    }

    @Test
    void aFreeCycleHasItsPeriodRangeMultipliersAndInvasionRate() {
        Attractor.Cycle cycle = (Attractor.Cycle) reach(CIRCLE);
        assertThat(cycle.period()).isCloseTo(2 * Math.PI, within(1e-6));
        assertThat(cycle.extent().maximum()[0]).isCloseTo(Math.sqrt(0.1), within(1e-5));
        assertThat(cycle.multipliers().asRows().column(0))
                .containsExactly(new double[] {1, Math.exp(-0.4 * Math.PI), Math.exp(-2 * Math.PI)}, within(1e-5));
        assertThat(invasionRates(CIRCLE)[3]).isCloseTo(4 * 0.05 - 0.3, within(1e-5));
    }

    /** In a logistic population the mean biomass is the mean growth rate, and the multiplier is e to minus its integral. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "1 + 0.5 * sin(2 * pi * t); 1; 1",
                "if(sin(2 * pi * t / 3) > 0, 2, -1); 3; 0.5",
                "sin(pi * t / 2)^2; 2; 0.5",
                "0.5 + 30 * sin(t); 6.283185307179586; 0.5",
                "0.1 + 0.1 * sin(pi * t) + 0.1 * cos(2 * pi * t / 3); 6; 0.1"
            })
    void aSeasonalCycleHasThePeriodOfItsForcing(String growth, double period, double mean) {
        Attractor.Cycle cycle = (Attractor.Cycle) reach(typed("x' = x * (" + growth + " - x)") + "start: 1");
        assertThat(cycle.period()).isCloseTo(period, within(1e-12));
        assertThat(cycle.extent().mean()[0]).isCloseTo(mean, within(1e-5));
        assertThat(cycle.multipliers().largest()).isCloseTo(Math.exp(-mean * period), within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 + 0.1 * sin(t) + 0.1 * sin(sqrt(2) * t)", "1 + 0.1 * sin(t) + 1e-7 * t", "1 + exp(-t)"})
    void forcingThatDoesNotRepeatHasNoAttractor(String growth) {
        Analysis analysis = analyse(typed("x' = x * (" + growth + " - x)") + "start: 1");
        assertThat(analysis.attractor()).isEmpty();
        assertThat(analysis.obstacle()).contains("one common period");
    }

    @Test
    void whatCannotBeNamedIsUndecided() {
        assertThat(reach(lotkaVolterra(
                        "1", "[[-1, -0.8, -1.3], [-1.3, -1, -0.8], [-0.8, -1.3, -1]]", "[0.3, 0.2, 0.1]")))
                .isInstanceOfSatisfying(
                        Attractor.Undecided.class,
                        found -> assertThat(found.explanation()).contains("heteroclinic"));
        assertThat(reach(lotkaVolterra("[1, -1]", "[[0, -1], [1, 0]]", "[2, 1]")))
                .isInstanceOfSatisfying(
                        Attractor.Undecided.class,
                        found -> assertThat(found.explanation()).contains("neutral"));
        // This spirals in over a million time units, and each turn closes to a few parts in a million.
        assertThat(reach(lotkaVolterra("[1, -1]", "[[-1e-6, -1], [1, 0]]", "[2, 1]"))
                        .kind())
                .isEqualTo("undecided");
        assertThat(reach(lotkaVolterra("1", "[[0.1]]", "1")).explanation()).contains("blew up", "2.397");
    }

    @Test
    void aPlantedErrorInAnInvasionRateOrAMultiplierIsCaught() {
        Attractor.Cycle right = (Attractor.Cycle) reach(CIRCLE);
        Invasion slower = new Invasion(right.invasion().groups(), List.of(new Rate(-0.1 * 1.07, 0)));
        List<Complex> others = right.multipliers().others();
        Multipliers larger = new Multipliers(
                right.multipliers().along(), List.of(others.get(0).add(0.05), others.get(1)));
        Attractor.Cycle wrong = new Attractor.Cycle(
                right.system(), right.state(), right.coordinates(), right.period(), right.extent(), larger, slower, "");
        for (AttractorCheck check : List.of(new InvasionCheck(), new MultiplierCheck())) {
            assertThat(verdict(check, right, CIRCLE)).isEqualTo(Verdict.AGREES);
            assertThat(verdict(check, wrong, CIRCLE)).isEqualTo(Verdict.DISAGREES);
        }
    }

    /** The exponent of the Lorenz system is known to be 0.9056. */
    @Test
    @Tag("slow")
    void chaosHasItsExponentAndAPlantedErrorInItIsCaught() {
        String lorenz = typed("x' = 10 * (y - x); y' = x * (28 - z) - y; z' = x * y - 8 / 3 * z") + SIGNED + "start: 1";
        Attractor.Chaos right = (Attractor.Chaos) reach(lorenz);
        assertThat(right.exponent().value())
                .isCloseTo(0.9056, within(4 * right.exponent().error()));
        Attractor.Chaos wrong = new Attractor.Chaos(
                right.system(),
                right.state(),
                right.coordinates(),
                new Rate(0.9056 * 1.15, right.exponent().error()),
                right.measuredOver(),
                right.extent(),
                right.invasion(),
                "");
        assertThat(verdict(new ExponentCheck(), right, lorenz)).isEqualTo(Verdict.AGREES);
        assertThat(verdict(new ExponentCheck(), wrong, lorenz)).isEqualTo(Verdict.DISAGREES);
    }
}
