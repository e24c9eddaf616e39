package org.trophsim.simulator.internal.scenario;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.text.TextFile;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.yaml.Setting;

/** The data files that one scenario reads: where they are, what they held, and what the user should hear about them. */
public final class Reading {
    private final Path folder;
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private String digest = "";

    Reading(Path folder) {
        this.folder = folder;
    }

    /** Reads the file that a setting names. */
    TextFile open(Setting name) {
        Path path;
        try {
            path = folder.resolve(name.text());
            if (!Files.exists(path)) {
                path = folder.resolve(name.text().replace('\\', '/'));
            }
        } catch (InvalidPathException e) {
            throw name.error("is not a path on this system", "Check it for stray characters.");
        }
        if (!Files.isRegularFile(path)) {
            throw name.error(
                    "names " + Words.printable(path.toString()) + ", which is not a file",
                    "Check the path; it is relative to the scenario's folder.");
        }
        TextFile file = TextFile.read(path);
        digest = Provenance.digest(digest + file.text());
        if (file.legacy()) {
            note(file.name() + " is not Unicode, and was read as Windows-1252.");
        }
        return file;
    }

    void note(String message) {
        if (!notes.contains(message)) {
            notes.add(message);
        }
    }

    void warn(String message) {
        warnings.add(message);
    }

    /** A digest of every file read; empty if there was none. */
    public String digest() {
        return digest;
    }

    public void tell(Progress progress) {
        notes.forEach(progress::note);
        warnings.forEach(progress::warn);
    }
}
