package org.trophsim.simulator.internal.method;

/** The recorded times: first + k * every, for k from 0 up to but not including count. */
public record Samples(double first, double every, int count) {

    public double time(long sample) {
        return first + sample * every;
    }
}
