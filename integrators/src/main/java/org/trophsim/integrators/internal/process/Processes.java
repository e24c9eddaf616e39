package org.trophsim.integrators.internal.process;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.formula.Evaluator;
import org.trophsim.integrators.internal.formula.Program;
import org.trophsim.integrators.internal.formula.Shapes;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * All that can happen to the individuals on a landscape. The same list of processes holds in every patch, and ends with the moves,
 * each of which takes an individual out of its patch. Threads share one instance.
 */
public final class Processes {
    /** A negative rate that is smaller than this share of the terms that it adds up is rounding error, and counts as zero. */
    private static final double ROUNDING = 1e-12;

    private final Terms terms;
    private final List<Jump> local;
    private final List<Jump> moves;
    private final List<Jump> all;
    private final Routes routes;
    private final Shape shape;
    private final Program program;
    private @Nullable Program magnitudes;
    private @Nullable Channels channels;

    /** The number of patches, and that of the variables and of the named sources of noise in each. */
    public record Shape(int patches, int variables, int sources) {}

    /** A process in a patch whose rate is below zero. */
    public record NegativeRate(int process, int patch, double rate) {}

    /** Processes that never happen, or change nothing, are dropped. */
    public Processes(Terms terms, List<Jump> local, List<Jump> moves, Routes routes, Shape shape) {
        this.terms = terms;
        this.local = effective(local);
        this.moves = effective(moves);
        this.routes = routes;
        this.shape = shape;
        all = Stream.concat(this.local.stream(), this.moves.stream()).toList();
        program = new Program(rateTerms(), shape.patches);
    }

    private static List<Jump> effective(List<Jump> jumps) {
        return jumps.stream()
                .filter(jump -> !jump.rate().is(0) && jump.variables().length > 0)
                .toList();
    }

    /** The same with more processes within each patch. */
    public Processes and(List<Jump> more) {
        return effective(more).isEmpty()
                ? this
                : new Processes(
                        terms, Stream.concat(local.stream(), more.stream()).toList(), moves, routes, shape);
    }

    public List<Jump> all() {
        return all;
    }

    public List<Term> rateTerms() {
        return all.stream().map(Jump::rate).toList();
    }

    /** The number of processes in each patch. */
    public int count() {
        return all.size();
    }

    public boolean isMove(int process) {
        return process >= local.size();
    }

    public int patches() {
        return shape.patches;
    }

    public int variables() {
        return shape.variables;
    }

    public int sources() {
        return shape.sources;
    }

    public Routes routes() {
        return routes;
    }

    /** Whether the rates change only when the counts do. */
    public boolean steady() {
        return all.stream()
                .noneMatch(jump -> jump.rate().dependsOnTime() || jump.rate().dependsOnNoise());
    }

    /** About how many multiply-adds one patch's rates take. */
    public long operations() {
        return program.operations();
    }

    /** For each variable, the most that one event changes it by, and at least one. */
    public double[] largestChanges() {
        double[] largest = new double[shape.variables];
        Arrays.fill(largest, 1);
        for (Jump jump : all) {
            for (int k = 0; k < jump.variables().length; k++) {
                largest[jump.variables()[k]] = Math.max(largest[jump.variables()[k]], Math.abs(jump.changes()[k]));
            }
        }
        return largest;
    }

    /** What evaluates the rates on plain arrays, for one thread. It reads the named sources from the given array, patch by patch. */
    public Evaluator onOneState(double[] noise) {
        return onOneState(program, noise);
    }

    private Evaluator onOneState(Program evaluated, double[] noise) {
        return new Evaluator(
                evaluated,
                Kernel.SCALAR,
                new Evaluator.Shape(1, 0, shape.variables, shape.sources),
                noise,
                new double[0]);
    }

    /** The same on a block of replicates. */
    public Evaluator onLanes(Kernel kernel, Lanes noise) {
        return new Evaluator(
                program,
                kernel,
                new Evaluator.Shape(noise.width(), Lanes.ORIGIN, shape.variables, shape.sources),
                noise.data(),
                new double[0]);
    }

    /** The values of the named sources, all at zero. */
    public double[] newNoise() {
        return new double[shape.patches * shape.sources];
    }

    /** Every rate, patch by patch, with the named sources at zero. */
    public double[] rates(double time, double[] x) {
        return rates(time, x, newNoise());
    }

    public double[] rates(double time, double[] x, double[] noise) {
        double[] rates = new double[shape.patches * count()];
        onOneState(noise).evaluate(time, x, rates);
        return rates;
    }

    /** The events per unit time on the whole landscape. */
    public double totalRate(double time, double[] x) {
        return Arrays.stream(rates(time, x)).filter(rate -> rate > 0).sum();
    }

    /** For each process in a patch, the most that rounding can take its rate below zero. */
    public double[] roundingOfRates(double time, int patch, double[] x, double[] noise) {
        double[] sizes = new double[count()];
        onOneState(magnitudes(), noise).evaluate(time, patch, x, sizes, 0);
        return Arrays.stream(sizes).map(size -> ROUNDING * size).toArray();
    }

    private Program magnitudes() {
        synchronized (terms) {
            if (magnitudes == null) {
                magnitudes = new Program(Shapes.magnitudes(terms, rateTerms()), shape.patches);
            }
            return magnitudes;
        }
    }

    /**
     * The first rate that is negative at a state, and also with its counts all rounded down and all rounded up. A rate such as
     * x (x - 1) is negative only between whole numbers, which does no harm.
     */
    public Optional<NegativeRate> negativeRate(double time, double[] x, double[] noise) {
        double[] rates = rates(time, x, noise);
        if (Arrays.stream(rates).noneMatch(rate -> rate < 0)) {
            return Optional.empty();
        }
        double[] below = rates(time, Arrays.stream(x).map(Math::floor).toArray(), noise);
        double[] above = rates(time, Arrays.stream(x).map(Math::ceil).toArray(), noise);
        return IntStream.range(0, rates.length)
                .filter(row -> rates[row] < 0 && below[row] < 0 && above[row] < 0)
                .mapToObj(row -> new NegativeRate(row % count(), row / count(), rates[row]))
                .filter(found -> -found.rate > roundingOfRates(time, found.patch, x, noise)[found.process])
                .findFirst();
    }

    /** The first population that a process changes in a patch, by which a message can name the place. */
    public int populationOf(int process, int patch) {
        return patch * shape.variables + all.get(process).variables()[0];
    }

    public synchronized Channels channels() {
        if (channels == null) {
            channels = Channels.of(this);
        }
        return channels;
    }

    /** Reports the covariance that the events add per unit time at a state. Repeated entries are to be summed. */
    public void covariance(double time, double[] x, JacobianEntries entries) {
        channels().covariance(rates(time, x), entries);
    }
}
