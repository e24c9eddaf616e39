package org.trophsim.spark.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.trophsim.simulator.internal.work.Shard;

/** A folder that the driver and all executors reach, on any file system that Hadoop knows, where finished shards wait. */
final class Staging {
    private final org.apache.hadoop.fs.Path folder;
    private final FileSystem files;

    Staging(String location, Configuration configuration) throws IOException {
        folder = new org.apache.hadoop.fs.Path(location);
        FileSystem system = folder.getFileSystem(configuration);
        // The checksummed local system keeps a second file beside each, and cannot rename the two at once.
        files = system instanceof LocalFileSystem local ? local.getRaw() : system;
    }

    private org.apache.hadoop.fs.Path at(Shard shard) {
        return new org.apache.hadoop.fs.Path(folder, "part" + shard.extension());
    }

    void create() throws IOException {
        files.mkdirs(folder);
    }

    boolean has(Shard shard) throws IOException {
        return files.exists(at(shard));
    }

    /**
     * Uploads under a name of the attempt's own, and then renames. Every attempt at a shard writes the same bytes, so
     * it does not matter which of them comes first, or last.
     */
    void put(Shard shard, Path local) throws IOException {
        if (!files.exists(folder)) {
            throw new IOException("this executor cannot see " + folder);
        }
        org.apache.hadoop.fs.Path attempt = new org.apache.hadoop.fs.Path(folder, "attempt-" + UUID.randomUUID());
        try {
            try (OutputStream out = files.create(attempt)) {
                Files.copy(local, out);
            }
            if (!has(shard) && !files.rename(attempt, at(shard)) && !has(shard)) {
                throw new IOException("could not rename " + attempt);
            }
        } finally {
            files.delete(attempt, false);
        }
    }

    /** The shard as a file on this machine: where it lies if that is possible, else a copy in the given folder. */
    Path fetch(Shard shard, Path scratch) throws IOException {
        if ("file".equals(files.getUri().getScheme())) {
            return Path.of(files.makeQualified(at(shard)).toUri());
        }
        Path copy = Files.createDirectories(scratch).resolve("unit-" + shard.index() + ".h5");
        try (InputStream in = files.open(at(shard))) {
            Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
        }
        return copy;
    }

    void remove() throws IOException {
        files.delete(folder, true);
    }
}
