package org.trophsim.simulator.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Hdf5WriterTest {
    @TempDir
    Path folder;

    private HdfFile written(ResultLayout layout) throws IOException {
        Path path = folder.resolve("a.h5");
        Hdf5Writer.write(layout, path);
        return new HdfFile(path);
    }

    @Test
    void namesThatSortAroundTheSlashOrAreLongStayInTheirGroups() throws IOException {
        List<String> paths = List.of("a.b", "a/b", "a/b.c/d", "a/c/d/e", "a0", "a/" + "é".repeat(200));
        ResultLayout layout = new ResultLayout();
        paths.forEach(path -> layout.put(new Dataset.Text(path), path));
        try (HdfFile file = written(layout)) {
            assertThat(file.getChildren()).containsOnlyKeys("a", "a.b", "a0");
            paths.forEach(
                    path -> assertThat(file.getDatasetByPath(path).getData()).isEqualTo(path));
        }
    }

    @Test
    void everyKindOfValueReadsBack() throws IOException {
        Map<String, Object> values = Map.of(
                "int", -3, "long", 1L << 60, "real", 0.1, "text", "鯉", "ints", new int[] {1, 2}, "foreign", 0.5f);
        String[] texts = IntStream.range(0, 3000).mapToObj("é"::repeat).toArray(String[]::new);
        ResultLayout layout = new ResultLayout().put(new Dataset.Texts("texts"), List.of(texts));
        values.forEach((name, value) ->
                layout.leaf(name, new ResultLayout.Small(value)).attribute("texts", name, value));
        try (HdfFile file = written(layout)) {
            assertThat(file.getDatasetByPath("texts").getData()).isEqualTo(texts);
            values.forEach((name, value) -> {
                assertThat(file.getDatasetByPath(name).getData()).isEqualTo(value);
                assertThat(file.getByPath("texts").getAttribute(name).getData()).isEqualTo(value);
            });
        }
    }

    @Test
    void gatheredWritesOfAnySizeAndOrderLandWhereTheyBelong() throws IOException {
        Path path = folder.resolve("bytes");
        Random random = new Random(1);
        byte[] expected = new byte[1 << 25];
        int end = 0;
        try (Medium file = new Gathering(
                new Medium.OnDisk(FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)))) {
            for (int k = 0; k < 500; k++) {
                byte[] bytes = new byte[1 + random.nextInt(1 << random.nextInt(18))];
                random.nextBytes(bytes);
                int reach = 1 << random.nextInt(18);
                int position = Math.max(0, end + random.nextInt(-reach, reach));
                file.write(ByteBuffer.wrap(bytes), position);
                System.arraycopy(bytes, 0, expected, position, bytes.length);
                end = Math.max(end, position + bytes.length);
            }
        }
        assertThat(Arrays.mismatch(Files.readAllBytes(path), Arrays.copyOf(expected, end)))
                .isEqualTo(-1);
    }
}
