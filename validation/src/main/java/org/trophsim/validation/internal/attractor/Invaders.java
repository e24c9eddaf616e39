package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * The absent populations, in the groups that would invade together because each member feeds every other: a species on connected
 * patches, or the stages of one life cycle. Where a harvest takes whatever arrives, a population belongs to no group.
 */
public final class Invaders {
    /** A typed rate may have no slope at zero itself, so it is taken at this biomass. */
    private static final double TINY = 1e-100;

    /** A slope above this there is that of a root, which is infinite at zero. */
    static final double INFINITE_SLOPE = 1e15;

    /** One below this comes from that biomass alone, and is zero at zero. */
    static final double NO_SLOPE = 1e-50;

    private final LastingSystem system;
    private final int species;
    private final int[] members;
    private final int[] place;
    private final List<int[]> groups;

    /** Whether the slopes at zero itself are the right ones, which saves evaluating them species by species. */
    private final boolean smoothAtZero;

    /** A state on the attractor, and its time within the seasons. */
    record Sample(double phase, double[] state) {}

    /** The samples must have the same populations absent, and between them show every way in which those feed each other. */
    Invaders(LastingSystem system, int species, List<Sample> samples) {
        this.system = system;
        this.species = species;
        double[] x = samples.get(0).state();
        double[] arrived = IntStream.range(0, x.length)
                .mapToDouble(i -> system.isAbsent(x, i) ? TINY : x[i])
                .toArray();
        double[] rate = system.rates(samples.get(0).phase(), arrived);
        members = IntStream.range(0, x.length)
                .filter(i -> system.isAbsent(x, i) && !(rate[i] < -Math.sqrt(TINY) * INFINITE_SLOPE))
                .toArray();
        place = Coordinates.placesOf(members, x.length);
        Graph<Integer, DefaultEdge> feeding = new DefaultDirectedGraph<>(DefaultEdge.class);
        Arrays.stream(members).forEach(feeding::addVertex);
        boolean smooth = true;
        for (Sample sample : members.length == 0 ? List.<Sample>of() : samples) {
            SparseMatrix atZero =
                    collect(entries -> slopesAtZero(system.equations(), sample.phase(), sample.state(), entries));
            SparseMatrix slopes = !system.equations().typed()
                    ? atZero
                    : collect(entries -> slopesNearZero(system.equations(), sample.phase(), sample.state(), entries));
            smooth &= slopes.map((i, j, slope) -> slope - atZero.get(i, j)).norm() <= 1e-12 * atZero.norm();
            slopes.forEach((i, j, slope) -> {
                if (Math.abs(slope) > NO_SLOPE) {
                    feeding.addEdge(j, i);
                }
            });
        }
        smoothAtZero = smooth;
        groups = new KosarajuStrongConnectivityInspector<>(feeding)
                .stronglyConnectedSets().stream()
                        .map(set -> set.stream().mapToInt(i -> i).sorted().toArray())
                        .sorted(Comparator.comparingInt(group -> group[0]))
                        .toList();
    }

    private SparseMatrix collect(Consumer<JacobianEntries> reporter) {
        SparseMatrix.Builder entries = new SparseMatrix.Builder(system.size());
        reporter.accept(entries);
        return entries.build();
    }

    private void slopesAtZero(Equations model, double time, double[] x, JacobianEntries entries) {
        model.jacobian(time, x, (i, j, slope) -> {
            if (place[i] >= 0 && place[j] >= 0) {
                entries.add(i, j, slope);
            }
        });
    }

    /** Each species comes alone, since a rate such as x / (x + y) has no slope that holds for both. */
    private void slopesNearZero(Equations model, double time, double[] x, JacobianEntries entries) {
        Arrays.stream(members).map(i -> i % species).distinct().forEach(kind -> {
            double[] arrived = x.clone();
            Arrays.stream(members).filter(i -> i % species == kind).forEach(i -> arrived[i] = TINY);
            slopesAtZero(model, time, arrived, (i, j, slope) -> {
                if (j % species == kind) {
                    entries.add(i, j, slope);
                }
            });
        });
    }

    /** Reports the Jacobian among the invaders while they are rare. */
    void slopes(Equations model, double time, double[] x, JacobianEntries entries) {
        if (smoothAtZero) {
            slopesAtZero(model, time, x, entries);
        } else {
            slopesNearZero(model, time, x, entries);
        }
    }

    SparseMatrix slopesAt(Sample sample) {
        return collect(entries -> slopes(system.equations(), sample.phase(), sample.state(), entries));
    }

    /** Each group's populations. */
    public List<int[]> groups() {
        return groups;
    }
}
