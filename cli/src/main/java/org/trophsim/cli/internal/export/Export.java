package org.trophsim.cli.internal.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.FailedReplicates;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.scenario.Selection;
import org.trophsim.simulator.internal.store.Csv;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.internal.yaml.Value;
import org.trophsim.validation.internal.study.Tables;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/**
 * Writes part of a file as tidy CSV, a piece at a time.
 *
 * @param replicates numbers and ranges such as 3-5; empty for all, as for {@code species} and {@code patches}
 */
public record Export(List<String> replicates, List<String> species, List<String> patches, double from, double to) {
    /** Checks the choice against the file, and returns what writes it. */
    public Consumer<Writer> prepare(ResultFile file, Progress progress) {
        if (!(from <= to)) {
            throw new InputException("--from is after --to.", "Swap them.");
        }
        boolean timed = !replicates.isEmpty() || Double.isFinite(from) || Double.isFinite(to);
        if (Recording.isRun(file)) {
            Recording recording = new Recording(file).requireSamples();
            new FailedReplicates(file)
                    .caveat()
                    .ifPresent(caveat -> progress.warn(caveat + " The rows of a failed replicate end at its failure."));
            return trajectories(recording, progress);
        }
        if (file.has(Sweep.FAILURE)) {
            throw new InputException("That point failed: " + file.text(Sweep.FAILURE), "Choose another.");
        }
        if (timed || (!file.has(TheoryDatasets.STATE) && !(species.isEmpty() && patches.isEmpty()))) {
            throw new InputException(
                    file.path()
                            + (file.has(Sweep.TABLE)
                                    ? " is a sweep, whose table is exported whole."
                                    : " holds no time series."),
                    file.has(Sweep.TABLE)
                            ? "Name one point of the sweep with --point."
                            : "Leave out --replicates, --from and --to, which are for runs; a study takes no choice at all.");
        }
        if (file.has(TheoryDatasets.STATE)) {
            TheoryDatasets.leftOutOf(file).forEach(progress::note);
            return new TheoryExport(file, selection(Labels.load(file)))::write;
        }
        if (file.has(Provenance.SHARD)) {
            throw new InputException(
                    file.path() + " is one shard of a larger job.", "Join the shards with `trophsim merge` first.");
        }
        Table table = Table.load(file, file.has(Sweep.TABLE) ? Sweep.TABLE : Tables.dataset(Tables.COMPARISON));
        return out -> {
            try {
                table.writeCsv(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    static void write(Writer out, CharSequence text) {
        try {
            out.append(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Selection selection(Labels labels) {
        return new Selection(
                labels,
                choose("--species", species, labels.species(), labels.groups()),
                choose("--patches", patches, labels.patches(), Map.of()));
    }

    /** Commas separate choices, unless the whole is a name. */
    private static int[] choose(
            String option, List<String> given, List<String> names, Map<String, List<Integer>> groups) {
        List<Value> items = given.stream()
                .flatMap(text -> names.contains(text) ? Stream.of(text) : Stream.of(text.split(",", -1)))
                .map(String::strip)
                .flatMap(text -> names.contains(text) || !text.matches("\\d+-\\d+")
                        ? Stream.of(text)
                        : range(text).limit(names.size() + 1L).mapToObj(Integer::toString))
                .<Value>map(text -> new Value.Text(option, text))
                .toList();
        return Selection.indices(
                new Setting(
                        "item", option, items.isEmpty() ? new Value.Missing(option) : new Value.Items(option, items)),
                names,
                groups);
    }

    private static IntStream range(String text) {
        Matcher range = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?").matcher(text.strip());
        if (!range.matches()
                || (range.group(2) != null && Integer.parseInt(range.group(2)) < Integer.parseInt(range.group(1)))) {
            throw new InputException(Words.quote(text) + " is not a number or a range.", "Write it like 1,3-5.");
        }
        return IntStream.rangeClosed(
                Integer.parseInt(range.group(1)), Integer.parseInt(range.group(range.group(2) == null ? 1 : 2)));
    }

    static String[] names(Labels labels) {
        return IntStream.range(0, labels.populations())
                .mapToObj(i -> Csv.cell(labels.patchOf(i)) + "," + Csv.cell(labels.speciesOf(i)) + ",")
                .toArray(String[]::new);
    }

    private Consumer<Writer> trajectories(Recording recording, Progress progress) {
        // Names and numbers are the model's, and where none is given, all that were recorded are meant.
        Selection chosen = selection(recording.labels());
        Selection recorded = recording.recorded().selection();
        int[] populations = new Selection(
                        recording.labels(),
                        (species.isEmpty() ? recorded : chosen).species(),
                        (patches.isEmpty() ? recorded : chosen).patches())
                .populations();
        int[] places = recording.places(populations);
        int firstNumber = recording.number(0);
        int[] rows = replicates.isEmpty()
                ? IntStream.range(0, recording.replicates()).toArray()
                : replicates.stream()
                        .flatMap(text -> Stream.of(text.split(",", -1)))
                        .flatMapToInt(Export::range)
                        .map(recording::row)
                        .distinct()
                        .toArray();
        // A sample that rounding puts a hair outside the range belongs to it.
        int first = recording.countBefore(from - 1e-13 * Math.abs(from));
        int last = recording.countBefore(to == Double.NEGATIVE_INFINITY ? to : Math.nextUp(to + 1e-13 * Math.abs(to)));
        if (first >= last) {
            throw new InputException("No sample lies between --from and --to.", "Widen the range.");
        }
        String[] names = names(recording.labels());
        return out -> {
            progress.begin("Exporting");
            write(out, "replicate,time,patch,species,biomass\n");
            StringBuilder lines = new StringBuilder();
            for (int row : rows) {
                recording.scan(row, first, Math.min(last, recording.written(row)), (sample, time, values, at) -> {
                    String start = (firstNumber + row) + "," + Numbers.exact(Numbers.tidy(time)) + ",";
                    lines.setLength(0);
                    for (int k = 0; k < populations.length; k++) {
                        lines.append(start)
                                .append(names[populations[k]])
                                .append(Numbers.exact(values[at + places[k]]))
                                .append('\n');
                    }
                    write(out, lines);
                    progress.advance(1.0 / rows.length / (last - first));
                });
            }
        };
    }
}
