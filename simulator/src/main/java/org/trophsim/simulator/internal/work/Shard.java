package org.trophsim.simulator.internal.work;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;

/** One of several equal parts of a job, counted from 1. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    public static Shard parse(String text) {
        Matcher matcher = Pattern.compile("(\\d{1,7})/(\\d{1,7})").matcher(text.strip());
        if (matcher.matches()) {
            Shard shard = new Shard(Integer.parseInt(matcher.group(1)), Integer.parseInt(matcher.group(2)));
            if (shard.index >= 1 && shard.index <= shard.count) {
                return shard;
            }
        }
        throw new InputException(
                "--shard cannot be " + Words.quote(text) + ".", "Write I/N, with I from 1 to N, as in --shard 3/10.");
    }

    /** Where this shard's stretch of consecutive items starts. */
    public int from(int items) {
        return (int) ((long) items * (index - 1) / count);
    }

    /** Where that stretch ends, exclusively. */
    public int to(int items) {
        return (int) ((long) items * index / count);
    }

    /** This shard's units when they are dealt out in turn, which spreads costly neighbours. */
    public int[] dealt(int units) {
        return IntStream.iterate(index - 1, unit -> unit < units, unit -> unit + count)
                .toArray();
    }

    /** Records in a file that it holds this shard. */
    public ResultLayout mark(ResultLayout layout) {
        return layout.put(Provenance.SHARD_INDEX, index).put(Provenance.SHARD_COUNT, count);
    }

    /** The end of the default name of this shard's file. */
    public String extension() {
        return ".shard-" + index + "-of-" + count + ".h5";
    }
}
