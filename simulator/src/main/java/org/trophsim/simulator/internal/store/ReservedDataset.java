package org.trophsim.simulator.internal.store;

import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.Group;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.Message;
import io.jhdf.storage.HdfFileChannel;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A contiguous dataset of which jHDF writes only the header, because it can write data only from arrays in memory. */
final class ReservedDataset extends WritableDatasetImpl {
    private final ResultLayout.Numeric dataset;
    private long address;

    ReservedDataset(String name, Group parent, ResultLayout.Numeric dataset) {
        super(specimen(dataset), name, parent);
        this.dataset = dataset;
    }

    /** An array of one element, from which jHDF takes the type and the rank. */
    private static Object specimen(ResultLayout.Numeric dataset) {
        Class<?> element =
                switch (dataset.type()) {
                    case INT -> int.class;
                    case LONG -> long.class;
                    case DOUBLE -> double.class;
                };
        return Array.newInstance(
                element, Arrays.stream(dataset.shape()).mapToInt(size -> 1).toArray());
    }

    long dataAddress() {
        return address;
    }

    @Override
    public long write(HdfFileChannel channel, long position) {
        address = (position + header(position).limit() + 63) & -64L;
        channel.write(header(position), position);
        long end = address + dataset.bytes();
        // jHDF takes the end of the file from its size, and writes its signature at the channel's position.
        channel.write(ByteBuffer.allocate(1), end - 1);
        channel.position(end);
        return end;
    }

    private ByteBuffer header(long position) {
        List<Message> messages = new ArrayList<>(List.of(
                DataTypeMessage.create(getDataType()),
                DataSpaceMessage.create(
                        DataSpace.modifyDimensions(DataSpace.fromObject(specimen(dataset)), dataset.shape())),
                FillValueMessage.NO_FILL,
                ContiguousDataLayoutMessage.create(address, dataset.bytes())));
        if (!getAttributes().isEmpty()) {
            messages.add(AttributeInfoMessage.create());
            getAttributes().forEach((name, attribute) -> messages.add(AttributeMessage.create(name, attribute)));
        }
        return new ObjectHeader.ObjectHeaderV2(position, messages).toBuffer();
    }
}
