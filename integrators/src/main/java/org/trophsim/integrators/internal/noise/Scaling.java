package org.trophsim.integrators.internal.noise;

/** How noise grows with the state: the z of sigma x^z. No noise acts on a component at zero. */
public enum Scaling {
    CONSTANT,
    ROOT,
    LINEAR;

    public double at(double x) {
        if (x <= 0) {
            return 0;
        }
        return switch (this) {
            case CONSTANT -> 1;
            case ROOT -> Math.sqrt(x);
            case LINEAR -> x;
        };
    }
}
