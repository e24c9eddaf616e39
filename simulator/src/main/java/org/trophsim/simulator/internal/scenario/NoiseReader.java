package org.trophsim.simulator.internal.scenario;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.input.Matrices;
import org.trophsim.simulator.internal.language.Parser;
import org.trophsim.simulator.internal.parameters.Parameters;
import org.trophsim.simulator.internal.parameters.Values;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads the items of {@code noise}. */
final class NoiseReader {
    private static final String INDIVIDUAL = "individual";

    private NoiseReader() {}

    /** The source that makes the model's processes happen at random, if there is one. */
    static Optional<Setting> individual(Setting root) {
        List<Setting> found = root.at("noise").items().stream()
                .filter(NoiseReader::isIndividual)
                .toList();
        if (found.size() > 1) {
            throw found.get(1)
                    .error("is a second source of individual noise", "Remove it: one source covers every process.");
        }
        return found.stream().findFirst();
    }

    private static boolean isIndividual(Setting source) {
        return source.at("type").given() && source.at("type").text().equalsIgnoreCase(INDIVIDUAL);
    }

    private static void requireProcesses(Setting source, Metacommunity community) {
        source.keys().stream().filter(key -> !key.equals("type")).findFirst().ifPresent(key -> {
            throw source.at(key)
                    .error(
                            "does not go with individual noise, which acts everywhere and gets its size from the rates of the processes",
                            "Write just {type: individual}. For weaker noise, make the populations larger.");
        });
        if (community.ownNoise().individual().isEmpty()) {
            throw source.at("type")
                    .error(
                            "is individual, and this model has no processes: its net rates do not say how often births and deaths happen",
                            "Write the model with `type: equations` as processes, such as `x -> 2 x; b * x`, or use demographic noise with a sigma.");
        }
    }

    /** The sources that have a name, each with the patches as its components. */
    static Map<String, NoiseSource> named(Parameters parameters, DataFiles files) {
        Map<String, NoiseSource> named = new LinkedHashMap<>();
        for (Setting source : parameters.root().at("noise").items()) {
            Setting name = source.at("name");
            if (!name.given()) {
                continue;
            }
            if (source.at("type").given() || source.at("species").given()) {
                throw name.error(
                        "is given, so the formulas say what this source acts on and how",
                        "Remove its `type` and `species`, or remove its name.");
            }
            source.allow("name", "sigma", "sd", "patches", "correlation", "timescale");
            if (!Parser.isName(name.text())
                    || parameters.names().contains(name.text())
                    || named.containsKey(name.text())) {
                throw name.error(
                        "is " + Words.quote(name.text()) + ", which is taken, or cannot be a name in a formula",
                        "Use a new name of letters, digits and _.");
            }
            List<String> all = parameters.landscape().names();
            int[] patches = Selection.indices(source.at("patches"), all);
            double timescale = source.at("timescale").or(0).nonNegative();
            // White noise without a size is the unit dW/dt, which its formula scales.
            Setting size = timescale == 0 && !source.at("sd").given()
                    ? source.at("sigma").or(1)
                    : size(source, timescale);
            double[] sizes = size.eachPatch(size.isList() ? patches.length : all.size(), Setting::nonNegative);
            double[] sigma = IntStream.range(0, patches.length)
                    .mapToDouble(k -> sizes[size.isList() ? k : patches[k]] * toSigma(source, timescale))
                    .toArray();
            named.put(
                    name.text(),
                    new NoiseSource(
                            Scaling.ADDITIVE,
                            patches,
                            sigma,
                            correlation(source.at("correlation").or(0), patches.length, parameters, files),
                            timescale));
        }
        return named;
    }

    /** All the noise: the sources that have a type, and then what the model has made of the named ones. */
    static Diffusion read(Metacommunity community, Parameters parameters, DataFiles files) {
        individual(parameters.root()).ifPresent(source -> requireProcesses(source, community));
        Stream<NoiseSource> typed = parameters.root().at("noise").items().stream()
                .filter(source -> !source.at("name").given() && !isIndividual(source))
                .flatMap(source -> read(source, community, parameters, files));
        return community
                .ownNoise()
                .withSources(Stream.concat(typed, community.ownNoise().sources().stream())
                        .filter(source -> Arrays.stream(source.sigma()).anyMatch(sigma -> sigma > 0))
                        .toList());
    }

    private static Setting size(Setting source, double timescale) {
        Setting deviation = source.at("sd");
        if (deviation.given() && source.at("sigma").given()) {
            throw deviation.error("and `sigma` are both given, and each determines the other", "Keep one of the two.");
        }
        if (deviation.given() && timescale == 0) {
            throw deviation.error(
                    "needs a `timescale`, since white noise has no standard deviation",
                    "Add a timescale, or give `sigma`.");
        }
        return deviation.given() ? deviation : source.at("sigma").required("1e-3");
    }

    /** The stationary variance of sigma eta is sigma^2 / (2 tau). */
    private static double toSigma(Setting source, double timescale) {
        return source.at("sd").given() ? Math.sqrt(2 * timescale) : 1;
    }

    private static Stream<NoiseSource> read(
            Setting source, Metacommunity community, Parameters parameters, DataFiles files) {
        source.allow("type", "name", "sigma", "sd", "species", "patches", "correlation", "timescale");
        Scaling scaling =
                switch (source.at("type")
                        .required("demographic")
                        .choice("exogenous", "demographic", "environmental", INDIVIDUAL)) {
                    case "exogenous" -> Scaling.CONSTANT;
                    case "demographic" -> Scaling.ROOT;
                    default -> Scaling.LINEAR;
                };
        Selection selection = Selection.read(source, community.labels());
        double timescale = source.at("timescale").or(0).nonNegative();
        int[] populations = selection.populations();
        double[] sigma = Arrays.stream(new SelectedValues(selection, parameters)
                        .values(size(source, timescale), 0, Setting::nonNegative))
                .map(size -> size * toSigma(source, timescale))
                .toArray();
        NoiseSource whole = new NoiseSource(
                scaling,
                populations,
                sigma,
                correlation(source.at("correlation").or(0), populations.length, parameters, files),
                timescale);
        IntPredicate signed = k -> community.equations().signed(populations[k]);
        if (IntStream.range(0, populations.length).noneMatch(signed)) {
            return Stream.of(whole);
        }
        boolean allSigned = IntStream.range(0, populations.length).allMatch(signed);
        if (scaling == Scaling.CONSTANT && allSigned) {
            return Stream.of(new NoiseSource(Scaling.ADDITIVE, populations, sigma, whole.correlation(), timescale));
        }
        if (whole.correlated()
                || (scaling != Scaling.CONSTANT
                        && (allSigned || source.at("species").given()))) {
            throw source.error(
                    "acts on a signed variable, which takes only exogenous noise, and none that is correlated with a population's",
                    "Choose other `species`, or give the source a `name` and write it into the equations.");
        }
        if (scaling != Scaling.CONSTANT) {
            files.note(source.path() + " leaves the signed variables alone.");
            return Stream.of(part(whole, scaling, signed.negate()));
        }
        return Stream.of(part(whole, scaling, signed.negate()), part(whole, Scaling.ADDITIVE, signed));
    }

    private static NoiseSource part(NoiseSource whole, Scaling scaling, IntPredicate chosen) {
        int[] kept =
                IntStream.range(0, whole.components().length).filter(chosen).toArray();
        return new NoiseSource(
                scaling,
                Arrays.stream(kept).map(k -> whole.components()[k]).toArray(),
                Arrays.stream(kept).mapToDouble(k -> whole.sigma()[k]).toArray(),
                Correlation.NONE,
                whole.timescale());
    }

    private static Matrix matrix(Setting setting, Parameters parameters, DataFiles files) {
        if (!setting.isFormula()) {
            return Matrices.read(setting, files).values();
        }
        Values values = parameters.constant(setting, List.of());
        int size = values.sizes().get(0);
        if (values.differsByPatch() || !values.sizes().equals(List.of(size, size))) {
            throw setting.error("must be one number or one square matrix", "Use a parameter of that shape.");
        }
        return Matrix.from(size, size, (i, j) -> values.in(0)[i * size + j]);
    }

    private static Correlation correlation(Setting setting, int size, Parameters parameters, DataFiles files) {
        if (!setting.isList()
                && !setting.isMap()
                && (!setting.isFormula()
                        || parameters.constant(setting, List.of()).sizes().isEmpty())) {
            double least = -1.0 / Math.max(1, size - 1);
            return new Correlation.Uniform(setting.number(
                    v -> v >= least - 1e-12 && v <= 1,
                    "between " + Numbers.brief(least) + " and 1 for " + Words.count(size, "population")));
        }
        Matrix matrix = matrix(setting, parameters, files);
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
