package org.trophsim.integrators.internal.random;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class UniformStreamTest {
    @Test
    void itGivesTheTopBitsOfTheLibrarysGenerator() {
        UniformStream stream = new UniformStream(Purpose.EVENTS, 7, 3);
        UniformRandomProvider library = Purpose.EVENTS.stream(7, 3);
        for (int k = 0; k < 1000; k++) {
            assertThat(stream.next()).isEqualTo(((library.nextLong() >>> 12) + 0.5) * 0x1p-52);
        }
    }
}
