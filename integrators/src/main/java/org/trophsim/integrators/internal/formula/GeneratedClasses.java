package org.trophsim.integrators.internal.formula;

import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Loads generated classes. Models that differ only in their parameters give the same bytes, and so share their compiled code. */
final class GeneratedClasses {
    private static final int REMEMBERED_CLASSES = 4096;

    /** An instance of each class made so far, by its bytes, with the one used longest ago first. */
    private static final Map<ByteBuffer, Object> MADE = new LinkedHashMap<>(16, 0.75f, true);

    private GeneratedClasses() {}

    /** Begins a class that implements an interface, and is named after the class that writes it. */
    static ClassWriter begin(String writer, Class<?> implemented) {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        type.visit(Opcodes.V17, Opcodes.ACC_FINAL, writer + "$Generated", null, "java/lang/Object", new String[] {
            Type.getInternalName(implemented)
        });
        return type;
    }

    /** Gives the class its constructor, and returns its one instance. */
    static synchronized <T> T instance(ClassWriter type, Class<T> implemented) {
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        byte[] bytes = type.toByteArray();
        if (MADE.size() >= REMEMBERED_CLASSES) {
            MADE.remove(MADE.keySet().iterator().next());
        }
        return implemented.cast(MADE.computeIfAbsent(ByteBuffer.wrap(bytes), key -> {
            try {
                return MethodHandles.lookup()
                        .defineHiddenClass(bytes, true)
                        .lookupClass()
                        .getDeclaredConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("Generated code could not be loaded", e);
            }
        }));
    }
}
