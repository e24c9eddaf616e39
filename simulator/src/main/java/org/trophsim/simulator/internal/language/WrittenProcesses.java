package org.trophsim.simulator.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Numbers;

/** The processes of a block of equations, with their groups written out, and whatever keeps them from being events among individuals. */
final class WrittenProcesses {
    /** The name of a process is cut off after so many characters. */
    private static final int LONGEST_NAME = 120;

    /** One event may change a count by at most this, which leaves room for very many before counts stop being exact. */
    private static final double LARGEST_CHANGE = 1e12;

    private final List<Jump> jumps = new ArrayList<>();
    private final IdentityHashMap<Statement.Process, String> names = new IdentityHashMap<>();
    private @Nullable Supplier<InputException> obstacle;

    /** Notes one member of a statement, with what it changes each variable by. */
    void add(Statement statement, Term rate, Map<Integer, Double> changes) {
        if (statement instanceof Statement.Rate line) {
            refuse(
                    line.variable().span(),
                    line.variable().name()
                            + " has a line with a prime, and individual noise needs processes for every variable",
                    "A net rate does not say how often births and deaths happen. Write them apart, as in `x -> 2 x; b * x` and `x -> ; d * x`.");
        } else if (statement instanceof Statement.Process process) {
            int[] changed = changes.keySet().stream()
                    .filter(s -> changes.getOrDefault(s, 0.0) != 0)
                    .mapToInt(s -> s)
                    .toArray();
            double[] amounts = Arrays.stream(changed)
                    .mapToDouble(s -> changes.getOrDefault(s, 0.0))
                    .toArray();
            if (Arrays.stream(amounts)
                    .anyMatch(amount -> amount != Math.rint(amount) || Math.abs(amount) > LARGEST_CHANGE)) {
                refuse(
                        process.span(),
                        "this process does not change its variables by whole numbers, up to "
                                + Numbers.brief(LARGEST_CHANGE) + ", as individual noise needs",
                        "Put an efficiency into the rates: one process in which the prey only dies, and one in which it also makes a predator.");
            }
            jumps.add(new Jump(names.computeIfAbsent(process, WrittenProcesses::nameOf), rate, changed, amounts));
        }
    }

    private static String nameOf(Statement.Process process) {
        String text = process.span().text().replaceAll("#[^\n]*", "").replaceAll("\\s+", " ");
        return "the process `" + (text.length() > LONGEST_NAME ? text.substring(0, LONGEST_NAME) + "..." : text) + "`";
    }

    private void refuse(Source.Span place, String cause, String remedy) {
        if (obstacle == null) {
            obstacle = () -> place.error(cause, remedy);
        }
    }

    /** The processes, if they are all that changes the variables and do so by whole numbers. Otherwise it throws. */
    List<Jump> amongIndividuals() {
        if (obstacle != null) {
            throw obstacle.get();
        }
        return jumps;
    }
}
