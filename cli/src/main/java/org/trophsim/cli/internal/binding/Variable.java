package org.trophsim.cli.internal.binding;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.store.Entry;
import org.trophsim.simulator.internal.store.ResultFile;

/** An array of a result, whose axes have names. */
sealed interface Variable {
    List<Dimension> dimensions();

    default double size() {
        return dimensions().stream().mapToDouble(Dimension::size).reduce(1, (a, b) -> a * b);
    }

    /** Gives the numbers at every combination of some places along each axis, with the last varying fastest. A place of -1 gives NaN. */
    interface Reader {
        void read(int[][] places, DoubleConsumer values);
    }

    /** Numbers, which are read when they are asked for. */
    record Numeric(List<Dimension> dimensions, Reader reader) implements Variable {
        /** So many numbers are read from the file at a time, which is a page of it. */
        private static final int BLOCK = 512;

        static Numeric scalar(double value) {
            return new Numeric(List.of(), (places, values) -> values.accept(value));
        }

        static Numeric stored(ResultFile file, Entry entry, List<Dimension> dimensions) {
            long size = Arrays.stream(entry.shape()).asLongStream().reduce(1, Math::multiplyExact);
            return new Numeric(
                    dimensions,
                    (places, values) -> forEach(entry.shape(), places, 0, 0, new LongConsumer() {
                        private double[] block = {};
                        private long first;

                        @Override
                        public void accept(long index) {
                            if (index >= 0 && (index < first || index >= first + block.length)) {
                                first = index;
                                block = file.numbers(entry.numbers(), index, (int) Math.min(BLOCK, size - index));
                            }
                            values.accept(index < 0 ? Double.NaN : block[(int) (index - first)]);
                        }
                    }));
        }

        /** Visits the index in C order of each combination of places, or -1 where one of them is. */
        static void forEach(int[] shape, int[][] places, int axis, long index, LongConsumer visitor) {
            if (axis == shape.length) {
                visitor.accept(index);
                return;
            }
            for (int place : places[axis]) {
                forEach(shape, places, axis + 1, index < 0 || place < 0 ? -1 : index * shape[axis] + place, visitor);
            }
        }

        int[][] everyPlace() {
            return dimensions.stream()
                    .map(axis -> IntStream.range(0, axis.size()).toArray())
                    .toArray(int[][]::new);
        }
    }

    /** Texts, in C order. */
    record Texts(List<Dimension> dimensions, List<String> values) implements Variable {}
}
