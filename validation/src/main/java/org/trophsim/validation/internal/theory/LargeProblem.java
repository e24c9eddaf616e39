package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.sparse.EigenvalueSearch;
import org.trophsim.integrators.internal.sparse.Elimination;
import org.trophsim.integrators.system.JacobianEntries;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.theory.AlikePatches.Unlike;

/** The linearisation of a model that is past the dense limit, and the way to its theory: by the landscape's modes, or by a search. */
final class LargeProblem {
    /** The distinct eigenvalues that a search looks for. */
    private static final int WANTED = 6;

    /** A search takes about so many shifts, beyond its survey. */
    private static final int USUAL_SHIFTS = 20;

    /** A resilience is named as rough if rounding could change it by more than this share. */
    private static final double ROUGH = 1e-4;

    private final Scenario scenario;
    private final Equations equations;
    private final double[] x;
    private final SparseMatrix jacobian;
    private @Nullable AlikePatches patches;

    /** Null unless the patches are alike and their modes can be computed. */
    private @Nullable Pieces pieces;

    private @Nullable AlikeNoise noise;

    /** Why the patches or their noise are not alike, or empty. */
    private String unlike = "";

    LargeProblem(Scenario scenario, double[] x) {
        this.scenario = scenario;
        this.x = x;
        equations = scenario.community().equations();
        jacobian = equations.sparseJacobian(0, x);
        try {
            patches = AlikePatches.of(scenario, x, jacobian);
            pieces = Optional.of(new Pieces(patches.links()))
                    .filter(Pieces::withinReach)
                    .orElse(null);
            noise = scenario.noise().isEmpty() ? null : new AlikeNoise(scenario, x, patches.links());
        } catch (Unlike e) {
            unlike = String.valueOf(e.getMessage());
        }
    }

    /** What {@link #solve} and the presses will take. */
    Effort effort() {
        Effort effort = Effort.ofSparse(x.length, jacobian.entries()).then(PressShifts.effort(scenario));
        int species = scenario.labels().speciesCount();
        int variables = noise == null ? 0 : noise.dimension();
        return pieces == null
                ? effort.then(Effort.ofSearches(Linearisation.cost(equations), x.length))
                        .then(Effort.ofModes(variables > 0 ? 1 : 0, variables > 0 ? species : 0, variables))
                : effort.then(Effort.ofShapes(pieces.irregular().toArray()))
                        .then(Effort.ofModes((double) pieces.distinctModes(), species, variables));
    }

    LargeTheory solve(Progress progress) {
        List<String> leftOut =
                new ArrayList<>(List.of("The Jacobian, the net effects, the pulse responses, and the covariance and"
                        + " correlation of each pair are left out, since they need dense matrices. Those are limited to "
                        + Limits.DENSE
                        + " populations, and this scenario has " + Theory.sizeInWords(scenario) + "."));
        Labels labels = scenario.labels();
        ModeByMode modes =
                patches == null || pieces == null ? null : new ModeByMode(labels, patches, pieces.modes(), progress);
        Stability stability = modes == null ? search(progress, leftOut) : modes.stability();
        OptionalDouble reactivity =
                modes == null ? searchReactivity(progress, leftOut) : OptionalDouble.of(modes.reactivity());
        if (modes == null
                && stability.eigenvalues().size() > 0
                && reactivity.isPresent()
                && stability.eigenvalues().real()[0] - reactivity.getAsDouble()
                        > ROUGH * Math.abs(reactivity.getAsDouble()) + stability.resolution()) {
            stability = new Stability(new Spectrum(new double[0], new double[0]), stability.resolution(), false);
            leftOut.add(
                    "The eigenvalues are left out, since the search gave one beyond the reactivity, where none can lie.");
        }
        Variances variances = null;
        if (stability.stable() && patches != null && noise != null) {
            variances = modes == null ? ModeByMode.ofTotals(labels, patches, noise) : modes.variances(noise);
        }
        if (variances != null && modes == null) {
            leftOut.add(
                    "The variances, CVs and synchrony of populations and patches, and the community measures that need them,"
                            + " are left out, since " + tooIrregular()
                            + ". The CVs of the totals over all patches are exact. `run` measures the rest.");
        } else if (variances == null && !scenario.noise().isEmpty() && stability.state() != Stability.State.UNSTABLE) {
            leftOut.add("Variances, CVs and synchrony are left out, since "
                    + (stability.stable()
                            ? unlike
                                    + ". At this size they need alike patches under alike noise, on an undirected landscape"
                            : "the equilibrium is not known to be stable")
                    + ". `run` measures them.");
        }
        if (stability.stable()
                && stability.resolution() > -ROUGH * stability.eigenvalues().real()[0]) {
            leftOut.add("The rates span so many decades that rounding leaves the resilience uncertain by about "
                    + Numbers.significant(stability.resolution(), 1) + ", and variances and shifts in proportion.");
        }
        if (stability.stable() && PressShifts.of(scenario).isEmpty()) {
            leftOut.add("For the net effects of chosen populations, "
                    + (scenario.atAttractor() ? "set `theory: {at: interior}` and " : "")
                    + "add a press on them to the scenario, as in"
                    + " `events: [{type: press, species: [1], patches: [1], add: 1e-6}]`.");
        }
        return new LargeTheory(
                scenario, x, modes != null, stability, reactivity, Optional.ofNullable(variances), leftOut);
    }

    private static String tooIrregular() {
        return "the landscape is irregular and joins more than " + Limits.DENSE + " patches";
    }

    private Stability search(Progress progress, List<String> leftOut) {
        EigenvalueSearch.Leading found = new EigenvalueSearch(jacobian, equations.elimination(), equations.units(x))
                .leading(WANTED, listener(progress, 0.5));
        Stability stability = new Stability(found.eigenvalues(), found.resolution(), found.settled());
        if (patches != null) {
            // The uniform mode's eigenvalues are known, so a search that ends to the left of them has missed some.
            Spectrum uniform = Lapack.eigenvalues(patches.local());
            if (found.eigenvalues().size() == 0
                    || uniform.real()[0] - found.eigenvalues().real()[0]
                            > 1e-6 * uniform.modulus(0) + found.resolution()) {
                stability = new Stability(uniform, found.resolution(), false);
            }
        }
        leftOut.add(
                "Only leading eigenvalues are given, with a repeated one listed once, since "
                        + (patches == null ? unlike : tooIrregular())
                        + ". They and the reactivity come from a search, which is no proof that none lies farther to the right.");
        if (!stability.settled()) {
            leftOut.add(
                    "The resilience is left out, since the search did not settle. The eigenvalues given may not be the leading ones.");
        }
        return stability;
    }

    /** The symmetric part has entries where the Jacobian has none, so it needs a pattern of its own. */
    private OptionalDouble searchReactivity(Progress progress, List<String> leftOut) {
        Consumer<JacobianEntries> symmetric = entries -> jacobian.forEach((i, j, value) -> {
            entries.add(i, j, value / 2);
            entries.add(j, i, value / 2);
        });
        SparsityPattern pattern = SparsityPattern.of(x.length, symmetric);
        double[] ones = new double[x.length];
        Arrays.fill(ones, 1);
        EigenvalueSearch.Leading found = new EigenvalueSearch(
                        pattern.fill(symmetric),
                        Elimination.of(pattern, equations.dispersal().stride()),
                        ones)
                .leading(1, listener(progress, 0.3));
        if (!found.settled()) {
            leftOut.add("The reactivity is left out, since the search for it did not settle.");
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(found.eigenvalues().real()[0]);
    }

    /** The number of shifts is not known beforehand, so each takes a part of the share that is left. */
    private static Runnable listener(Progress progress, double share) {
        double[] left = {share};
        return () -> {
            double part = 2 * left[0] / USUAL_SHIFTS;
            left[0] -= part;
            progress.advance(part);
        };
    }
}
