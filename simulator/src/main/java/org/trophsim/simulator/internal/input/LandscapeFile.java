package org.trophsim.simulator.internal.input;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.table.Columns;
import org.trophsim.simulator.internal.table.LabelledMatrix;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.table.SquareMatrix;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads a landscape from coordinates, an edge list or a matrix of weights. */
final class LandscapeFile {
    private static final String[] X = {"x", "xcoord(inate)?|coordx|easting|east|utmx|xkm|xm"};
    private static final String[] Y = {"y", "ycoord(inate)?|coordy|northing|north|utmy|ykm|ym"};
    private static final String[] LONGITUDE = {"(decimal)?(lon|long|lng|longitude)"};
    private static final String[] LATITUDE = {"(decimal)?(lat|latitude)"};
    private static final String[] FROM = {"(from|source|origin)(patch|site)?", "(patch|site|node)[1a]"};
    private static final String[] TO = {"(to|target|destination)(patch|site)?", "(patch|site|node)[2b]"};
    private static final double EARTH_RADIUS_KM = 6371.0088;
    private static final int MOST_SITES_ON_A_SPHERE = 10_000;

    private final Setting setting;
    private final Sheet sheet;
    private final DataFiles files;

    private LandscapeFile(Setting setting, DataFiles files) {
        this.setting = setting;
        this.files = files;
        sheet = files.sheet(setting);
    }

    static Landscape read(Setting setting, DataFiles files) {
        LandscapeFile file = new LandscapeFile(setting, files);
        Landscape landscape = file.headed(X, Y)
                .map(table -> file.sites(table, X, Y))
                .or(() -> file.headed(LONGITUDE, LATITUDE).map(table -> file.sites(table, LONGITUDE, LATITUDE)))
                .or(() -> file.headed(FROM, TO).map(file::edges))
                .orElseGet(file::matrix);
        Set<Long> pairs = new HashSet<>();
        landscape.links().forEach((i, j, weight) -> pairs.add((long) Math.min(i, j) << 32 | Math.max(i, j)));
        files.note("Read " + Words.count(landscape.size(), "patch", "patches") + " and "
                + Words.count(pairs.size(), "link") + " from " + file.sheet.name() + ".");
        if (landscape.pieces() > 1) {
            files.warn("The landscape falls into " + landscape.pieces() + " pieces with no link between them.");
        }
        return landscape;
    }

    /** A matrix whose patches are called x and y, or patch 1 and patch 2, has those names down its first column too. */
    private Optional<Columns> headed(String[] first, String[] second) {
        return sheet.under(row -> Columns.find(row, first) >= 0
                && Columns.find(row, second) >= 0
                && sheet.rows().stream()
                        .noneMatch(other -> other.line() > row.line()
                                && other.cell(0).equals(row.cell(Columns.find(row, second)))));
    }

    private void requireSize(int patches) {
        if (patches > Limits.PATCHES) {
            throw setting.error(
                    "has more than the limit of " + Limits.PATCHES + " patches", "Check that it is the right file.");
        }
    }

    private Landscape sites(Columns table, String[] across, String[] up) {
        double radius = setting.allow("type", "file", "radius")
                .at("radius")
                .required("10")
                .positive();
        requireSize(table.body().size());
        int name = table.column(
                "(site|patch)?name", "site|patch", "(site|patch)?(id|code)", "label|station|plot|location|");
        List<String> names = name < 0 ? Landscape.numbered("patch", table.body().size()) : table.names(name);
        double[] x = table.numbers(table.column(across));
        double[] y = table.numbers(table.column(up));
        if (Arrays.equals(across, X)) {
            return Landscape.within(names, x, y, radius);
        }
        if (x.length > MOST_SITES_ON_A_SPHERE || Arrays.stream(y).anyMatch(latitude -> Math.abs(latitude) > 90)) {
            throw setting.error(
                    "needs at most " + MOST_SITES_ON_A_SPHERE + " sites, with latitudes from -90 to 90",
                    "Give projected coordinates, headed x and y.");
        }
        files.note("The coordinates are degrees, so the radius is in kilometres along the Earth's surface.");
        double[][] points = IntStream.range(0, x.length)
                .mapToObj(i -> onSphere(Math.toRadians(x[i]), Math.toRadians(y[i])))
                .toArray(double[][]::new);
        double nearest = StrictMath.cos(Math.min(Math.PI, radius / EARTH_RADIUS_KM));
        SparseMatrix.Builder links = new SparseMatrix.Builder(x.length);
        long count = 0;
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < x.length; j++) {
                if (i != j
                        && points[i][0] * points[j][0] + points[i][1] * points[j][1] + points[i][2] * points[j][2]
                                > nearest) {
                    links.add(i, j, 1);
                    count++;
                }
            }
            Limits.requireCoefficients((double) count);
        }
        return new Landscape(names, links.build(), x, y);
    }

    private static double[] onSphere(double longitude, double latitude) {
        return new double[] {
            StrictMath.cos(latitude) * StrictMath.cos(longitude),
            StrictMath.cos(latitude) * StrictMath.sin(longitude),
            StrictMath.sin(latitude)
        };
    }

    private Landscape edges(Columns table) {
        boolean directed = setting.allow("type", "file", "directed")
                .at("directed")
                .or(false)
                .choice("true", "false")
                .equals("true");
        int from = table.column(FROM);
        int to = table.column(TO);
        int weight = table.column("weight|rate|strength|connectivity|value");
        Set<String> seen = new LinkedHashSet<>();
        Map<List<String>, Double> weights = new LinkedHashMap<>();
        for (Sheet.Row row : table.body()) {
            List<String> ends = List.of(row.cell(from), row.cell(to));
            double value = weight < 0 ? 1 : sheet.number(row, weight);
            if (ends.contains("") || value < 0) {
                throw sheet.error(
                        row,
                        "a link needs two patches and a weight of zero or more",
                        "Complete the row, or start it with # to leave it out.");
            }
            seen.addAll(ends);
            for (List<String> link : directed ? List.of(ends) : List.of(ends, List.of(ends.get(1), ends.get(0)))) {
                if (weights.getOrDefault(link, value) != value) {
                    throw sheet.error(
                            row,
                            "this link already has another weight",
                            "Keep one row, or add `directed: true` if the two directions differ.");
                }
                weights.put(link, value);
            }
        }
        requireSize(seen.size());
        // Patches that are numbered keep their numbers, whatever order the links come in.
        List<String> names = seen.stream().allMatch(name -> name.matches("\\d{1,9}"))
                ? seen.stream()
                        .sorted(Comparator.comparingInt(Integer::parseInt))
                        .toList()
                : List.copyOf(seen);
        Map<String, Integer> index =
                IntStream.range(0, names.size()).boxed().collect(Collectors.toMap(names::get, i -> i));
        SparseMatrix.Builder links = new SparseMatrix.Builder(names.size());
        weights.forEach((ends, value) -> links.add(
                index.getOrDefault(ends.get(1), -1),
                index.getOrDefault(ends.get(0), -1),
                ends.get(0).equals(ends.get(1)) ? 0 : value));
        files.note("Links go " + (directed ? "one way" : "both ways")
                + (weight < 0
                        ? ", each with weight 1."
                        : ", weighted by the column "
                                + Words.quote(table.header().cell(weight)) + "."));
        return new Landscape(names, links.build(), new double[0], new double[0]);
    }

    private Landscape matrix() {
        if (setting.at("radius").given()) {
            throw setting.at("radius")
                    .error(
                            "needs coordinates, and " + sheet.name()
                                    + " has no columns headed x and y, or longitude and latitude",
                            "Head them so; for an edge list or a matrix, remove the radius.");
        }
        SquareMatrix square = Matrices.square(LabelledMatrix.of(sheet, true), false, files);
        Matrix weights = square.values();
        if (Arrays.stream(weights.data()).anyMatch(weight -> weight < 0)) {
            throw setting.error("has a negative weight in " + sheet.name(), "Give zero where patches are not linked.");
        }
        Setting rows = setting.allow("type", "file", "rows").at("rows");
        if (!rows.given() && !Arrays.equals(weights.data(), weights.transposed().data())) {
            throw setting.error(
                    "has a matrix that is not symmetric, and does not say which way it goes",
                    "Add `rows: sources` or `rows: destinations`.");
        }
        boolean sources = rows.or("sources").choice("sources", "destinations").equals("sources");
        files.note("Its entries multiply the dispersal rate, so they are not distances; the diagonal is not used.");
        return new Landscape(
                square.labels().isEmpty() ? Landscape.numbered("patch", square.size()) : square.labels(),
                SparseMatrix.of(Matrix.from(
                        square.size(),
                        square.size(),
                        (i, j) -> i == j ? 0 : sources ? weights.get(j, i) : weights.get(i, j))),
                new double[0],
                new double[0]);
    }
}
