package org.trophsim.validation.internal.theory;

import java.util.Locale;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * What is known of the eigenvalues at an equilibrium, and the state that follows from it.
 *
 * @param eigenvalues all of them, or those that a search found, which may be none
 * @param resolution the size below which a real part is rounding error
 * @param settled whether the first of them is taken to lead all others
 */
public record Stability(Spectrum eigenvalues, double resolution, boolean settled) {
    /** The states of a feasible equilibrium. */
    enum State {
        STABLE,
        UNSTABLE,
        NEUTRAL,
        UNDECIDED;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** From the whole spectrum. */
    static Stability of(Spectrum whole) {
        return new Stability(whole, 0, true);
    }

    /** One growing mode proves instability, whereas stability needs the leading one. */
    State state() {
        if (eigenvalues.unstable() && eigenvalues.real()[0] > resolution) {
            return State.UNSTABLE;
        }
        if (!settled) {
            return State.UNDECIDED;
        }
        return eigenvalues.stable() && eigenvalues.real()[0] < -resolution ? State.STABLE : State.NEUTRAL;
    }

    boolean stable() {
        return state() == State.STABLE;
    }

    /** Empty if the equilibrium is stable, else why no stationary state is given. */
    String obstacle() {
        String consequence = ". So there is no stationary covariance, and a press does not settle.";
        return switch (state()) {
            case STABLE -> "";
            case UNSTABLE ->
                "The equilibrium is unstable: "
                        + (settled ? "its leading eigenvalue is " : "one of its eigenvalues is ") + first()
                        + consequence;
            case NEUTRAL ->
                "The equilibrium is neutral, or too close to it to tell: its leading eigenvalue, " + first()
                        + ", has a real part within rounding of zero" + consequence;
            case UNDECIDED ->
                "It is undecided whether the equilibrium is stable: the search for its leading eigenvalue did not settle"
                        + (eigenvalues.size() == 0 ? "" : ", and one may lie to the right of " + first())
                        + ". Use `run` with a small pulse to see whether it returns.";
        };
    }

    private String first() {
        double imaginary = eigenvalues.imaginary()[0];
        return Numbers.significant(eigenvalues.real()[0], 6)
                + (imaginary == 0 ? "" : " +/- " + Numbers.significant(imaginary, 6) + "i");
    }

    void store(ResultLayout layout) {
        layout.put(
                TheoryDatasets.EIGENVALUES,
                Matrix.from(
                        eigenvalues.size(),
                        2,
                        (i, part) ->
                                part == 0 ? eigenvalues.real()[i] : eigenvalues.imaginary()[i]));
        if (settled) {
            layout.put(TheoryDatasets.RESILIENCE, 0 - eigenvalues.real()[0]);
        }
    }
}
