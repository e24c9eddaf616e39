package org.trophsim.cli.internal.binding;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/**
 * A request from a package. It is one line of words between tabs: the action, and then names and values in turn. Within a word, a
 * per cent sign, a tab and the ends of lines are written as in a URL. No word is ever read by a shell.
 */
record Call(String action, List<Map.Entry<String, String>> fields) {
    static Call parse(String line) {
        List<String> words = Stream.of(line.split("\t", -1))
                .map(word -> word.replace("%09", "\t")
                        .replace("%0A", "\n")
                        .replace("%0D", "\r")
                        .replace("%25", "%"))
                .toList();
        return new Call(
                words.get(0),
                IntStream.range(0, (words.size() - 1) / 2)
                        .mapToObj(k -> Map.entry(words.get(2 * k + 1), words.get(2 * k + 2)))
                        .toList());
    }

    List<String> all(String name) {
        return fields.stream()
                .filter(field -> field.getKey().equals(name))
                .map(Map.Entry::getValue)
                .toList();
    }

    Optional<String> find(String name) {
        return all(name).stream().findFirst();
    }

    boolean has(String name) {
        return find(name).isPresent();
    }

    String text(String name) {
        return find(name).orElseThrow(() -> new InputException("The request has no " + name + ".", Server.MISMATCH));
    }

    Path path(String name) {
        try {
            return Path.of(text(name));
        } catch (InvalidPathException e) {
            throw new InputException(
                    Words.quote(text(name)) + " is not a path on this system.", "Check it for stray characters.");
        }
    }

    /** A number within bounds, if the field is given. */
    Optional<Double> number(String name, double least, double most) {
        return find(name)
                .map(text -> Numbers.parse(text).stream()
                        .filter(value -> value >= least && value <= most)
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                name + " cannot be " + Words.quote(text) + ".",
                                "Give a number from " + Numbers.brief(least) + " to " + Numbers.brief(most) + ".")));
    }
}
