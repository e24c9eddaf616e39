package org.trophsim.integrators.internal.formula;

import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Generates code that takes one lane at a time. */
final class ScalarCode extends CodeGenerator {
    private static final String SELF = Type.getInternalName(ScalarCode.class);

    ScalarCode(int width) {
        super(SELF, width);
    }

    @Override
    int lanesPerPass() {
        return 1;
    }

    @Override
    Type valueType() {
        return Type.DOUBLE_TYPE;
    }

    @Override
    void load(Runnable address, boolean hasLanes) {
        address.run();
        code.visitInsn(Opcodes.DALOAD);
    }

    @Override
    void store(Runnable address, Runnable value) {
        address.run();
        value.run();
        code.visitInsn(Opcodes.DASTORE);
    }

    @Override
    void operate(Operation operation, IntConsumer operand) {
        operate(code, operation, operand);
    }

    /** Pushes an operation's result as {@link Operation#applyInLane} defines it. The given code pushes the operand of a number. */
    static void operate(MethodVisitor code, Operation operation, IntConsumer operand) {
        int count =
                switch (operation) {
                    case IF -> 3;
                    case NEGATE, SQRT, ABS, EXP, LOG, SIN, COS, TANH -> 1;
                    default -> 2;
                };
        String name = operation.name().toLowerCase(Locale.ROOT);
        IntStream.range(0, count).forEach(operand);
        String descriptor = "(" + "D".repeat(count) + ")D";
        switch (operation) {
            case ADD -> code.visitInsn(Opcodes.DADD);
            case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
            case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
            case DIVIDE -> code.visitInsn(Opcodes.DDIV);
            case NEGATE -> code.visitInsn(Opcodes.DNEG);
            case SQRT, ABS, MIN, MAX ->
                code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", name, descriptor, false);
            case SIN, COS, TANH ->
                code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/StrictMath", name, descriptor, false);
            case EXP, LOG, POWER ->
                code.visitMethodInsn(
                        Opcodes.INVOKESTATIC, Type.getInternalName(Elementary.class), name, descriptor, false);
            case LESS -> code.visitMethodInsn(Opcodes.INVOKESTATIC, SELF, "less", descriptor, false);
            case LESS_OR_EQUAL -> code.visitMethodInsn(Opcodes.INVOKESTATIC, SELF, "lessOrEqual", descriptor, false);
            case EQUAL -> code.visitMethodInsn(Opcodes.INVOKESTATIC, SELF, "equal", descriptor, false);
            case IF -> code.visitMethodInsn(Opcodes.INVOKESTATIC, SELF, "choose", descriptor, false);
            default -> throw new IllegalStateException(operation + " is not straight-line code");
        }
    }

    // Generated code calls these four.

    static double less(double a, double b) {
        return a < b ? 1 : 0;
    }

    static double lessOrEqual(double a, double b) {
        return a <= b ? 1 : 0;
    }

    static double equal(double a, double b) {
        return a == b ? 1 : 0;
    }

    static double choose(double condition, double a, double b) {
        return condition != 0 ? a : b;
    }
}
