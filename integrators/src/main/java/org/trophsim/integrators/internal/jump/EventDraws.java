package org.trophsim.integrators.internal.jump;

import org.trophsim.integrators.internal.formula.Elementary;
import org.trophsim.integrators.internal.formula.EventLoop;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.random.UniformStream;
import org.trophsim.integrators.internal.state.Snapshot;

/** One replicate's random numbers, drawn one at a time. */
public final class EventDraws implements EventLoop.Draws {
    private final UniformStream uniforms;

    public EventDraws(Purpose purpose, long seed, long replicate) {
        uniforms = new UniformStream(purpose, seed, replicate);
    }

    @Override
    public double uniform() {
        return uniforms.next();
    }

    @Override
    public double exponential() {
        return -Elementary.log(uniform());
    }

    /** By Marsaglia's polar method, which needs no sine. */
    public double gaussian() {
        while (true) {
            double a = 2 * uniform() - 1;
            double b = 2 * uniform() - 1;
            double square = a * a + b * b;
            if (square < 1) {
                return a * Math.sqrt(-2 * Elementary.log(square) / square);
            }
        }
    }

    public void checkpoint(Snapshot snapshot) {
        uniforms.checkpoint(snapshot);
    }
}
