package org.trophsim.validation.internal.theory;

import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.theory.AlikePatches.Unlike;

/**
 * Individual noise on alike patches. The processes within a patch drive every mode alike. The moves drive a mode in proportion to
 * its eigenvalue of the Laplacian, since a move adds to one patch what it takes from another.
 *
 * @param local the covariance that a patch's own processes add per unit time
 * @param moving for each species, the moves per unit time along a link of weight one, in both directions together
 */
record AlikeIndividuals(Matrix local, double[] moving) {
    static AlikeIndividuals of(Labels labels, IndividualNoise noise, double[] x, SparseMatrix links) throws Unlike {
        Processes processes = noise.processes();
        double[] rates = processes.rates(0, x);
        int count = processes.count();
        int busiest = IntStream.range(0, links.size()).reduce(0, (a, b) -> links.rowNorm(b) > links.rowNorm(a) ? b : a);
        Matrix local = Matrix.zeros(labels.speciesCount());
        double[] moving = new double[labels.speciesCount()];
        for (int k = 0; k < count; k++) {
            Jump jump = processes.all().get(k);
            double rate = rates[busiest * count + k];
            for (int patch = 0; patch < labels.patchCount(); patch++) {
                double expected =
                        processes.isMove(k) && rate != 0 ? rate * links.rowNorm(patch) / links.rowNorm(busiest) : rate;
                if (!AlikePatches.alike(expected, rates[patch * count + k])) {
                    throw new Unlike("the rate of " + Words.printable(jump.name()) + " differs between patches");
                }
            }
            double variance = noise.strength() * noise.strength() * Math.max(0, rate);
            if (processes.isMove(k)) {
                moving[jump.variables()[0]] += variance > 0 ? 2 * variance / links.rowNorm(busiest) : 0;
                continue;
            }
            for (int a = 0; a < jump.variables().length; a++) {
                for (int b = 0; b < jump.variables().length; b++) {
                    local.add(
                            jump.variables()[a], jump.variables()[b], variance * jump.changes()[a] * jump.changes()[b]);
                }
            }
        }
        return new AlikeIndividuals(local, moving);
    }

    /** Adds to a mode's covariance, whose first rows are those of the species. */
    void addTo(Matrix covariance, double eigenvalue) {
        for (int a = 0; a < moving.length; a++) {
            for (int b = 0; b < moving.length; b++) {
                covariance.add(a, b, local.get(a, b) + (a == b ? eigenvalue * moving[a] : 0));
            }
        }
    }
}
