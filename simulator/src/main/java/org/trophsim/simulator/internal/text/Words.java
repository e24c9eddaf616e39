package org.trophsim.simulator.internal.text;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small pieces of the messages that users read. */
public final class Words {
    private static final int LONGEST_QUOTE = 60;
    private static final int LONGEST_LIST = 12;

    private Words() {}

    /** A user's text, shortened and with nothing in it that a terminal would act on. */
    public static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    public static String count(long count, String singular, String plural) {
        return count + " " + (count == 1 ? singular : plural);
    }

    public static String count(long count, String noun) {
        return count(count, noun, noun + "s");
    }

    /** The first few items. */
    public static String list(Collection<?> items) {
        return items.stream()
                        .limit(LONGEST_LIST)
                        .map(item -> printable(item.toString()))
                        .collect(Collectors.joining(", "))
                + (items.size() > LONGEST_LIST ? " and " + (items.size() - LONGEST_LIST) + " more" : "");
    }

    /** Advice after an unknown word: the nearest known one, and the choice. */
    public static String suggest(String unknown, Collection<String> known) {
        String typed =
                unknown.substring(0, Math.min(unknown.length(), LONGEST_QUOTE)).toLowerCase(Locale.ROOT);
        return known.stream()
                .min(Comparator.comparingInt(word -> distance(typed, word.toLowerCase(Locale.ROOT))))
                .map(nearest -> "Did you mean " + quote(nearest) + "? Known here: " + list(known) + ".")
                .orElse("Remove it.");
    }

    /** Levenshtein's distance, less a bonus where one word contains the other. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()] - (Math.min(a.length(), b.length()) > 2 && (a.contains(b) || b.contains(a)) ? 3 : 0);
    }

    /** Why a file operation failed, without the exception's name. */
    public static String reason(Throwable e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "something else of that name is in the way";
        }
        Throwable cause = e.getCause();
        if (cause != null) {
            return reason(cause);
        }
        return String.valueOf(
                e instanceof FileSystemException failure && failure.getReason() != null
                        ? failure.getReason()
                        : e.getMessage());
    }
}
