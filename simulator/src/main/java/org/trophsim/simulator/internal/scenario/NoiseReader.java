package org.trophsim.simulator.internal.scenario;

import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.input.Matrices;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads one item of {@code noise}. */
final class NoiseReader {
    private NoiseReader() {}

    static NoiseSource read(Setting source, Labels labels, DataFiles files) {
        source.allow("type", "sigma", "species", "patches", "correlation", "timescale");
        Scaling scaling =
                switch (source.at("type").required("demographic").choice("exogenous", "demographic", "environmental")) {
                    case "exogenous" -> Scaling.CONSTANT;
                    case "demographic" -> Scaling.ROOT;
                    default -> Scaling.LINEAR;
                };
        Selection selection = Selection.read(source, labels);
        int[] populations = selection.populations();
        return new NoiseSource(
                scaling,
                populations,
                selection.values(source.at("sigma").required("1e-3"), Setting::nonNegative),
                correlation(source.at("correlation").or(0), populations.length, files),
                source.at("timescale").or(0).nonNegative());
    }

    private static Correlation correlation(Setting setting, int size, DataFiles files) {
        if (!setting.isList() && !setting.isMap()) {
            double least = -1.0 / Math.max(1, size - 1);
            return new Correlation.Uniform(setting.number(
                    v -> v >= least - 1e-12 && v <= 1,
                    "between " + Numbers.brief(least) + " and 1 for " + Words.count(size, "population")));
        }
        Matrix matrix = Matrices.read(setting, files).values();
        if (matrix.rows() != size) {
            throw setting.error(
                    "has " + matrix.rows() + " rows, and the source acts on " + Words.count(size, "population"),
                    "Give a row and a column for each, patch by patch.");
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                String entry = "row " + (i + 1) + ", column " + (j + 1) + " is " + Numbers.brief(matrix.get(i, j));
                if (i == j ? Math.abs(matrix.get(i, i) - 1) > 1e-9 : Math.abs(matrix.get(i, j)) > 1) {
                    throw setting.error(
                            "is not a correlation matrix: " + entry,
                            "It needs ones on the diagonal and entries from -1 to 1. If it is a covariance, put its standard deviations in sigma.");
                }
                if (Math.abs(matrix.get(i, j) - matrix.get(j, i)) > 1e-9) {
                    throw setting.error(
                            "is not symmetric: " + entry + " and its mirror image " + Numbers.brief(matrix.get(j, i)),
                            "Make the two equal.");
                }
            }
        }
        return Correlation.Full.of(matrix)
                .orElseThrow(
                        () -> setting.error(
                                "is not a correlation matrix: it is not positive semi-definite",
                                "No populations can have all these correlations at once. Weaken the ones that contradict each other."));
    }
}
