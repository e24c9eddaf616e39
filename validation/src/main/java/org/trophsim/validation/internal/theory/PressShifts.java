package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.Fma;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;

/**
 * The lasting shift −J⁻¹ b under the inflow b of each of a scenario's constant presses, each taken alone and as if it never ended.
 *
 * @param shifts one for each press, or none if they are left out
 * @param leftOut sentences on what is left out, and why
 */
record PressShifts(List<double[]> inflows, List<double[]> shifts, List<String> leftOut) {
    static final PressShifts NONE = new PressShifts(List.of(), List.of(), List.of());

    /** A shift is usable once refinement changes it by less than this share of its largest effect, in relative biomass. */
    private static final double USABLE = 1e-8;

    private static final int MOST_REFINEMENTS = 6;

    /** The presses that choose the populations, in the order written. */
    static List<Event.Press> of(Scenario scenario) {
        return scenario.events().stream()
                .filter(Event.Press.class::isInstance)
                .map(Event.Press.class::cast)
                .toList();
    }

    /** Whether some press changes a rate per head. */
    static boolean anyOnGrowth(Scenario scenario) {
        return scenario.setting("events").items().stream()
                .anyMatch(event -> event.at("growth").given());
    }

    static Effort effort(Scenario scenario) {
        int presses = of(scenario).size();
        return presses == 0
                ? Effort.NONE
                : Effort.ofSolves(
                        Linearisation.cost(scenario.community().equations()),
                        scenario.community().size(),
                        presses);
    }

    static PressShifts under(LinearTheory theory) {
        Scenario scenario = theory.scenario();
        if (of(scenario).isEmpty()) {
            return NONE;
        }
        if (!theory.stability().stable()) {
            return without("the equilibrium is not known to be stable, and only a stable one settles under a press");
        }
        Equations equations = scenario.community().equations();
        double[] x = theory.equilibrium();
        Linearisation factors = Linearisation.of(equations, false);
        factors.evaluate(0, x);
        boolean regular = factors.factor(0, -1);
        SparseMatrix jacobian = equations.sparseJacobian(0, x);
        List<double[]> inflows = new ArrayList<>();
        List<double[]> shifts = new ArrayList<>();
        for (Event.Press press : of(scenario)) {
            double[] inflow = new double[x.length];
            IntStream.range(0, press.populations().length)
                    .forEach(k -> inflow[press.populations()[k]] += press.inflow()[k]);
            Optional<double[]> shift =
                    regular ? refined(factors, jacobian, inflow, equations.units(x)) : Optional.empty();
            if (shift.isEmpty()) {
                return without("the Jacobian is too close to singular");
            }
            inflows.add(inflow);
            shifts.add(shift.get());
        }
        return new PressShifts(
                inflows,
                shifts,
                anyOnGrowth(scenario)
                        ? List.of(
                                "The shifts under presses are for `add` alone. The effect of a press's `growth` is left out; `run` shows it.")
                        : List.of());
    }

    private static PressShifts without(String reason) {
        return new PressShifts(
                List.of(), List.of(), List.of("The shifts under presses are left out, since " + reason + "."));
    }

    /** Solves with the factors of −J, and refines at least once; empty if that does not settle. */
    private static Optional<double[]> refined(
            Linearisation factors, SparseMatrix jacobian, double[] inflow, double[] units) {
        double[] shift = inflow.clone();
        factors.solve(shift);
        for (int round = 0; round < MOST_REFINEMENTS; round++) {
            double[] correction = IntStream.range(0, shift.length)
                    .mapToDouble(i -> residual(jacobian, i, shift, inflow[i]))
                    .toArray();
            factors.solve(correction);
            Arrays.setAll(shift, i -> shift[i] + correction[i]);
            double size = largest(shift, units);
            if (Double.isFinite(size) && largest(correction, units) <= USABLE * size) {
                return Optional.of(shift);
            }
        }
        return Optional.empty();
    }

    /** A row of b + J s. Under fast dispersal its terms all but cancel, so what rounding drops from them is kept. */
    private static double residual(SparseMatrix jacobian, int row, double[] shift, double inflow) {
        double sum = inflow;
        double dropped = 0;
        for (int k = jacobian.start()[row]; k < jacobian.start()[row + 1]; k++) {
            double term = jacobian.value()[k] * shift[jacobian.column()[k]];
            double total = sum + term;
            double taken = total - sum;
            dropped += Fma.of(jacobian.value()[k], shift[jacobian.column()[k]], -term)
                    + (sum - (total - taken))
                    + (term - taken);
            sum = total;
        }
        return sum + dropped;
    }

    private static double largest(double[] values, double[] units) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> Math.abs(values[i]) / units[i])
                .reduce(0, Math::max);
    }

    void store(Labels labels, ResultLayout layout) {
        int n = labels.populations();
        long[] shape = {shifts.size(), labels.patchCount(), labels.speciesCount()};
        layout.put(TheoryDatasets.PRESS_INFLOW, i -> inflows.get((int) (i / n))[(int) (i % n)], shape)
                .put(TheoryDatasets.PRESS_SHIFT, i -> shifts.get((int) (i / n))[(int) (i % n)], shape);
    }

    /** Warns of each press that is too strong for linear theory. */
    void warn(LinearTheory theory, Progress progress) {
        double[] units = theory.scenario().community().equations().units(theory.equilibrium());
        for (int press = 0; press < shifts.size(); press++) {
            double[] shift = shifts.get(press);
            int most = IntStream.range(0, shift.length)
                    .reduce(0, (a, b) -> Math.abs(shift[b]) / units[b] > Math.abs(shift[a]) / units[a] ? b : a);
            if (Math.abs(shift[most]) > 0.2 * units[most]) {
                progress.warn("Constant press " + (press + 1) + " is predicted to shift "
                        + theory.scenario().labels().describe(most) + " by " + Numbers.significant(shift[most], 2)
                        + " from "
                        + Numbers.significant(theory.equilibrium()[most], 2) + "; linear theory assumes small shifts.");
            }
        }
    }
}
