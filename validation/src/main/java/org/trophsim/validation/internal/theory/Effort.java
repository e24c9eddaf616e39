package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.FactorCost;
import org.trophsim.integrators.internal.sparse.EigenvalueSearch;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;

/** The rough time on one core, and the memory, that some theory will take. It decides on notes and refusals, and never on a result. */
public record Effort(double seconds, double bytes) {
    static final Effort NONE = new Effort(0, 0);

    /** Work that takes longer than this is announced. */
    private static final double LONG_SECONDS = 8;

    /** The seconds for each cubed population: of the dense theory without noise, of a covariance, and of a symmetric eigensolver. */
    private static final double DENSE = 3e-9;

    private static final double COVARIANCE = 2e-9;
    private static final double SYMMETRIC = 3e-10;

    /** The seconds that any call of LAPACK with its copying takes, and those for each entry of a small matrix. */
    private static final double PER_CALL = 4e-5;

    private static final double PER_ENTRY = 1e-6;

    /** The multiply-adds of sparse work in a second. */
    private static final double SPARSE_SPEED = 1e9;

    /** The searches for the eigenvalues and the reactivity take about so many surveys, and one for the equilibrium so many factorisations. */
    private static final double SURVEYS = 8;

    private static final double NEWTON_STEPS = 10;

    /** The memory for each population, most of it for the table that is printed, and for each entry of the Jacobian while it is built. */
    private static final double BYTES_PER_POPULATION = 600;

    private static final double BYTES_PER_ENTRY = 80;

    /** What an analysis will take, as far as can be told before its equilibrium is known. It refuses one that is plainly past the heap. */
    public static Effort of(Scenario scenario) {
        int n = scenario.community().size();
        if (Theory.isWithinReach(scenario)) {
            return ofDense(n, scenario.noise().isEmpty() ? 0 : scenario.noise().extendedDimension());
        }
        ofSparse(n, scenario.community().dispersal().rates().entries()).require(scenario);
        // Patches that are alike at the state that the search starts from are nearly always so at the equilibrium.
        double[] start = Arrays.stream(scenario.community().guess().get())
                .map(value -> value == 0 ? 1 : Math.abs(value))
                .toArray();
        Effort theory = new LargeProblem(scenario, start).effort();
        Equations equations = scenario.community().equations();
        if (scenario.community().exact() || atRest(equations, start)) {
            return theory;
        }
        // With less room than this the equilibrium would be sought in another way, and the result would depend on the
        // heap.
        FactorCost factors = Linearisation.cost(equations);
        return new Effort(
                theory.seconds + NEWTON_STEPS * factors.effort() / SPARSE_SPEED,
                Math.max(theory.bytes, 2 * factors.bytes()));
    }

    private static boolean atRest(Equations equations, double[] x) {
        double[] rate = new double[x.length];
        double[] terms = new double[x.length];
        equations.drift(0, x, rate);
        equations.jacobian(0, x, (i, j, value) -> terms[i] += Math.abs(value * x[j]));
        return IntStream.range(0, x.length).allMatch(i -> Math.abs(rate[i]) <= 1e-12 * terms[i]);
    }

    /** The variables are the populations and the memory of coloured noise, or zero without noise. */
    private static Effort ofDense(double populations, double variables) {
        return new Effort(
                DENSE * Math.pow(populations, 3) + COVARIANCE * Math.pow(variables, 3),
                8.0 * Theory.MATRICES * Math.pow(Math.max(populations, variables), 2));
    }

    static Effort ofSparse(double populations, double entries) {
        return new Effort(
                3e-6 * populations + 3e-7 * entries, BYTES_PER_POPULATION * populations + BYTES_PER_ENTRY * entries);
    }

    static Effort ofModes(double modes, double species, double variables) {
        Effort dense = ofDense(species, variables);
        double overhead =
                PER_CALL * (variables > 0 ? 5 : 1) + PER_ENTRY * (species * species / 4 + variables * variables);
        return new Effort(modes * (overhead + dense.seconds / 2), dense.bytes);
    }

    /** The modes of irregular pieces of these sizes. All their shapes are kept, and the eigensolver works on one at a time. */
    static Effort ofShapes(int[] sizes) {
        return new Effort(
                Arrays.stream(sizes)
                        .mapToDouble(size -> SYMMETRIC * Math.pow(size, 3))
                        .sum(),
                Arrays.stream(sizes).mapToDouble(size -> 8.0 * size * size).sum()
                        + 24 * Math.pow(Arrays.stream(sizes).max().orElse(0), 2));
    }

    static Effort ofSearches(FactorCost factors, int populations) {
        return new Effort(
                SURVEYS * EigenvalueSearch.surveyEffort(factors, populations) / SPARSE_SPEED,
                EigenvalueSearch.FACTORS_HELD * factors.bytes() + 8.0 * EigenvalueSearch.VECTORS_HELD * populations);
    }

    static Effort ofSolves(FactorCost factors, double populations, double presses) {
        return new Effort(
                (factors.effort() + 4 * presses * factors.entries()) / SPARSE_SPEED,
                factors.bytes() + 16 * presses * populations);
    }

    Effort then(Effort next) {
        return new Effort(seconds + next.seconds, bytes + next.bytes);
    }

    private static String subject(Scenario scenario) {
        return "Linear theory for " + scenario.community().size() + " populations";
    }

    /** Refuses work that is past the heap. */
    void require(Scenario scenario) {
        Limits.requireMemory(bytes, subject(scenario));
    }

    public boolean isLong() {
        return seconds > LONG_SECONDS;
    }

    /** Tells of work that will take long. */
    void announce(Scenario scenario, Progress progress) {
        if (isLong()) {
            progress.note(subject(scenario) + " will take " + inWords() + ".");
        }
    }

    public String inWords() {
        return "roughly " + Numbers.duration(seconds) + " on one core, and " + Numbers.bytes(bytes) + " of memory";
    }
}
