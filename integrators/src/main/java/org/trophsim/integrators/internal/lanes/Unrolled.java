package org.trophsim.integrators.internal.lanes;

import java.lang.invoke.MethodHandles;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/**
 * Straight-line code for one state of a small system, with its coefficients as constants. There are no replicates to fill
 * a vector with, and loops this short spend most of their time on getting started. The operations and their order are
 * those of the loops, so the bits are too.
 */
public final class Unrolled {
    /** After this many multiply-adds in a loop, a run is long enough to repay compiling. */
    public static final long WORTHWHILE = 20_000_000;

    /** Beyond this {@link Bands} are faster, and a method would near the 8,000 bytes that HotSpot compiles. */
    private static final int MOST_TERMS = 250;

    private static final String NAME = Type.getInternalName(Unrolled.class) + "$Generated";
    private static final int X = 1;
    private static final int Y = 2;
    private static final int Z = 3;
    private static final int SHIFT = 4;
    private static final int RESULTS = 5;

    /** Writes a function of x to y; noise, if there is any, is read from z at a shift. */
    public interface Code {
        void apply(double[] x, double[] y, double[] z, int shift);
    }

    private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final MethodVisitor code;

    private Unrolled() {
        type.visit(Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, "java/lang/Object", new String[] {
            Type.getInternalName(Code.class)
        });
        code = type.visitMethod(Opcodes.ACC_PUBLIC, "apply", "([D[D[DI)V", null, null);
    }

    /** {@link Kernel#euler} on all rows, for a width of one; empty if the form is too large. */
    public static Optional<Code> euler(EulerForm form, double sigma) {
        return form.source().length > MOST_TERMS
                ? Optional.empty()
                : Optional.of(new Unrolled().eulerRows(form, sigma));
    }

    /** x_i (growth_i + sum of A_ij x_j) + sum of M_ij (x_j - x_i), on plain arrays; empty if the form is too large. */
    public static Optional<Code> drift(double[] growth, SparseMatrix a, SparseMatrix m) {
        return 2 * growth.length + a.entries() + m.entries() > MOST_TERMS
                ? Optional.empty()
                : Optional.of(new Unrolled().driftRows(growth, a, m));
    }

    private Code eulerRows(EulerForm form, double sigma) {
        int[] source = form.source();
        double[] value = form.value();
        return rows(form.start().length - 1, Lanes.ORIGIN, i -> {
            int first = form.start()[i];
            int second = source[first];
            if (sigma != 0) {
                noiseFactors(Lanes.ORIGIN + i, sigma);
            }
            load(Lanes.ORIGIN + i);
            code.visitInsn(Opcodes.DUP2);
            sum(source, value, first + 1, second, -1, () -> code.visitLdcInsn(value[first]));
            sum(source, value, second + 1, source[second], -1, () -> code.visitLdcInsn(value[second]));
            fma();
            code.visitInsn(Opcodes.DADD);
            if (sigma != 0) {
                fma();
            }
        });
    }

    private Code driftRows(double[] growth, SparseMatrix a, SparseMatrix m) {
        return rows(
                growth.length,
                0,
                i -> sum(m.column(), m.value(), m.start()[i], m.start()[i + 1], i, () -> {
                    load(i);
                    sum(a.column(), a.value(), a.start()[i], a.start()[i + 1], -1, () -> code.visitLdcInsn(growth[i]));
                    code.visitInsn(Opcodes.DMUL);
                }));
    }

    /** Pushes sqrt(x) and z sigma. */
    private void noiseFactors(int index, double sigma) {
        load(index);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "sqrt", "(D)D", false);
        code.visitVarInsn(Opcodes.ALOAD, Z);
        code.visitVarInsn(Opcodes.ILOAD, SHIFT);
        code.visitIntInsn(Opcodes.SIPUSH, index);
        code.visitInsn(Opcodes.IADD);
        code.visitInsn(Opcodes.DALOAD);
        code.visitLdcInsn(sigma);
        code.visitInsn(Opcodes.DMUL);
    }

    /** Pushes every term's factors, last term first, so that the multiply-adds then pop them first term first. */
    private void sum(int[] source, double[] value, int from, int to, int subtracted, Runnable initial) {
        for (int k = to - 1; k >= from; k--) {
            load(source[k]);
            if (subtracted >= 0) {
                load(subtracted);
                code.visitInsn(Opcodes.DSUB);
            }
            code.visitLdcInsn(value[k]);
        }
        initial.run();
        for (int k = from; k < to; k++) {
            fma();
        }
    }

    private void load(int index) {
        code.visitVarInsn(Opcodes.ALOAD, X);
        code.visitIntInsn(Opcodes.SIPUSH, index);
        code.visitInsn(Opcodes.DALOAD);
    }

    private void fma() {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "fma", "(DDD)D", false);
    }

    private Code rows(int count, int origin, IntConsumer row) {
        // Results wait in locals: a store to y might alias x, and would force every x to be loaded again.
        for (int i = 0; i < count; i++) {
            row.accept(i);
            code.visitVarInsn(Opcodes.DSTORE, RESULTS + 2 * i);
        }
        for (int i = 0; i < count; i++) {
            code.visitVarInsn(Opcodes.ALOAD, Y);
            code.visitIntInsn(Opcodes.SIPUSH, origin + i);
            code.visitVarInsn(Opcodes.DLOAD, RESULTS + 2 * i);
            code.visitInsn(Opcodes.DASTORE);
        }
        finish(code);
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        finish(constructor);
        try {
            return (Code) MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Generated code could not be loaded", e);
        }
    }

    private static void finish(MethodVisitor method) {
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
    }
}
