package org.trophsim.integrators.internal.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.formula.Derivatives;
import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.internal.formula.Operation;
import org.trophsim.integrators.internal.formula.Program;
import org.trophsim.integrators.internal.formula.Shapes;
import org.trophsim.integrators.internal.formula.Switches;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * Formulas that hold in each patch, joined by dispersal. The Jacobian, its pattern, the derivative in time and the code for
 * the kernels are all derived from them, each when it is first needed.
 */
public final class FormulaEquations implements Equations {
    /** A rate below this share of the terms that it adds up is rounding error. */
    private static final double ROUNDING = 1e-12;

    private final PatchFormulas formulas;
    private final Dispersal dispersal;

    /** The rates with every named noise at zero. */
    private final List<Term> rates;

    /** What leaves along a link of weight one, if dispersal depends on the state. Otherwise the matrix holds the rates. */
    private final List<Term> emigration;

    private final boolean anyMayBePushed;
    private final boolean dependsOnTime;
    private final boolean jumpsWithState;
    private final FormulaDrift drift;
    private final FormulaDrift noisyDrift;
    private final Supplier<FormulaDrift> timeDerivative;
    private final Supplier<Program> magnitudes;
    private final Supplier<Optional<Switches>> switches;
    private final Supplier<FormulaJacobian> jacobian;
    private final Supplier<SparsityPattern> pattern;
    private final PerThread<StateFunction> ownDrift;
    private final PerThread<StateFunction> ownTimeDerivative;

    public FormulaEquations(PatchFormulas formulas, Dispersal dispersal) {
        Terms terms = formulas.terms();
        this.formulas = formulas;
        this.dispersal = dispersal;
        rates = terms.withoutNoise(formulas.rates(), source -> true);
        // A negative rate of leaving has no meaning, so it is made undefined, and is reported as that.
        emigration = IntStream.range(0, formulas.dispersalRates().size())
                .mapToObj(s -> {
                    Term rate = formulas.dispersalRates().get(s);
                    Term checked = terms.of(
                            Operation.IF,
                            terms.of(Operation.LESS, rate, terms.number(0)),
                            terms.number(Double.NaN),
                            rate);
                    return terms.times(checked, terms.state(s));
                })
                .toList();
        List<Term> all = Stream.concat(formulas.rates().stream(), formulas.dispersalRates().stream())
                .toList();
        boolean[] vanish = Shapes.vanishAtZero(rates);
        anyMayBePushed = IntStream.range(0, vanish.length).anyMatch(s -> !vanish[s] && !formulas.signed()[s]);
        dependsOnTime = all.stream().anyMatch(Term::dependsOnTime);
        jumpsWithState = Shapes.jumpWithState(all, formulas.signed());
        switches = formulas.lazily(() ->
                Switches.of(terms, terms.withoutNoise(all, source -> true), formulas.signed(), formulas.patches()));

        List<Term> moved = emigration.isEmpty()
                ? IntStream.range(0, rates.size()).mapToObj(terms::state).toList()
                : emigration;
        drift = new FormulaDrift(formulas, rates, moved, dispersal);
        noisyDrift = new FormulaDrift(formulas, formulas.rates(), moved, dispersal);
        timeDerivative = formulas.lazily(() -> new FormulaDrift(
                formulas, Derivatives.byTime(terms, rates), Derivatives.byTime(terms, moved), dispersal));
        magnitudes = formulas.lazily(() -> new Program(Shapes.magnitudes(terms, rates), formulas.patches()));
        jacobian = formulas.lazily(() -> new FormulaJacobian(formulas, rates, emigration, dispersal));
        pattern = formulas.lazily(() -> jacobian.get().pattern());
        ownDrift = new PerThread<>(drift::onOneState);
        ownTimeDerivative = new PerThread<>(() -> timeDerivative.get().onOneState());
    }

    @Override
    public int dimension() {
        return dispersal.rates().size();
    }

    @Override
    public void drift(double time, double[] x, double[] rate) {
        ownDrift.get().evaluate(time, x, rate);
    }

    @Override
    public StateFunction forLongRuns() {
        return drift.onOneState();
    }

    @Override
    public LaneFunction acrossLanes(Kernel kernel, int width) {
        return drift.onLanes(kernel, new Lanes(0, width));
    }

    /** The rows of white sources stay at zero in the given lanes. */
    @Override
    public LaneFunction acrossLanes(Kernel kernel, Lanes namedNoise) {
        return (namedNoise.rows() == 0 ? drift : noisyDrift).onLanes(kernel, namedNoise);
    }

    @Override
    public void jacobian(double time, double[] x, JacobianEntries entries) {
        jacobian.get().evaluate(time, x, entries);
    }

    @Override
    public SparsityPattern pattern() {
        return pattern.get();
    }

    @Override
    public boolean timeDerivative(double time, double[] x, double[] change) {
        if (dependsOnTime) {
            ownTimeDerivative.get().evaluate(time, x, change);
            // A root of time has no finite slope at zero. The step's error estimate then makes up for it.
            Arrays.setAll(change, i -> Double.isFinite(change[i]) ? change[i] : 0);
        }
        return dependsOnTime;
    }

    @Override
    public boolean dependsOnTime() {
        return dependsOnTime;
    }

    @Override
    public Forcing forcing(double[] start, double end) {
        if (!dependsOnTime) {
            return Forcing.NONE;
        }
        List<Term> all = Stream.concat(formulas.rates().stream(), formulas.dispersalRates().stream())
                .toList();
        synchronized (formulas.terms()) {
            return Forcing.of(formulas.terms(), all, formulas.patches(), end)
                    .and(Forcing.atState(formulas.terms(), all, formulas.patches(), start, end));
        }
    }

    @Override
    public boolean signed(int component) {
        return formulas.signed()[component % formulas.variables()];
    }

    @Override
    public boolean typed() {
        return true;
    }

    @Override
    public boolean jumpsWithState() {
        return jumpsWithState;
    }

    @Override
    public OptionalInt pushedBelowZero(double time, double[] x) {
        if (!anyMayBePushed) {
            return OptionalInt.empty();
        }
        double[] atZero = IntStream.range(0, x.length)
                .mapToDouble(i -> signed(i) ? x[i] : Math.max(0, x[i]))
                .toArray();
        double[] rate = new double[x.length];
        drift(time, atZero, rate);
        return IntStream.range(0, x.length)
                .filter(i -> x[i] < atZero[i] && rate[i] < 0 && rate[i] < -ROUNDING * localFlux(time, atZero)[i])
                .findFirst();
    }

    @Override
    public Optional<Switches> switches() {
        return switches.get();
    }

    @Override
    public double[] localFlux(double time, double[] x) {
        double[] flux = new double[x.length];
        formulas.onOneState(magnitudes.get()).evaluate(time, x, flux);
        return flux;
    }

    @Override
    public Dispersal dispersal() {
        return dispersal;
    }

    @Override
    public Dispersal dispersalAt(double time, double[] x) {
        if (emigration.isEmpty()) {
            return dispersal;
        }
        double[] leaving = new double[x.length];
        formulas.onOneState(new Program(formulas.dispersalRates(), formulas.patches()))
                .evaluate(time, x, leaving);
        return new Dispersal(dispersal.rates().map((to, from, weight) -> weight * leaving[from]));
    }

    @Override
    public double coefficients() {
        return drift.operations();
    }
}
