package org.trophsim.simulator.internal.input;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.text.TextFile;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.yaml.Setting;

/** The data files that one scenario reads: where they are, what they held, and what the user should hear about them. */
public final class DataFiles {
    private final Function<Setting, TextFile> opener;
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private String digest = "";

    /** The opener reads the file that a setting names. */
    public DataFiles(Function<Setting, TextFile> opener) {
        this.opener = opener;
    }

    /** Reads the table that a setting names under {@code file}. */
    public Sheet sheet(Setting parent) {
        TextFile file = opener.apply(parent.at("file").required("table.csv"));
        digest = Provenance.digest(digest + file.text());
        if (file.legacy()) {
            note(file.name() + " is not Unicode, and was read as Windows-1252.");
        }
        return new Sheet(file);
    }

    public void note(String message) {
        if (!notes.contains(message)) {
            notes.add(message);
        }
    }

    public void warn(String message) {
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
