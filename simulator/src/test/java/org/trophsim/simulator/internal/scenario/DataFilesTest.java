package org.trophsim.simulator.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.trophsim.integrators.internal.equations.LotkaVolterra;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.work.Progress;

class DataFilesTest {
    private static final String LINKS = "predator,prey\nhare,sweet grass\nlynx é,hare\nlynx é,sweet grass\n";
    private static final String PREDATION = ",sweet grass,hare,lynx é\nsweet grass,0,1,1\nhare,0,0,1\nlynx é,0,0,0\n";
    private static final String INTERACTIONS = "species,a,b,c\na,-1.5,-0.25,0\nb,0.5,-1,-2e-1\nc,0,0.125,-1\n";
    private static final String SITES = "site,x,y\nnorth,0.5,2.5\nmid,0.5,1.25\nsouth,0,0\n";
    private static final String WEB = "model: {type: food-web, web: {file: t.csv}}";
    private static final String BY_ROWS = "model: {type: food-web, web: {file: t.csv, rows: prey}}";
    private static final String MATRIX = "model: {type: lotka-volterra, growth: 1, interactions: {file: t.csv}}";
    private static final String PLACES =
            "model: {type: food-chain, levels: 1, ea: 1, ma: 1}\ndispersal: {rate: 1}\nlandscape: {type: file, file: t.csv%s}";

    @TempDir
    Path folder;

    private Scenario read(String yaml, byte[] table) throws IOException {
        Files.write(folder.resolve("t.csv"), table);
        return Runs.source(folder, yaml).read();
    }

    private Scenario read(String yaml, String table) throws IOException {
        return read(yaml, table.getBytes(StandardCharsets.UTF_8));
    }

    private static Matrix jacobian(Scenario scenario) {
        return scenario.community()
                .equations()
                .denseJacobian(
                        0,
                        DoubleStream.generate(() -> 1)
                                .limit(scenario.community().size())
                                .toArray());
    }

    private static String meaning(Scenario scenario) {
        return scenario.labels() + Arrays.toString(jacobian(scenario).data());
    }

    private static String told(Scenario scenario) {
        StringBuilder text = new StringBuilder();
        scenario.files().tell(new Progress() {
            @Override
            public void note(String message) {
                text.append(message);
            }

            @Override
            public void warn(String message) {
                text.append("Warning: ").append(message);
            }
        });
        return text.toString();
    }

    private static Map<String, byte[]> waysToSave(String clean) {
        String header = clean.lines().findFirst().orElseThrow();
        String quoted = clean.replaceAll("([^,\n]+)", "\"$1\"").replaceAll("^,", "\"\",");
        AtomicInteger row = new AtomicInteger();
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("semicolons and decimal commas", clean.replace(',', ';').replace('.', ','));
        texts.put("tabs", clean.replace(',', '\t'));
        texts.put("spaces", quoted.replace(",", "   "));
        texts.put("spaces and decimal commas", quoted.replace(',', ' ').replace('.', ','));
        texts.put("quotes and decimal commas", quoted.replace('.', ','));
        texts.put("stray spaces", quoted.replace(",", " , "));
        texts.put("padded cells", clean.replace(",", " ,\u00a0"));
        texts.put("CRLF, a mark and no last newline", "\ufeff" + clean.strip().replace("\n", "\r\n"));
        texts.put("old Mac lines", clean.replace('\n', '\r'));
        texts.put(
                "title, blanks and comments",
                "Survey of 1998\n\n# \"raw, as found\n" + clean.replace("\n", "\n\n,,\n") + "# end\n");
        texts.put("padded title", "Survey of 1998" + header.replaceAll("[^,]", "") + "\n" + clean);
        texts.put("margins", clean.replaceAll("(?m)^(.+)$", ",$1,,"));
        texts.put("declared separator", "sep=;\n" + clean.replace(',', ';'));
        texts.put("extra column", clean.replace("\n", ",seen twice\n").replaceFirst("seen twice", "remark"));
        texts.put(
                "id column",
                clean.lines()
                        .map(line -> (row.getAndIncrement() == 0 ? "id" : row.get() - 1) + "," + line)
                        .collect(Collectors.joining("\n")));
        texts.put("upper-case header", clean.replace(header, header.toUpperCase(Locale.ROOT)));
        Map<String, byte[]> ways = new LinkedHashMap<>();
        texts.forEach((name, text) -> ways.put(name, text.getBytes(StandardCharsets.UTF_8)));
        for (String charset : List.of("UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252")) {
            ways.put(charset, clean.getBytes(Charset.forName(charset)));
        }
        return ways;
    }

    @Test
    void everyWayOfSavingATableReadsLikeTheCleanFile() throws IOException {
        for (Map.Entry<String, String> table : Map.of(
                        LINKS, WEB, PREDATION, BY_ROWS, INTERACTIONS, MATRIX, SITES, PLACES.formatted(", radius: 1.5"))
                .entrySet()) {
            String clean = meaning(read(table.getValue(), table.getKey()));
            waysToSave(table.getKey())
                    .forEach((way, bytes) -> assertThatCode(() -> assertThat(meaning(read(table.getValue(), bytes)))
                                    .isEqualTo(clean))
                            .as(way + "\n" + table.getKey())
                            .doesNotThrowAnyException());
        }
    }

    @Test
    void aScenarioReadsTheSameHoweverItWasSaved() throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252")) {
            Path file = Files.write(
                    folder.resolve("s.yaml"),
                    "# café\r\nmodel:\t{type: Food-Chain,\u00a0levels: 1, ea: 1, ma: 1, species: [é]}  \r\n\t\r\n"
                            .getBytes(charset));
            assertThat(ScenarioSource.load(file).read().labels().species()).containsExactly("é");
        }
    }

    @Test
    void everyLayoutOfOneWebGivesThatWeb() throws IOException {
        String expected = meaning(
                read("model: {type: food-web, web: {eats: {hare: [sweet grass], lynx é: [hare, sweet grass]}}}", ""));
        for (String table : List.of(
                LINKS,
                "Resource name,notes,Consumer name\nsweet grass,,hare\nhare,x,lynx é\nsweet grass,,lynx é\nhare ,,lynx é\n",
                "prey,hare,lynx é\nsweet grass,0.5,1\nhare,,2\n",
                "prey,sweet grass,hare,lynx é,mass\nsweet grass,0,1,1,0.1\nhare,0,0,1,3\nlynx é,0,0,0,20\nTotal,0,1,2,23.1\n",
                "predator,hare,lynx é,sweet grass\nsweet grass,0,0,0\nhare,0,0,1\nlynx é,1,0,1\n")) {
            assertThat(meaning(read(WEB, table))).as(table).isEqualTo(expected);
        }
        assertThat(meaning(read(
                        BY_ROWS.replace("web: {", "species: [sweet grass, hare, lynx é], web: {"),
                        "0 1 1\n0 0 1\n0 0 0")))
                .isEqualTo(expected);
        assertThat(meaning(read(
                        WEB.replace("t.csv", "t.csv, predator: From, prey: to"),
                        LINKS.replace("predator,prey", "from,to"))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                INTERACTIONS,
                "-1.5,-0.25,0\n0.5,-1,-0.2\n0,0.125,-1",
                "a b c\na -1.5 -0.25 0\nb 0.5 -1 -0.2\nc 0 0.125 -1",
                "a,b,c\n-1.5,-0.25,0\n0.5,-1,-0.2\n0,0.125,-1",
                "a,-1.5,-0.25,0\nb,0.5,-1,-0.2\nc,0,0.125,-1",
                "c,b,a,species\n0,-0.25,-1.5,a\n-0.2,-1,0.5,b\n-1,0.125,0,c",
                ",c,a,b,mass\na,0,-1.5,-0.25,7\nb,-0.2,0.5,-1,8\nc,-1,0,0.125,9",
                ",0,1,2\n0,-1.5,-0.25,0\n1,0.5,-1,-0.2\n2,0,0.125,-1",
                "\"\",V1,V2,V3\n1,-1.5,-0.25,0\n2,0.5,-1,-0.2\n3,0,0.125,-1",
                "1,-1.5,-0.25,0\n2,0.5,-1,-0.2\n3,0,0.125,-1"
            })
    void everyLayoutOfOneMatrixGivesThatMatrix(String table) throws IOException {
        assertThat(((LotkaVolterra) read(MATRIX, table).community().equations())
                        .interactions()
                        .toDense()
                        .data())
                .containsExactly(-1.5, -0.25, 0, 0.5, -1, -0.2, 0, 0.125, -1);
    }

    @Test
    void growthRatesAndMassesAreMatchedByName() throws IOException {
        Files.writeString(folder.resolve("g.csv"), "Species;Body mass (g);Growth rate\nc;400;-0,5\na;4;2\nb;40;0,25\n");
        assertThat(((LotkaVolterra) read(MATRIX.replace("growth: 1", "growth: {file: g.csv}"), INTERACTIONS)
                                .community()
                                .equations())
                        .growth())
                .containsExactly(2, 0.25, -0.5);
        Scenario listed = read(
                MATRIX.replace("growth: 1", "growth: 1, species: {file: g.csv}")
                        + "\nlandscape: {patches: 2}\ndispersal: {rate: 1, mass-exponent: 0.5}",
                INTERACTIONS);
        assertThat(listed.labels().species()).containsExactly("c", "a", "b");
        assertThat(jacobian(listed).get(0, 2)).isEqualTo(0.125);
        assertThat(listed.community().dispersal().outflow(0)).isEqualTo(10);
    }

    @Test
    void landscapesComeAsCoordinatesEdgesOrWeights() throws IOException {
        BiFunction<String, String, double[]> rates =
                (options, table) -> Assertions.assertDoesNotThrow(() -> read(PLACES.formatted(options), table)
                        .community()
                        .dispersal()
                        .rates()
                        .toDense()
                        .data());
        double[] line = {0, 1, 0, 1, 0, 1, 0, 1, 0};
        assertThat(rates.apply(", radius: 1.5", SITES)).containsExactly(line);
        // At 60 degrees north a degree of longitude is 55.6 km.
        assertThat(rates.apply(", radius: 56", "lat,lon\n60,0\n60,1\n60,2")).containsExactly(line);
        assertThat(rates.apply("", "from,to\n3,2\n1,2\n2,1")).containsExactly(line);
        assertThat(rates.apply("", ",patch 1,patch 2\npatch 1,9,2\npatch 2,2,0"))
                .containsExactly(0, 2, 2, 0);
        assertThat(rates.apply(", directed: true", "source,target,weight\nup,down,3"))
                .containsExactly(0, 0, 3, 0);
        assertThat(rates.apply(", rows: sources", "0,3\n0,0")).containsExactly(0, 0, 3, 0);
    }

    @Test
    void whatWasReadMergedOrDroppedIsTold() throws IOException {
        assertThat(told(read(WEB, LINKS + "hare , sweet grass\nhare,hare\nowl,\nHare,sweet grass\n")))
                .contains(
                        "4 species and 5 links (1 self-link)",
                        "1 producer: sweet grass",
                        "Merged 1 repeated link",
                        "differ only in spaces",
                        "Dropped 1 row",
                        "Dropped 1 self-link",
                        "differ only in case");
        assertThat(told(read(BY_ROWS, PREDATION.replaceFirst("hare", "hare (N=3)"))))
                .contains("Warning", "1 column labels differ", "'hare (N=3)' and 'hare'");
    }

    @Test
    void whatIsAmbiguousOrBrokenIsRefusedWithItsCause() {
        Map.of(
                        LINKS.replace("predator,prey", "from,to"),
                        "who eats whom",
                        PREDATION,
                        "rows: prey",
                        "prey,lynx,hare\ngrass,1,1\nhare,1,0\n",
                        "match: name",
                        LINKS + "a,b,c\n",
                        "t.csv:5",
                        LINKS + "\"a,b\n",
                        "never closes",
                        "predator,prey\n",
                        "no rows under",
                        "PK\3\4",
                        "workbook")
                .forEach((table, words) -> assertThatThrownBy(() -> read(WEB, table))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(words));
        Map.of(
                        INTERACTIONS.replace("0.125", "NA"),
                        "t.csv:4: column 3 holds 'NA'",
                        INTERACTIONS.replace(",0.125", ""),
                        "t.csv:4: the row has 3 cells",
                        INTERACTIONS.replace("0.125", "\"1,250\""),
                        "decimals or thousands",
                        INTERACTIONS.replace("a,b,c", "b,a,see"),
                        "another order",
                        "1,2,3\n4,5,6",
                        "2 rows and 3 columns",
                        INTERACTIONS.replace("\nc,", "\nb,"),
                        "also on line 3")
                .forEach((table, words) -> assertThatThrownBy(() -> read(MATRIX, table))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(words));
        assertThatThrownBy(() -> read(PLACES.formatted(""), "0,3\n0,0")).hasMessageContaining("rows: sources");
    }
}
