package org.trophsim.simulator.internal.store;

import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** The attributes by which netCDF readers, such as ncdump and xarray, name the axes of a dataset. */
public final class Axes {
    private static final List<String> NAMES =
            List.of("patch", "species", "replicate", "time", "population", "acting_population");

    /** For each list of axes, a pattern for the datasets that have it. */
    private static final Map<List<String>, Pattern> DATASETS = Map.of(
            List.of("replicate", "time", "patch", "species"), Pattern.compile("biomass"),
            List.of("replicate"), Pattern.compile("samples_written|summary/floored"),
            List.of("replicate", "patch", "species"), Pattern.compile("summary/replicate_.*|extinction/.*"),
            List.of("patch", "species"),
                    Pattern.compile(
                            "summary/(mean|variance)|theory/(equilibrium|m1|cv/population)|observed/mean|model/(phi|psi|gamma|mu|predation_share)"),
            List.of("population", "acting_population"),
                    Pattern.compile("(theory|observed)/(jacobian|net_effects|covariance.*|correlation.*)"));

    private Axes() {}

    /** Names the axes of the datasets in a tree. Each tree that goes into one file needs a number of its own. */
    public static ResultLayout name(ResultLayout tree, int number) {
        ToIntFunction<String> id = axis -> NAMES.size() * number + NAMES.indexOf(axis);
        for (String axis : NAMES) {
            tree.attribute(axis, "CLASS", "DIMENSION_SCALE")
                    .attribute(axis, "NAME", axis)
                    .attribute(axis, "_Netcdf4Dimid", id.applyAsInt(axis))
                    .attribute(axis, "_Netcdf4Coordinates", new int[] {id.applyAsInt(axis)});
        }
        for (String path : tree.leaves.keySet()) {
            DATASETS.forEach((axes, pattern) -> {
                if (pattern.matcher(path).matches()) {
                    tree.attribute(
                            path,
                            "_Netcdf4Coordinates",
                            axes.stream().mapToInt(id).toArray());
                }
            });
        }
        return tree;
    }
}
