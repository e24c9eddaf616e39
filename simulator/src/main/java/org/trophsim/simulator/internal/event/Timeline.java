package org.trophsim.simulator.internal.event;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.trophsim.integrators.internal.equations.ConfinedEquations;
import org.trophsim.integrators.internal.equations.Equations;

/** The moments at which something happens to the state, the inflow or the equations, in order, for one thread. */
public final class Timeline {
    private final int size;
    private final List<Event.Press> presses = new ArrayList<>();
    private final Map<Double, List<Event.Pulse>> pulses = new TreeMap<>();
    private final double[] times;

    private final Equations equations;

    /** The stops are further moments: those at which the equations jump, or that a step should not pass over. */
    public Timeline(List<Event> events, Equations equations, double[]... stops) {
        size = equations.dimension();
        this.equations = equations.dependsOnTime() ? new ConfinedEquations(equations) : equations;
        for (Event event : events) {
            if (event instanceof Event.Pulse pulse) {
                pulses.computeIfAbsent(pulse.at(), time -> new ArrayList<>()).add(pulse);
            } else if (event instanceof Event.Press press) {
                presses.add(press);
            }
        }
        times = DoubleStream.concat(
                        DoubleStream.concat(
                                pulses.keySet().stream().mapToDouble(time -> time),
                                Arrays.stream(stops).flatMapToDouble(Arrays::stream)),
                        presses.stream().flatMapToDouble(press -> DoubleStream.of(press.from(), press.until())))
                .sorted()
                .distinct()
                .toArray();
        enter(0);
    }

    /** The equations to integrate, whose clock {@link #enter} holds between two moments. */
    public Equations equations() {
        return equations;
    }

    /** Says that so many moments have passed. */
    public void enter(int passed) {
        if (equations instanceof ConfinedEquations confined) {
            confined.confine(passed == 0 ? 0 : times[passed - 1], time(passed));
        }
    }

    /** The time of a moment; infinite once there are no more. */
    public double time(int moment) {
        return moment < times.length ? times[moment] : Double.POSITIVE_INFINITY;
    }

    /** Applies a moment's pulses, in the order written. */
    public void pulse(int moment, double[] biomass) {
        pulsesAt(moment).forEach(pulse -> pulse.apply(biomass));
    }

    public List<Event.Pulse> pulsesAt(int moment) {
        return pulses.getOrDefault(times[moment], List.of());
    }

    /** The inflow once this many moments have passed. It is summed afresh, so that it is exactly zero after the last press. */
    public double[] inflowAfter(int passed) {
        double[] inflow = new double[size];
        for (Event.Press press : presses) {
            if (passed > 0 && press.from() <= times[passed - 1] && times[passed - 1] < press.until()) {
                for (int k = 0; k < press.populations().length; k++) {
                    inflow[press.populations()[k]] += press.inflow()[k];
                }
            }
        }
        return inflow;
    }
}
