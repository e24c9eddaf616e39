package org.trophsim.simulator.internal.store;

import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.text.Words;

/** A trophsim file, or a group within one, open for reading. */
public final class ResultFile implements AutoCloseable {
    private final Path path;
    private final HdfFile file;
    private final DataFile data;
    private final Group group;

    private ResultFile(Path path, HdfFile file, DataFile data, Group group) {
        this.path = path;
        this.file = file;
        this.data = data;
        this.group = group;
    }

    public static ResultFile open(Path path) {
        if (!Files.isRegularFile(path)) {
            throw new InputException("Cannot read " + path + ": no such file.", "Check the path.");
        }
        try {
            DataFile data = DataFile.forReading(path);
            try {
                HdfFile file = new HdfFile(path);
                ResultFile result = new ResultFile(path, file, data, file);
                try {
                    result.requireReadable();
                } catch (RuntimeException e) {
                    file.close();
                    throw e;
                }
                return result;
            } catch (RuntimeException e) {
                data.close();
                throw e;
            }
        } catch (HdfException | IOException e) {
            throw new InputException(
                    path + " is not a readable HDF5 file: " + Words.reason(e) + ".",
                    "Give a file that trophsim wrote.");
        }
    }

    private void requireReadable() throws IOException {
        if (file.getAttribute("format_version") == null || !has(Provenance.COMMAND)) {
            throw new InputException(path + " was not written by trophsim.", "Give a file that trophsim wrote.");
        }
        Object version = file.getAttribute("format_version").getData();
        if (!Integer.valueOf(Hdf5Writer.FORMAT_VERSION).equals(version)) {
            throw new InputException(
                    path + " has format version " + version + ", and this trophsim reads version "
                            + Hdf5Writer.FORMAT_VERSION + ".",
                    "Use a newer trophsim.");
        }
        if (data.read(8, 1).get() >= 2 && data.size() < data.contentEnd()) {
            throw new InputException(path + " is cut short.", "Copy it again, or repeat the run.");
        }
    }

    public Path path() {
        return path;
    }

    private @Nullable Node find(String name) {
        Node node = group;
        for (String part : name.split("/", -1)) {
            node = node instanceof Group parent ? parent.getChildren().get(part) : null;
        }
        return node;
    }

    private io.jhdf.api.Dataset dataset(String name) {
        if (find(name) instanceof io.jhdf.api.Dataset dataset) {
            return dataset;
        }
        throw new InputException(path + " has no /" + name + ".", "Give a file as trophsim wrote it.");
    }

    public boolean has(Dataset dataset) {
        return find(dataset.path()) != null;
    }

    /** A view of a group, valid while the file is open. */
    public ResultFile group(Dataset.Group declared) {
        if (find(declared.path()) instanceof Group child) {
            return new ResultFile(path, file, data, child);
        }
        throw new InputException(path + " has no group /" + declared.path() + ".", "Give a file as trophsim wrote it.");
    }

    /** The names in a group, sorted; none if there is no such group. */
    public List<String> children(Dataset.Group declared) {
        return find(declared.path()) instanceof Group child
                ? child.getChildren().keySet().stream().sorted().toList()
                : List.of();
    }

    public int[] shape(Dataset.Numeric declared) {
        return dataset(declared.path()).getDimensions();
    }

    boolean isText(String name) {
        return dataset(name).getJavaType() == String.class;
    }

    public String text(Dataset.Text declared) {
        return (String) dataset(declared.path()).getData();
    }

    public List<String> texts(Dataset.Texts declared) {
        return List.of((String[]) dataset(declared.path()).getData());
    }

    public double number(Dataset.Real declared) {
        return ((Number) dataset(declared.path()).getData()).doubleValue();
    }

    public long whole(Dataset.Whole declared) {
        return ((Number) dataset(declared.path()).getData()).longValue();
    }

    /** A whole array in C order. As with every reader here, one that the file lacks is an error. */
    public double[] numbers(Dataset.Numeric declared) {
        return numbers(declared, 0, Math.toIntExact(dataset(declared.path()).getSize()));
    }

    /** A whole array that may have been left out, because it was empty or did not apply. */
    public Optional<double[]> numbersIfPresent(Dataset.Numeric declared) {
        return has(declared) ? Optional.of(numbers(declared)) : Optional.empty();
    }

    /** Part of an array in C order. */
    public double[] numbers(Dataset.Numeric declared, long from, int count) {
        String name = declared.path();
        ContiguousDataset dataset = contiguous(name);
        Dataset.Element type = type(dataset);
        long address = dataset.getDataAddress() + from * type.bytes;
        try {
            return data.readDoubles(address, type, count);
        } catch (IOException e) {
            throw new InputException(
                    "Cannot read /" + name + " of " + path + ": " + Words.reason(e) + ".",
                    "Copy the file again, or repeat the run.");
        }
    }

    public Matrix matrix(Dataset.Numeric declared) {
        return new Matrix(shape(declared)[0], shape(declared)[1], numbers(declared));
    }

    private ContiguousDataset contiguous(String name) {
        if (dataset(name) instanceof ContiguousDataset dataset) {
            return dataset;
        }
        throw new InputException(
                "/" + name + " of " + path + " has been repacked.", "Undo that with `h5repack -l CONTI`.");
    }

    private static Dataset.Element type(ContiguousDataset dataset) {
        return dataset.getJavaType() == int.class
                ? Dataset.Element.INT
                : dataset.getJavaType() == long.class ? Dataset.Element.LONG : Dataset.Element.DOUBLE;
    }

    /** Where each numeric dataset's values lie. */
    public Map<String, Long> addresses() {
        Map<String, Long> addresses = new HashMap<>();
        walk("", group, (name, dataset) -> addresses.put(name, contiguous(name).getDataAddress()));
        return addresses;
    }

    /** A layout that copies this group when it is written, which may be after this file is closed. */
    public ResultLayout copy() {
        ResultLayout layout = new ResultLayout();
        walk("", group, (name, dataset) -> {
            layout.leaf(
                    name,
                    dataset.isScalar() || isText(name)
                            ? new ResultLayout.Small(dataset.getData())
                            : joined(List.of(extent(name))));
            dataset.getAttributes().forEach((key, attribute) -> layout.attribute(name, key, attribute.getData()));
        });
        return Axes.recover(layout);
    }

    /** A numeric dataset's place in its file. */
    public record Extent(Path file, long address, Dataset.Element type, long[] shape, long bytes) {}

    public Extent extent(Dataset.Numeric declared) {
        return extent(declared.path());
    }

    private Extent extent(String name) {
        ContiguousDataset dataset = contiguous(name);
        return new Extent(
                path,
                dataset.getDataAddress(),
                type(dataset),
                Arrays.stream(dataset.getDimensions()).asLongStream().toArray(),
                dataset.getSizeInBytes());
    }

    /** Puts datasets of several files into a layout as one, joined along their first axis. */
    public static void join(ResultLayout layout, Dataset.Numeric declared, List<Extent> parts) {
        layout.leaf(declared.path(), joined(parts));
    }

    private static ResultLayout.Numeric joined(List<Extent> parts) {
        long[] shape = parts.get(0).shape.clone();
        shape[0] = parts.stream().mapToLong(part -> part.shape[0]).sum();
        return new ResultLayout.Numeric(parts.get(0).type, shape, (target, address) -> {
            long position = address;
            for (Extent part : parts) {
                target.copy(part.file, part.address, position, part.bytes);
                position += part.bytes;
            }
        });
    }

    private static void walk(String prefix, Group parent, BiConsumer<String, io.jhdf.api.Dataset> action) {
        parent.getChildren().forEach((name, node) -> {
            if (node instanceof Group child) {
                walk(prefix + name + "/", child, action);
            } else if (node instanceof io.jhdf.api.Dataset dataset) {
                action.accept(prefix + name, dataset);
            }
        });
    }

    @Override
    public void close() {
        file.close();
        try {
            data.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
