package org.trophsim.integrators.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Terms arranged in {@link Batch}es, to be evaluated for one state at a time with the bits of {@link Interpreted}. The loops that
 * run the batches are the same for every model. So they are nearly as quick as generated code, and yet a sweep over thousands of
 * food webs compiles nothing.
 *
 * <p>All the values lie in one array, whose first place holds a zero, and the factors of the sums in another.
 */
final class Schedule {
    /** A constant that differs by patch, and is written to its place with this sign before each patch is evaluated. */
    record OfPatch(Term constant, int sign, int place) {}

    final OfPatch[] valuesByPatch;
    final OfPatch[] factorsByPatch;
    final TimeStep[] timeSteps;
    final Batch[] batches;

    /** The variables and the sources of noise that are read. Their values follow the zero, in this order. */
    final int[] variables;

    final int[] sources;

    /** The place of each root's value. */
    final int[] outputs;

    private final Sums sums;
    private final int[] place;
    private final List<OfPatch> varying = new ArrayList<>();
    private final List<OfPatch> varyingFactors = new ArrayList<>();
    private final double[] factors;
    private final DoubleStream.Builder factorsSoFar = DoubleStream.builder();
    private int factorCount;
    private double[] values = new double[64];
    private int size = 1;

    /** The terms are the closure of the roots. */
    Schedule(List<Term> all, List<Term> roots) {
        int ids = all.isEmpty() ? 0 : all.get(all.size() - 1).id + 1;
        sums = new Sums(all, roots, ids);
        place = new int[ids];
        variables = placeLeaves(all, Operation.STATE);
        sources = placeLeaves(all, Operation.NOISE);
        List<TimeStep> steps = new ArrayList<>();
        for (Term term : all) {
            if (!term.inLanes() && term.dependsOnTime()) {
                steps.add(timeStep(term));
            }
        }
        List<Batch> made = new ArrayList<>();
        for (List<Term> terms : inBatches(all)) {
            Operation kind = kindOf(terms.get(0));
            made.add(kind == Operation.LINEAR ? ofSums(terms) : ofOperations(kind, terms));
        }
        outputs = new int[roots.size()];
        for (int k = 0; k < outputs.length; k++) {
            outputs[k] = placeOf(roots.get(k));
        }
        timeSteps = steps.toArray(new TimeStep[0]);
        batches = made.toArray(new Batch[0]);
        valuesByPatch = varying.toArray(new OfPatch[0]);
        factorsByPatch = varyingFactors.toArray(new OfPatch[0]);
        factors = factorsSoFar.build().toArray();
    }

    /** An array for one thread, with the constants that all patches share. */
    double[] newValues() {
        return Arrays.copyOf(values, size);
    }

    /** The factors for one thread, which may change those that differ by patch. */
    double[] newFactors() {
        return factorsByPatch.length == 0 ? factors : factors.clone();
    }

    /** A sum counts as the operation LINEAR. */
    private Operation kindOf(Term term) {
        return sums.of(term) != null ? Operation.LINEAR : term.operation;
    }

    /**
     * Puts each term in the first batch of its kind that comes after all its operands, or else in a new one at the end. Entering a
     * loop costs as much as several operations, and this makes far fewer batches than one for each kind at each depth would.
     */
    private List<List<Term>> inBatches(List<Term> all) {
        List<List<Term>> found = new ArrayList<>();
        Map<Operation, BitSet> ofKind = new EnumMap<>(Operation.class);
        // For each term, this is the first batch that may read it.
        int[] ready = new int[place.length];
        for (Term term : all) {
            for (Term operand : term.operands) {
                ready[term.id] = Math.max(ready[term.id], ready[operand.id]);
            }
            if (term.isComputed() && !sums.isJoined(term)) {
                BitSet alike = ofKind.computeIfAbsent(kindOf(term), kind -> new BitSet());
                int batch = alike.nextSetBit(ready[term.id]);
                if (batch < 0) {
                    batch = found.size();
                    alike.set(batch);
                    found.add(new ArrayList<>());
                }
                found.get(batch).add(term);
                ready[term.id] = batch + 1;
            }
        }
        return found;
    }

    private int[] placeLeaves(List<Term> all, Operation kind) {
        IntStream.Builder numbers = IntStream.builder();
        for (Term term : all) {
            if (term.operation == kind) {
                place[term.id] = append(0);
                numbers.add(term.index);
            }
        }
        return numbers.build().toArray();
    }

    private int append(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size] = value;
        return size++;
    }

    /** A constant gets its place when it is first asked for. */
    private int placeOf(Term term) {
        if (place[term.id] == 0) {
            place[term.id] = append(term.valueIn(0));
            if (!term.isNumber()) {
                varying.add(new OfPatch(term, 1, place[term.id]));
            }
        }
        return place[term.id];
    }

    private TimeStep timeStep(Term term) {
        Place[] operands = Arrays.stream(term.operands)
                .map(operand -> new Place(Place.Bank.SHARED, placeOf(operand)))
                .toArray(Place[]::new);
        place[term.id] = append(0);
        return new TimeStep(term, place[term.id], operands);
    }

    private int placeResults(List<Term> terms) {
        for (Term term : terms) {
            place[term.id] = append(0);
        }
        return size - terms.size();
    }

    private Batch ofOperations(Operation operation, List<Term> terms) {
        int[][] operands = new int[3][terms.size()];
        for (int k = 0; k < terms.size(); k++) {
            Term[] own = terms.get(k).operands;
            for (int which = 0; which < operands.length; which++) {
                operands[which][k] = placeOf(own[Math.min(which, own.length - 1)]);
            }
        }
        return new Batch.OfOperations(operation, placeResults(terms), operands[0], operands[1], operands[2]);
    }

    private List<Sums.Part> partsOf(Term sum) {
        return Objects.requireNonNull(sums.of(sum));
    }

    private Batch ofSums(List<Term> terms) {
        terms.sort((one, other) -> partsOf(other).size() - partsOf(one).size());
        int first = placeResults(terms);
        int entries = 0;
        for (Term term : terms) {
            entries += partsOf(term).size();
        }
        int[] target = new int[entries];
        int[] source = new int[entries];

        for (int rank = 0, entry = 0; entry < entries; rank++) {
            for (int row = 0;
                    row < terms.size() && rank < partsOf(terms.get(row)).size();
                    row++, entry++) {
                Sums.Part part = partsOf(terms.get(row)).get(rank);
                Term value = part.value();
                Term factor = part.factor();
                target[entry] = first + row;
                source[entry] = value == null ? 0 : placeOf(value);
                factorsSoFar.add(part.sign() * (factor == null ? 1 : factor.valueIn(0)));
                if (factor != null && !factor.isNumber()) {
                    varyingFactors.add(new OfPatch(factor, part.sign(), factorCount + entry));
                }
            }
        }
        factorCount += entries;
        return new Batch.OfSums(first, terms.size(), factorCount - entries, target, source);
    }
}
