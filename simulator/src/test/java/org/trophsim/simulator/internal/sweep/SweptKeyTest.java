package org.trophsim.simulator.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.simulator.internal.Runs;

class SweptKeyTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"log, true", "Log, true", "LOG, true", "linear, false", "Linear, false"})
    void theScaleIsReadWhateverItsCase(String scale, boolean logarithmic) {
        var source = Runs.source(folder, """
                model: {type: lotka-volterra, growth: 1, interactions: [[-1]]}
                sweep: {model.growth: {from: 0.01, to: 1, points: 3, scale: %s}}
                """.formatted(scale));
        SweptKey key = SweptKey.of(source, new Grid(source), Optional::empty).orElseThrow();
        assertThat(key.isLogarithmic()).isEqualTo(logarithmic);
    }
}
