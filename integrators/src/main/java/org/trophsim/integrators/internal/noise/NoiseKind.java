package org.trophsim.integrators.internal.noise;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;

/** The properties of noise that a method may or may not be able to integrate. */
public enum NoiseKind {
    EXOGENOUS,
    DEMOGRAPHIC,
    ENVIRONMENTAL,
    CORRELATED,
    COLOURED,
    /** It enters through formulas; see {@link NamedNoise}. */
    NAMED,
    /** A named source that is white. */
    NAMED_WHITE,
    /** See {@link IndividualNoise}. */
    INDIVIDUAL;

    public static Set<NoiseKind> all() {
        return EnumSet.allOf(NoiseKind.class);
    }

    static Stream<NoiseKind> of(NoiseSource source) {
        NoiseKind scaling =
                switch (source.scaling()) {
                    case CONSTANT, ADDITIVE -> EXOGENOUS;
                    case ROOT -> DEMOGRAPHIC;
                    case LINEAR -> ENVIRONMENTAL;
                };
        return Stream.of(NoiseKind.values())
                .filter(kind -> kind == scaling
                        || (kind == CORRELATED && source.correlated())
                        || (kind == COLOURED && source.coloured()));
    }
}
