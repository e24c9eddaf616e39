package org.trophsim.integrators.internal.state;

/** A run has turned so stiff that it cannot go on without factors, and those would not fit in the heap. */
public final class TooLittleMemory extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final double bytes;

    public TooLittleMemory(double bytes) {
        super("The factors of the Jacobian would need " + (long) bytes + " bytes");
        this.bytes = bytes;
    }

    public double bytes() {
        return bytes;
    }
}
