package org.trophsim.simulator.internal.event;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** The moments at which something happens to the state or the inflow, in order. */
public final class Timeline {
    private final int size;
    private final List<Event.Press> presses = new ArrayList<>();
    private final Map<Double, List<Event.Pulse>> pulses = new TreeMap<>();
    private final double[] times;

    public Timeline(List<Event> events, int size) {
        this.size = size;
        for (Event event : events) {
            if (event instanceof Event.Pulse pulse) {
                pulses.computeIfAbsent(pulse.at(), time -> new ArrayList<>()).add(pulse);
            } else if (event instanceof Event.Press press) {
                presses.add(press);
            }
        }
        times = DoubleStream.concat(
                        pulses.keySet().stream().mapToDouble(time -> time),
                        presses.stream().flatMapToDouble(press -> DoubleStream.of(press.from(), press.until())))
                .sorted()
                .distinct()
                .toArray();
    }

    /** The time of a moment; infinite once there are no more. */
    public double time(int moment) {
        return moment < times.length ? times[moment] : Double.POSITIVE_INFINITY;
    }

    /** Applies a moment's pulses, in the order written. */
    public void pulse(int moment, double[] biomass) {
        pulses.getOrDefault(times[moment], List.of()).forEach(pulse -> pulse.apply(biomass));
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
