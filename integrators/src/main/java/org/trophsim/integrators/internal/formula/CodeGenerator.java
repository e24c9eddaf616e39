package org.trophsim.integrators.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.trophsim.integrators.internal.lanes.Lanes;

/**
 * Writes a stretch of instructions as a class with one loop over the lanes. Only operations and the numbers of slots go into
 * the class. So no text of a user's does, and models that differ only in their parameters share their compiled code.
 */
abstract class CodeGenerator {

    private static final String FRAME = Type.getInternalName(Frame.class);
    private static final int STATE = 1;
    private static final int RESULT = 2;
    private static final int FRAME_LOCAL = 3;
    private static final int LANE = 4;

    /** Each bank has a local for its array and one for its offset, from here on. */
    private static final int BANKS = 5;

    private final ClassWriter type;
    private final Map<Place, Integer> locals = new HashMap<>();
    private final int width;
    private int nextLocal = BANKS + 2 * Place.Bank.values().length;
    final MethodVisitor code;

    CodeGenerator(String name, int width) {
        this.width = width;
        type = GeneratedClasses.begin(name, Stage.class);
        code = type.visitMethod(Opcodes.ACC_PUBLIC, "run", "([D[DL" + FRAME + ";)V", null, null);
    }

    /** The lanes that one pass of the loop takes. */
    abstract int lanesPerPass();

    abstract Type valueType();

    /** Pushes a value. The given code pushes an array and an index. */
    abstract void load(Runnable address, boolean hasLanes);

    abstract void store(Runnable address, Runnable value);

    /** Pushes an operation's result. The given code pushes the operand of a number. */
    abstract void operate(Operation operation, IntConsumer operand);

    Stage generate(List<Instruction> instructions) {
        instructions.stream()
                .flatMap(each -> Stream.concat(Stream.of(each.target()), Arrays.stream(each.operands())))
                .map(Place::bank)
                .distinct()
                .forEach(this::fetch);
        Label top = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, LANE);
        code.visitLabel(top);
        instructions.forEach(this::write);
        if (width > lanesPerPass()) {
            code.visitIincInsn(LANE, lanesPerPass());
            code.visitVarInsn(Opcodes.ILOAD, LANE);
            code.visitLdcInsn(width);
            code.visitJumpInsn(Opcodes.IF_ICMPLT, top);
        }
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        return GeneratedClasses.instance(type, Stage.class);
    }

    @SuppressWarnings("EnumOrdinal") // Any numbering of the banks will do.
    private static int arrayLocal(Place.Bank bank) {
        return BANKS + 2 * bank.ordinal();
    }

    /** Puts a bank's array and offset in locals, before the loop. */
    private void fetch(Place.Bank bank) {
        String name = bank.name().toLowerCase(Locale.ROOT);
        if (bank == Place.Bank.STATE || bank == Place.Bank.RESULT) {
            code.visitVarInsn(Opcodes.ALOAD, bank == Place.Bank.STATE ? STATE : RESULT);
        } else {
            field(name, "[D");
        }
        code.visitVarInsn(Opcodes.ASTORE, arrayLocal(bank));
        switch (bank) {
            case SHARED -> code.visitInsn(Opcodes.ICONST_0);
            case SCRATCH -> code.visitLdcInsn(Lanes.ORIGIN);
            case EXTRA -> field("resultAt", "I");
            default -> field(name + "At", "I");
        }
        // The mask proves to the compiler that adding to the offset cannot overflow, so the sums fold into the loads.
        code.visitLdcInsn((1 << 30) - 1);
        code.visitInsn(Opcodes.IAND);
        code.visitVarInsn(Opcodes.ISTORE, arrayLocal(bank) + 1);
    }

    private void field(String name, String descriptor) {
        code.visitVarInsn(Opcodes.ALOAD, FRAME_LOCAL);
        code.visitFieldInsn(Opcodes.GETFIELD, FRAME, name, descriptor);
    }

    private void write(Instruction instruction) {
        Place[] operands = instruction.operands();
        for (Place operand : operands) {
            if (!locals.containsKey(operand)) {
                load(() -> address(operand), operand.bank().hasLanes());
                keep(operand);
            }
        }
        if (instruction.operation() == Operation.COPY) {
            push(operands[0]);
        } else {
            operate(instruction.operation(), k -> push(operands[k]));
        }
        keep(instruction.target());
        if (!instruction.local()) {
            store(() -> address(instruction.target()), () -> push(instruction.target()));
        }
    }

    private void keep(Place place) {
        locals.put(place, nextLocal);
        code.visitVarInsn(valueType().getOpcode(Opcodes.ISTORE), nextLocal);
        nextLocal += valueType().getSize();
    }

    private void push(Place place) {
        code.visitVarInsn(valueType().getOpcode(Opcodes.ILOAD), Objects.requireNonNull(locals.get(place)));
    }

    private void address(Place place) {
        code.visitVarInsn(Opcodes.ALOAD, arrayLocal(place.bank()));
        code.visitVarInsn(Opcodes.ILOAD, arrayLocal(place.bank()) + 1);
        if (place.bank().hasLanes()) {
            code.visitVarInsn(Opcodes.ILOAD, LANE);
            code.visitInsn(Opcodes.IADD);
        }
        code.visitLdcInsn(place.slot() * (place.bank().hasLanes() ? width : 1));
        code.visitInsn(Opcodes.IADD);
    }
}
