package org.trophsim.integrators.internal.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/**
 * Writes the direct method for one small model as a single loop, with the counts in registers. It chooses the process by
 * arithmetic, since a processor cannot predict that choice and would lose more time to a branch than the rest of the event takes.
 */
public final class EventLoopCode {
    /** Beyond these sizes the values no longer fit in registers, and a general loop is about as quick. */
    private static final int MOST_TERMS = 200;

    private static final int MOST_VARIABLES = 12;

    private static final String DRAWS = Type.getInternalName(EventLoop.Draws.class);

    // The locals that hold the arguments, and the number of events made.
    private static final int COUNTS = 1;
    private static final int CONSTANTS = 2;
    private static final int RANDOM = 3;
    private static final int CLOCK = 4;
    private static final int MOST = 5;
    private static final int MADE = 6;

    private final ClassWriter type = GeneratedClasses.begin(Type.getInternalName(EventLoopCode.class), EventLoop.class);
    private final MethodVisitor code =
            type.visitMethod(Opcodes.ACC_PUBLIC, "run", "([D[DL" + DRAWS + ";[DI)I", null, null);
    private final Map<Term, Integer> locals = new HashMap<>();
    private final Label undrawn = new Label();
    private final Label drawn = new Label();
    private int nextLocal = MADE + 1;

    /** A loop with the constants that it must be given. */
    public record Compiled(EventLoop loop, double[] constants) {}

    private final double[][] changes;
    private final double watchedBelow;

    private EventLoopCode(double[][] changes, double watchedBelow) {
        this.changes = changes;
        this.watchedBelow = watchedBelow;
    }

    /**
     * Empty if the model is too large. The rates must depend on the counts of one patch, and on nothing else.
     *
     * @param changes for each process, what it adds to each variable
     * @param watchedBelow an event that finds or leaves a count below this is left to the caller
     */
    public static Optional<Compiled> of(
            List<Term> rates, Supplier<double[][]> changes, int variables, double watchedBelow) {
        List<Term> all = Term.closure(rates);
        if (rates.isEmpty()
                || all.size() + rates.size() > MOST_TERMS
                || variables > MOST_VARIABLES
                || all.stream().anyMatch(term -> term.operation == Operation.LINEAR)) {
            return Optional.empty();
        }
        List<Term> constants = all.stream().filter(Term::isConstant).toList();
        return Optional.of(new Compiled(
                new EventLoopCode(changes.get(), watchedBelow).generate(all, constants, rates, variables),
                constants.stream().mapToDouble(term -> term.valueIn(0)).toArray()));
    }

    private EventLoop generate(List<Term> all, List<Term> constants, List<Term> rates, int variables) {
        for (int k = 0; k < constants.size(); k++) {
            locals.put(constants.get(k), read(CONSTANTS, k));
        }
        int[] counts = IntStream.range(0, variables).map(s -> read(COUNTS, s)).toArray();
        int time = read(CLOCK, EventLoop.TIME);
        int limit = read(CLOCK, EventLoop.LIMIT);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, MADE);
        Label top = new Label();
        code.visitLabel(top);
        code.visitVarInsn(Opcodes.ILOAD, MADE);
        code.visitVarInsn(Opcodes.ILOAD, MOST);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, undrawn);
        all.stream()
                .filter(term -> !term.isConstant())
                .forEach(term ->
                        locals.put(term, term.operation == Operation.STATE ? counts[term.index] : compute(term)));
        int[] sums = runningSums(rates);
        int total = sums[sums.length - 1];
        draw("exponential");
        push(total);
        code.visitInsn(Opcodes.DDIV);
        push(time);
        code.visitInsn(Opcodes.DADD);
        int next = keep();
        draw("uniform");
        int choice = keep();
        push(next);
        push(limit);
        leaveUnless(Opcodes.DCMPG, Opcodes.IFGE, drawn);
        change(counts, sides(choice, sums));
        push(next);
        code.visitVarInsn(Opcodes.DSTORE, time);
        code.visitIincInsn(MADE, 1);
        code.visitJumpInsn(Opcodes.GOTO, top);

        code.visitLabel(drawn);
        write(CLOCK, EventLoop.NEXT, next);
        write(CLOCK, EventLoop.CHOICE, choice);
        code.visitLabel(undrawn);
        write(CLOCK, EventLoop.TIME, time);
        IntStream.range(0, variables).forEach(s -> write(COUNTS, s, counts[s]));
        code.visitVarInsn(Opcodes.ILOAD, MADE);
        code.visitInsn(Opcodes.IRETURN);
        code.visitMaxs(0, 0);
        return GeneratedClasses.instance(type, EventLoop.class);
    }

    private int compute(Term term) {
        ScalarCode.operate(code, term.operation, k -> push(localOf(term.operands[k])));
        return keep();
    }

    /** Adds the rates up in order, and leaves the loop if one is negative or their total is of no use. */
    private int[] runningSums(List<Term> rates) {
        int[] sums = new int[rates.size()];
        for (int k = 0; k < sums.length; k++) {
            push(localOf(rates.get(k)));
            code.visitInsn(Opcodes.DCONST_0);
            leaveUnless(Opcodes.DCMPL, Opcodes.IFLT, undrawn);
            push(localOf(rates.get(k)));
            if (k > 0) {
                push(sums[k - 1]);
                code.visitInsn(Opcodes.DADD);
            }
            sums[k] = keep();
        }
        push(sums[sums.length - 1]);
        code.visitLdcInsn(1 / IntegrationFailure.LIMIT);
        leaveUnless(Opcodes.DCMPL, Opcodes.IFLT, undrawn);
        push(sums[sums.length - 1]);
        code.visitLdcInsn(IntegrationFailure.LIMIT);
        leaveUnless(Opcodes.DCMPG, Opcodes.IFGT, undrawn);
        return sums;
    }

    /** For each running sum but the last, 1 if the chosen process comes after it, and otherwise -1. */
    private int[] sides(int choice, int[] sums) {
        push(choice);
        push(sums[sums.length - 1]);
        code.visitInsn(Opcodes.DMUL);
        int target = keep();
        int[] sides = new int[sums.length - 1];
        for (int k = 0; k < sides.length; k++) {
            code.visitInsn(Opcodes.DCONST_1);
            push(target);
            push(sums[k]);
            code.visitInsn(Opcodes.DSUB);
            code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "copySign", "(DD)D", false);
            sides[k] = keep();
        }
        return sides;
    }

    private void change(int[] counts, int[] sides) {
        int[] after = IntStream.range(0, counts.length)
                .map(s -> changed(counts[s], s, sides))
                .toArray();
        for (int s = 0; s < counts.length; s++) {
            push(after[s]);
            code.visitLdcInsn(EventLoop.LARGEST_COUNT / 2);
            leaveUnless(Opcodes.DCMPG, Opcodes.IFGT, drawn);
            requireUnwatched(after[s], counts[s]);
            if (watchedBelow > 0) {
                requireUnwatched(counts[s], after[s]);
            }
        }
        for (int s = 0; s < counts.length; s++) {
            push(after[s]);
            code.visitVarInsn(Opcodes.DSTORE, counts[s]);
        }
    }

    /** Halfway between the first and the last process's change, plus half of each step between neighbours, is the chosen one's. Halves are exact. */
    private int changed(int count, int variable, int[] sides) {
        push(count);
        code.visitLdcInsn((changes[0][variable] + changes[sides.length][variable]) / 2);
        code.visitInsn(Opcodes.DADD);
        for (int k = 0; k < sides.length; k++) {
            double half = (changes[k + 1][variable] - changes[k][variable]) / 2;
            if (half != 0) {
                push(sides[k]);
                code.visitLdcInsn(half);
                code.visitInsn(Opcodes.DMUL);
                code.visitInsn(Opcodes.DADD);
            }
        }
        return keep();
    }

    /** Leaves the loop if one of a count's two values is below the watched level, unless they are the same. */
    private void requireUnwatched(int value, int other) {
        Label fine = new Label();
        push(value);
        code.visitLdcInsn(watchedBelow);
        code.visitInsn(Opcodes.DCMPL);
        code.visitJumpInsn(Opcodes.IFGE, fine);
        push(value);
        push(other);
        leaveUnless(Opcodes.DCMPL, Opcodes.IFNE, drawn);
        code.visitLabel(fine);
    }

    /** Compares the two values on the stack. Each comparison is chosen so that NaN takes the jump. */
    private void leaveUnless(int comparison, int jump, Label exit) {
        code.visitInsn(comparison);
        code.visitJumpInsn(jump, exit);
    }

    private void draw(String law) {
        code.visitVarInsn(Opcodes.ALOAD, RANDOM);
        code.visitMethodInsn(Opcodes.INVOKEINTERFACE, DRAWS, law, "()D", true);
    }

    private int read(int array, int index) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        code.visitLdcInsn(index);
        code.visitInsn(Opcodes.DALOAD);
        return keep();
    }

    private void write(int array, int index, int local) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        code.visitLdcInsn(index);
        push(local);
        code.visitInsn(Opcodes.DASTORE);
    }

    /** Moves the value on the stack to a new local, and returns that. */
    private int keep() {
        code.visitVarInsn(Opcodes.DSTORE, nextLocal);
        nextLocal += 2;
        return nextLocal - 2;
    }

    private void push(int local) {
        code.visitVarInsn(Opcodes.DLOAD, local);
    }

    private int localOf(Term term) {
        return Objects.requireNonNull(locals.get(term));
    }
}
