package org.trophsim.simulator.error;

/** Work that had started could not finish: a population blew up, say, or a write failed. */
public final class SimulationException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /**
     * Creates the error.
     *
     * @param cause what happened, and where
     * @param remedy what the user can do about it
     */
    public SimulationException(String cause, String remedy) {
        super(cause + "\n" + remedy);
    }
}
