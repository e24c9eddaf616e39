package org.trophsim.simulator.internal.scenario;

import java.util.function.Supplier;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.noise.Diffusion;

/**
 * The model's equations under the presses that never end and are not constant inflows. They are made only when they are asked for.
 *
 * @param fromTheStart as if each press had always been there
 * @param asTheyBegin with each from its own time on
 * @param noise the scenario's noise, in which individual noise includes the events of every press that never ends
 * @param allBegunAt the time from which the two are the same, and every constant inflow that never ends has begun too
 */
public record LastingPresses(
        Supplier<Equations> fromTheStart,
        Supplier<Equations> asTheyBegin,
        Supplier<Diffusion> noise,
        double allBegunAt) {}
