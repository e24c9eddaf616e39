package org.trophsim.integrators.internal.sparse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.trophsim.integrators.internal.linalg.FactorCost;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.Spectrum;

/**
 * Looks for the eigenvalues of a large sparse matrix that have the largest real parts.
 *
 * <p>A survey shifts the matrix by a rate in each decade, which gives a rough picture of the modes on every timescale. The search
 * then moves the shift next to whichever estimate could lie farthest to the right, until those that lead are exact. The eigenvalues of
 * the diagonal blocks are tried too, since with weak dispersal one patch among thousands can lead. It is a search and not a proof.
 */
public final class EigenvalueSearch {
    /** The memory of a search, as a multiple of that of one factorisation. A complex shift takes four times as much as a real one. */
    public static final double FACTORS_HELD = 5;

    /** The most vectors that it holds, each of the matrix's size. */
    public static final int VECTORS_HELD = 130;

    private static final int SURVEY_BASIS = 24;
    private static final int SEARCH_BASIS = 32;
    private static final double SURVEY_SPACING = 10;

    /** About so many shifts make a survey of a stiff matrix. */
    private static final int USUAL_SURVEY_SHIFTS = 10;

    /** Rates below this share of the norm are lost in rounding. */
    private static final double RESOLUTION = 2e-15;

    /** An estimate says something if its error is below this share of its size and of its distance from the shift. */
    private static final double CREDIBLE = 0.25;

    private static final double EXACT = 1e-10;
    private static final double ALIKE = 1e-7;

    /** A shift stays at least this share of the last distance away from its target, so that it still sees the neighbours. */
    private static final double CLOSEST = 1e-3;

    /** An eigenvalue that was seen once is looked at again from this share of the distance. */
    private static final double SECOND_LOOK = 0.1;

    private static final int MOST_SHIFTS = 80;

    /** So many of the blocks' eigenvalues are followed up even if they lie to the left of those found, as dispersal puts them. */
    private static final int BLOCKS_ALWAYS_TRIED = 4;

    /** Larger blocks than this are not worth solving one by one. */
    private static final int LARGEST_BLOCK = 300;

    /**
     * The outcome of a search.
     *
     * @param eigenvalues those found, the largest real part first, with a repeated one listed once; there may be none
     * @param resolution the size below which a real part is rounding error
     * @param settled whether nothing was left that might lie to the right of the first
     */
    public record Leading(Spectrum eigenvalues, double resolution, boolean settled) {}

    /** A shift, and the distance from it within which every eigenvalue is known. */
    private record Visit(Complex shift, double known) {}

    /** A place where an eigenvalue may lie, in the upper half of the plane. */
    private record Candidate(Complex value, double error) {
        double farthestRight() {
            return value.getReal() + error;
        }
    }

    private final SparseMatrix matrix;
    private final int block;
    private final ShiftedArnoldi arnoldi;
    private final double norm;
    private final List<Visit> visits = new ArrayList<>();
    private final List<Candidate> candidates = new ArrayList<>();
    /** A matrix that is far from symmetric has false eigenvalues that rounding makes. They differ from shift to shift, so each must be seen twice. */
    private final List<Candidate> seenOnce = new ArrayList<>();

    private final List<Complex> exact = new ArrayList<>();

    /**
     * A search of a matrix whose entries lie within the elimination's pattern.
     *
     * @param units the size against which each component is measured, which changes only the rounding; zero leaves one out
     */
    public EigenvalueSearch(SparseMatrix given, Elimination elimination, double[] units) {
        boolean[] present = new boolean[units.length];
        IntStream.range(0, units.length).forEach(i -> present[i] = units[i] > 0);
        SparseMatrix among =
                elimination.pattern().fill(given::forEach).map((i, j, value) -> present[i] && present[j] ? value : 0);
        matrix = Balancing.of(among, elimination.block(), units);
        block = elimination.block();
        arnoldi = new ShiftedArnoldi(matrix, elimination, present);
        norm = matrix.norm();
    }

    /** The multiply-adds of a survey. */
    public static double surveyEffort(FactorCost factors, int size) {
        return USUAL_SURVEY_SHIFTS
                * (factors.effort() + SURVEY_BASIS * (factors.entries() + 2.0 * SURVEY_BASIS * size));
    }

    /** Rough eigenvalues from every timescale, the slowest and the least damped among them. */
    public Spectrum survey() {
        visitEachDecade();
        return spectrumOf(Stream.concat(
                exact.stream(),
                Stream.concat(seenOnce.stream(), candidates.stream()).map(Candidate::value)));
    }

    private void visitEachDecade() {
        if (norm == 0) {
            exact.add(Complex.ZERO);
            return;
        }
        double least = SURVEY_SPACING * RESOLUTION * norm;
        double slowest = visit(new Complex(least), SURVEY_BASIS);
        for (double rate = 3 * Math.max(least, slowest); rate < 3 * norm; rate *= SURVEY_SPACING) {
            visit(new Complex(rate), SURVEY_BASIS);
        }
    }

    /** Takes in what is seen from a shift, and returns the distance to the nearest estimate. */
    private double visit(Complex shift, int basis) {
        List<ShiftedArnoldi.Estimate> estimates = arnoldi.near(shift, basis);
        double known = 0;
        boolean allNearerAreExact = true;
        List<Candidate> fresh = new ArrayList<>();
        for (ShiftedArnoldi.Estimate estimate : estimates) {
            double size = estimate.value().abs();
            double imaginary = Math.abs(estimate.value().getImaginary());
            double rounding = RESOLUTION * (norm + shift.abs());
            Complex value = new Complex(
                    estimate.value().getReal(),
                    imaginary <= Math.max(estimate.error(), ALIKE * size) + rounding ? 0 : imaginary);
            if (estimate.error() <= EXACT * Math.min(size, estimate.distance()) + rounding / 10) {
                known = allNearerAreExact ? estimate.distance() : known;
                Predicate<Complex> same = other -> other.subtract(value).abs() <= ALIKE * size + rounding;
                if (seenOnce.removeIf(other -> same.test(other.value))) {
                    exact.add(value);
                } else if (Stream.concat(exact.stream(), fresh.stream().map(Candidate::value))
                        .noneMatch(same)) {
                    fresh.add(new Candidate(value, SECOND_LOOK * estimate.distance() + rounding));
                }
                continue;
            }
            allNearerAreExact = false;
            if (estimate.error() < CREDIBLE * Math.min(size, estimate.distance())) {
                offer(new Candidate(value, Math.max(estimate.error(), CLOSEST * Math.min(size, estimate.distance()))));
            }
        }
        seenOnce.addAll(fresh);
        Visit visit = new Visit(shift, known);
        visits.add(visit);
        candidates.removeIf(candidate -> settles(visit, candidate));
        return estimates.isEmpty() ? 0 : estimates.get(0).distance();
    }

    private void offer(Candidate candidate) {
        if (visits.stream().noneMatch(visit -> settles(visit, candidate))) {
            candidates.add(candidate);
        }
    }

    /** Whether a visit had a better view of a place than the one that the candidate came from. */
    private static boolean settles(Visit visit, Candidate candidate) {
        return visit.shift.subtract(candidate.value).abs()
                <= Math.max(2 * candidate.error, visit.known + candidate.error / 2);
    }

    /** Searches for up to so many eigenvalues, of which a complex pair counts as one. The listener hears of each shift. */
    public Leading leading(int wanted, Runnable listener) {
        visitEachDecade();
        List<Candidate> ofBlocks = eigenvaluesOfBlocks();
        // Where rounding makes false eigenvalues, it may as well hide true ones.
        double rightmostFalse = Double.NEGATIVE_INFINITY;
        for (int shifts = 0, blocksTried = 0; shifts < MOST_SHIFTS; shifts++) {
            ofBlocks.removeIf(candidate -> visits.stream().anyMatch(visit -> settles(visit, candidate)));
            double bar = realPartOf(wanted);
            Optional<Candidate> next = rightmost(candidates).filter(candidate -> candidate.farthestRight() > bar);
            if (!ofBlocks.isEmpty() && (next.isEmpty() || blocksTried == 0)) {
                Candidate best = ofBlocks.get(0);
                next = blocksTried++ < BLOCKS_ALWAYS_TRIED || best.farthestRight() > bar ? Optional.of(best) : next;
            }
            Optional<Candidate> unconfirmed = seenOnce.stream()
                    .filter(candidate -> candidate.value.getReal() > bar)
                    .max(Comparator.comparingDouble(candidate -> candidate.value.getReal()));
            if (unconfirmed.isPresent()
                    && (next.isEmpty()
                            || unconfirmed.get().value.getReal()
                                    > next.get().value.getReal())) {
                next = unconfirmed;
            }
            if (next.isEmpty()) {
                break;
            }
            visit(next.get().value.add(next.get().error), SEARCH_BASIS);
            if (seenOnce.remove(next.get())) {
                rightmostFalse = Math.max(rightmostFalse, next.get().value.getReal());
            }
            listener.run();
        }
        ofBlocks.forEach(this::offer);
        double doubt = DoubleStream.concat(
                        candidates.stream().mapToDouble(Candidate::farthestRight),
                        seenOnce.stream().mapToDouble(candidate -> candidate.value.getReal()))
                .reduce(rightmostFalse, Math::max);
        double bar = Math.min(realPartOf(1), Math.max(doubt, realPartOf(wanted)));
        return new Leading(
                spectrumOf(exact.stream().filter(value -> value.getReal() >= bar)),
                RESOLUTION * norm,
                !exact.isEmpty() && doubt <= realPartOf(1));
    }

    /** The real part at a rank, counted from one, among those that are exact. */
    private double realPartOf(int rank) {
        double[] real = exact.stream().mapToDouble(Complex::getReal).sorted().toArray();
        return real.length < rank ? Double.NEGATIVE_INFINITY : real[real.length - rank];
    }

    private static Optional<Candidate> rightmost(List<Candidate> candidates) {
        return candidates.stream().max(Comparator.comparingDouble(Candidate::farthestRight));
    }

    /** The leading eigenvalue of each diagonal block, the largest real part first. */
    private List<Candidate> eigenvaluesOfBlocks() {
        return IntStream.range(0, block <= LARGEST_BLOCK && norm > 0 ? matrix.size() / block : 0)
                .mapToObj(k -> Lapack.eigenvalues(
                        Matrix.from(block, block, (i, j) -> matrix.get(k * block + i, k * block + j))))
                .map(own -> new Candidate(
                        new Complex(own.real()[0], Math.abs(own.imaginary()[0])),
                        CLOSEST * Math.abs(own.real()[0]) + SURVEY_SPACING * RESOLUTION * norm))
                .sorted(Comparator.comparingDouble(candidate -> -candidate.farthestRight()))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static Spectrum spectrumOf(Stream<Complex> upper) {
        List<Complex> all = upper.flatMap(
                        value -> value.getImaginary() == 0 ? Stream.of(value) : Stream.of(value, value.conjugate()))
                .toList();
        return Spectrum.sorted(
                all.stream().mapToDouble(Complex::getReal).toArray(),
                all.stream().mapToDouble(Complex::getImaginary).toArray());
    }
}
