package org.trophsim.cli.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;

/** One HTML page. All text goes in through methods that escape it. */
public final class Page {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final List<String> SCRIPT_PARTS =
            List.of("report-axes.js", "report-curves.js", "report-map.js", "report-heat-map.js", "report.js");
    private static final Pattern WRITTEN_NUMBER = Pattern.compile("-?\\d[\\d.e-]*( \u00b1 [\\d.e-]+)?");
    private static final int MOST_ROWS = 200;

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final List<Map<String, Object>> charts = new ArrayList<>();

    Page(String title) {
        this.title = title;
    }

    public static String resource(String path) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(path), path)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private Page element(String tag, String attributes, String text) {
        body.append('<')
                .append(tag)
                .append(attributes)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    Page heading(String text) {
        return element("h2", "", text);
    }

    Page text(String text) {
        return element("p", "", text);
    }

    /** The sentences with which a page opens. */
    Page findings(List<String> sentences) {
        if (!sentences.isEmpty()) {
            body.append("<ul class=\"findings\">");
            sentences.forEach(sentence -> element("li", "", sentence));
            body.append("</ul>\n");
        }
        return this;
    }

    Page code(String text) {
        return element("pre", "", text);
    }

    /** A box that stands out, coloured by a verdict. */
    Page verdict(String verdict, String text) {
        return element("p", " class=\"verdict " + escape(verdict) + "\"", text);
    }

    Page table(Table table, List<String> columns) {
        body.append("<div class=\"scroll\"><table><tr>");
        columns.forEach(column -> element(
                "th",
                table.rows().anyMatch(row -> isNumeric(row, column)) ? " class=\"number\"" : "",
                column.replace('_', ' ')));
        table.rows().limit(MOST_ROWS).forEach(row -> {
            body.append("</tr><tr>");
            columns.forEach(column -> {
                double number = row.number(column);
                element(
                        "td",
                        isNumeric(row, column) ? " class=\"number\"" : "",
                        Double.isNaN(number) ? row.text(column) : Numbers.brief(number));
            });
        });
        body.append("</tr></table></div>\n");
        return table.size() > MOST_ROWS
                ? text("These are the first " + MOST_ROWS + " of " + table.size() + " rows; the file has them all.")
                : this;
    }

    /** A number that is written as text, as with its standard error, is aligned with the others and never broken over lines. */
    private static boolean isNumeric(Table.Row row, String column) {
        return !Double.isNaN(row.number(column))
                || WRITTEN_NUMBER.matcher(row.text(column)).matches();
    }

    /** Plots in rows of so many. */
    Page charts(int across, List<Chart> group) {
        body.append("<div class=\"charts across").append(across).append("\">");
        for (Chart chart : group) {
            body.append("<figure data-chart=\"").append(charts.size()).append("\"></figure>");
            charts.add(chart.spec);
        }
        body.append("</div>\n");
        return this;
    }

    void write(Writer out) throws IOException {
        String own = SCRIPT_PARTS.stream()
                .map(name -> resource("/org/trophsim/cli/" + name))
                .collect(Collectors.joining("\n"));
        List<String> scripts = Stream.of(resource(ECHARTS), own)
                .map(script -> script.replace("\r\n", "\n"))
                .toList();
        // Only these two scripts may run, and nothing may be fetched.
        String allowed = scripts.stream()
                .map(script -> "'sha256-"
                        + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Provenance.digest(script))) + "'")
                .collect(Collectors.joining(" "));
        out.write(
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src "
                        + allowed + "\">\n"
                        + "<title>" + escape(title) + "</title><link rel=\"icon\" href=\"data:,\"><style>"
                        + resource("/org/trophsim/cli/report.css") + "</style></head>\n<body><h1>" + escape(title)
                        + "</h1>\n");
        out.append(body)
                .append("<script type=\"application/json\" id=\"charts\">")
                .append(Json.of(charts))
                .append("</script>\n");
        for (String script : scripts) {
            out.write("<script>" + script + "</script>\n");
        }
        out.write("</body></html>\n");
    }
}
