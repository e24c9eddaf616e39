package org.trophsim.validation.internal.check;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.FrozenTrapezoid;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.method.Problem;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.method.TrapezoidMethod;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.verdict.Verdict;

/** Net effects measured by pressing each population of the nonlinear model, up and down, until it settles. */
public final class PressCheck implements Check {
    public static final Dataset.Numeric NET_EFFECTS = Dataset.perPair("observed/net_effects");

    private static final String NAME = "presses";
    private static final String METHOD = "trapezoid to the steady state";

    /** The largest relative shift aimed at. Pressing both ways leaves a nonlinear error of its square. */
    private static final double SHIFT = 1e-4;

    private static final double FOLDS = 14;
    private static final int WIDTH = 32;

    /**
     * What the presses showed.
     *
     * @param observed null if they could not be simulated
     */
    public record Presses(CheckResult result, @Nullable Matrix observed) {}

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dataset> datasets() {
        return List.of(NET_EFFECTS);
    }

    @Override
    public Finding run(Analysis analysis, ValidationContext context) {
        ResultLayout layout = new ResultLayout();
        Matrix predicted = Objects.requireNonNull(analysis.theory()).netEffects();
        if (predicted == null) {
            return new Finding(
                    CheckResult.undecided(NAME, "none", "The Jacobian is too close to singular to invert."), layout);
        }
        Presses presses = press(context, predicted);
        Optional.ofNullable(presses.observed()).ifPresent(observed -> layout.put(NET_EFFECTS, observed));
        return new Finding(presses.result(), layout);
    }

    /** The prediction sets only how hard to press. Errors are in relative biomass, as shares of the press's largest effect. */
    public static Presses press(ValidationContext context, Matrix predicted) {
        int n = context.size();
        double[] x = context.units();
        // Only the steady state is wanted and not the way to it, so there is no step to choose: the longest ones serve.
        Problem problem = context.noiseless(Double.POSITIVE_INFINITY);
        StationarySampling settling =
                TrapezoidMethod.FROZEN.cycling(problem, TrapezoidMethod.decorrelatingStep(problem));
        SubstepSchedule schedule = TrapezoidMethod.schedule(problem, settling.step());
        double cycles = Math.ceil(Math.max(4, FOLDS / schedule.decay(context.spectrum())));
        // A shift changes the Jacobian, and by more than a weakly damped mode can bear unless it is small beside that
        // damping.
        double shift = Math.min(SHIFT, 0.01 * schedule.decay(context.spectrum()));
        double steps = 2 * cycles * schedule.size() * 2 * n;
        if (steps > context.budget(settling)) {
            return new Presses(
                    CheckResult.undecided(
                            NAME,
                            METHOD,
                            "Settling would take " + Numbers.significant(steps, 2) + " steps: use --max-steps "
                                    + Numbers.significant(2 * steps, 1) + "."),
                    null);
        }
        double[] largest = IntStream.range(0, n)
                // An absent population is not pressed, and its column is undefined.
                .mapToDouble(j -> Double.isInfinite(x[j])
                        ? x[j]
                        : IntStream.range(0, n)
                                .mapToDouble(i -> Math.abs(predicted.get(i, j)) / x[i])
                                .max()
                                .orElseThrow())
                .toArray();
        Matrix halfway = Matrix.zeros(n);
        Matrix observed = Matrix.zeros(n);
        Kernel kernel = Kernels.forWork(steps * settling.operationsPerStep());
        int blocks = (2 * n + WIDTH - 1) / WIDTH;
        context.execution().progress().begin("Pressing each population");
        try {
            context.execution().forEach(blocks, block -> {
                int first = block * WIDTH / 2;
                int count = Math.min(WIDTH / 2, n - first);
                FrozenTrapezoid stepper = new FrozenTrapezoid(
                        Block.of(problem.system(), 0, 0, WIDTH, kernel), context.equilibrium(), schedule);
                for (int lane = 0; lane < 2 * count; lane++) {
                    stepper.inflow()
                            .set(first + lane / 2, lane, (lane % 2 == 0 ? shift : -shift) / largest[first + lane / 2]);
                }
                for (Matrix result : List.of(halfway, observed)) {
                    stepper.advance(0, (long) cycles);
                    result.setBlock(
                            0,
                            first,
                            Matrix.from(
                                    n,
                                    count,
                                    (i, k) -> (stepper.state().get(i, 2 * k)
                                                    - stepper.state().get(i, 2 * k + 1))
                                            * largest[first + k]
                                            / (2 * shift)));
                }
                context.execution().progress().advance(1.0 / blocks);
            });
        } catch (IntegrationFailure e) {
            return new Presses(CheckResult.undecided(NAME, METHOD, "A small press made the simulation blow up."), null);
        }
        return new Presses(compare(context, predicted, observed, halfway, largest, shift), observed);
    }

    /** How far the response still moved after half the time bounds how far it is from having settled. */
    private static CheckResult compare(
            ValidationContext context,
            Matrix predicted,
            Matrix observed,
            Matrix halfway,
            double[] largest,
            double shift) {
        int n = context.size();
        double[] x = context.units();
        Comparison comparison = new Comparison(context.standard().tolerance());
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double unit = x[i] * largest[j];
                if (Double.isInfinite(unit)) {
                    continue;
                }
                comparison.add(
                        i,
                        j,
                        (observed.get(i, j) - predicted.get(i, j)) / unit,
                        Math.abs(observed.get(i, j) - halfway.get(i, j)) / unit + 100 * SHIFT * SHIFT + 1e-15 / shift);
            }
        }
        CheckResult check = comparison.check(
                NAME, METHOD, (i, j) -> "the net effect of " + context.describe(j) + " on " + context.describe(i));
        return check.verdict() == Verdict.INCONCLUSIVE
                ? check.saying(Verdict.INCONCLUSIVE, "The presses did not settle closely enough for this tolerance.")
                : check;
    }
}
