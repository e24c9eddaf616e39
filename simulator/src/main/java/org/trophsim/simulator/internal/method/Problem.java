package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.equations.PressedEquations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.ode.ImplicitCost;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sparse.EigenvalueSearch;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.text.Limits;

/** What a method is asked to integrate. The seed and the number of replicates are left out, so they cannot sway a choice. */
public final class Problem {
    /** The share of an explicit run's effort that each look at a large system with implicit means may take. */
    static final double SHARE_FOR_SURVEY = 0.05;

    /** An explicit run of fewer multiply-adds takes about a second. */
    private static final double LEAST_EFFORT_FOR_SURVEY = 3e9;

    /** The noise of one process in one patch takes as long as so many multiply-adds in vectors. */
    private static final double OPERATIONS_PER_CHANNEL = 60;

    private final StochasticSystem system;
    private final double[] start;
    private final boolean startsAtEquilibrium;
    private final List<Event> events;
    private final OptionalDouble threshold;
    private final RecordedTimes times;
    private @Nullable ImplicitCost implicitCost;
    private @Nullable Boolean surveyPays;
    private @Nullable Spectrum radiusFromDifferences;
    private @Nullable Spectrum startSpectrum;
    private @Nullable StiffnessEstimate stiffness;
    private @Nullable Regime regime;
    private @Nullable Forcing forcing;
    private @Nullable NamedNoiseEffects namedNoise;
    private @Nullable NoiseEffects noiseEffects;
    private @Nullable EventForecast eventForecast;

    public Problem(
            StochasticSystem system,
            double[] start,
            boolean startsAtEquilibrium,
            List<Event> events,
            OptionalDouble threshold,
            RecordedTimes times) {
        this.threshold = threshold;
        this.system = system;
        this.start = start;
        this.startsAtEquilibrium = startsAtEquilibrium && !system.equations().dependsOnTime();
        this.events = events;
        this.times = times;
    }

    /** A system that stays near a stable equilibrium, for a caller that has already paid for its dense spectrum. */
    public static Problem nearEquilibrium(
            StochasticSystem system, double[] equilibrium, Spectrum spectrum, RecordedTimes times) {
        Problem problem = new Problem(system, equilibrium, true, List.of(), OptionalDouble.empty(), times);
        problem.startSpectrum = spectrum;

        return problem;
    }

    public StochasticSystem system() {
        return system;
    }

    Equations equations() {
        return system.equations();
    }

    /** The noise, with built-in sources of about the same effect in place of named and individual noise. It serves only to size steps. */
    Diffusion noise() {
        return system.diffusion().named().isEmpty() && individuals().isEmpty()
                ? system.diffusion()
                : namedNoise().likeness();
    }

    public Optional<IndividualNoise> individuals() {
        return system.diffusion().individual();
    }

    /** There must be individual noise. */
    EventForecast eventForecast() {
        if (eventForecast == null) {
            eventForecast = EventForecast.from(this, 0, start, true);
        }
        return eventForecast;
    }

    NamedNoiseEffects namedNoise() {
        if (namedNoise == null) {
            namedNoise = new NamedNoiseEffects(this);
        }
        return namedNoise;
    }

    /** How the equations depend on time during the run. */
    public Forcing forcing() {
        if (forcing == null) {
            forcing = equations().forcing(start(), end());
        }
        return forcing;
    }

    int size() {
        return start.length;
    }

    public double[] start() {
        return start;
    }

    boolean startsAtEquilibrium() {
        return startsAtEquilibrium;
    }

    /** Whether it starts at an equilibrium that is unstable, with nothing to push it away. */
    public boolean restsUnstably() {
        return startsAtEquilibrium
                && events.isEmpty()
                && system.diffusion().isEmpty()
                && startSpectrum().unstable();
    }

    List<Event> events() {
        return events;
    }

    public RecordedTimes times() {
        return times;
    }

    public double end() {
        return times.end();
    }

    /** Whether only a stationary state is wanted, and not the way to it. */
    boolean stationary() {
        return Double.isInfinite(end());
    }

    OptionalDouble threshold() {
        return threshold;
    }

    Regime regime() {
        if (regime == null) {
            regime = Regime.of(this);
        }
        return regime;
    }

    NoiseEffects noiseEffects() {
        if (noiseEffects == null) {
            noiseEffects = new NoiseEffects(this);
        }
        return noiseEffects;
    }

    /** Whether an implicit method would factor its Jacobian as a sparse matrix. */
    public boolean isLarge() {
        return size() > Linearisation.LARGEST_DENSE;
    }

    /** Whether nothing is known that would put kinks or jumps into the path, other than events. */
    boolean isSmooth() {
        return threshold.orElse(0) == 0
                && equations().switches().isEmpty()
                && events.stream()
                        .noneMatch(event -> event instanceof Event.Press press
                                && Arrays.stream(press.inflow()).anyMatch(inflow -> inflow < 0))
                && !(equations() instanceof PressedEquations);
    }

    /** For a large system this finds an order of elimination, so ask only if an implicit method may pay. */
    ImplicitCost implicitCost() {
        if (implicitCost == null) {
            implicitCost = ImplicitCost.of(equations());
        }
        return implicitCost;
    }

    /**
     * Keeps to the plain estimates for a large system. A named method whose step or Jacobian follows from them would otherwise give
     * other results than it always has. Call this before anything is estimated.
     */
    void forgoSurvey() {
        surveyPays = false;
    }

    /** The multiply-adds of an explicit run with noise, at the longest step that the rates at the start allow. */
    double explicitEffort() {
        return 2 * operations() * end() * startSpectrum().fastest();
    }

    /** Whether the system is large, and an explicit run would be so long that looking at it with implicit means costs little. */
    boolean surveyPays() {
        if (surveyPays == null) {
            surveyPays = isLarge()
                    && !stationary()
                    && explicitEffort() > LEAST_EFFORT_FOR_SURVEY
                    && SHARE_FOR_SURVEY * explicitEffort()
                            > EigenvalueSearch.surveyEffort(implicitCost().factors(), size())
                    && Limits.fits(implicitCost().bytes());
        }
        return surveyPays;
    }

    /** Whether {@link #spectrumAt} shows the slow modes too. */
    boolean showsAllModes() {
        return size() <= Rates.FULL_SPECTRUM || surveyPays();
    }

    /** The spectrum at a state, or a survey of it, or at least its radius. */
    Spectrum spectrumAt(double time, double[] x) {
        return size() > Rates.FULL_SPECTRUM && surveyPays()
                ? Rates.surveyed(equations(), time, x)
                : Rates.at(equations(), time, x);
    }

    /** About how many multiply-adds one drift and one draw of the noise take. */
    double operations() {
        return Block.operations(size(), equations().coefficients());
    }

    /** About how many multiply-adds one draw of the individual noise takes, in its diffusion approximation. */
    double individualOperations() {
        return individuals()
                .map(noise ->
                        OPERATIONS_PER_CHANNEL * noise.processes().channels().size())
                .orElse(0.0);
    }

    Spectrum startSpectrum() {
        if (startSpectrum == null) {
            startSpectrum = Rates.at(equations(), 0, start);
        }
        return startSpectrum;
    }

    /** See {@link Rates#radiusFromDifferences}. */
    Optional<Spectrum> radiusFromDifferences() {
        if (radiusFromDifferences == null) {
            radiusFromDifferences =
                    Rates.radiusFromDifferences(equations(), start).orElse(null);
        }
        return Optional.ofNullable(radiusFromDifferences);
    }

    /** The fastest rate at the start, by the quickest means. */
    double startRadius() {
        return radiusFromDifferences().orElseGet(this::startSpectrum).fastest();
    }

    /** The spectrum at the start, with a decaying mode for each coloured source. */
    public Spectrum modesWithColours() {
        return startSpectrum().withDecaying(noise().colourRates());
    }

    StiffnessEstimate stiffness() {
        if (stiffness == null) {
            stiffness = StiffnessEstimate.of(this);
        }
        return stiffness;
    }
}
