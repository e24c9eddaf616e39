package org.trophsim.simulator.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.run.ExtinctionLog;

class DatasetsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(Dataset.Element.class)
    void valuesAreWrittenAsTheTypeThatIsDeclaredAndLeaveTheirNeighboursAlone(Dataset.Element element)
            throws IOException {
        Dataset.Numeric dataset = new Dataset.Numeric("values", element, List.of(Axis.UNNAMED));
        Path path = folder.resolve("a.h5");

        Map<String, Long> addresses = Hdf5Writer.write(new ResultLayout().reserve(dataset, 4), path);
        try (DataFile file = DataFile.forWriting(path, addresses)) {
            file.write(dataset, 1, 3, 7);
            assertThat(file.readDoubles(dataset, 1, 3)).containsExactly(3, 7, 0);
        }
        try (HdfFile file = new HdfFile(path)) {
            assertThat(Arrays.deepToString(new Object[] {
                                file.getDatasetByPath("values").getData()
                            })
                            .replace(".0", ""))
                    .isEqualTo("[[0, 3, 7, 0]]");
        }
    }

    @Test
    void readingADatasetThatTheFileLacksIsAnError() {
        try (ResultFile file = ResultFile.open(Runs.run(folder, Runs.CHAIN).path())) {
            assertThatThrownBy(() -> file.numbers(ExtinctionLog.FIRST)).hasMessageContaining("has no /extinction/time");
            assertThat(file.numbersIfPresent(ExtinctionLog.FIRST)).isEmpty();
        }
    }
}
