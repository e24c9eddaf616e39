package org.trophsim.cli.internal.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.job.Request;

/** Where a command's work is done: in this process, or on a cluster. */
public interface Engine {
    Engine LOCAL = Request::perform;

    void perform(Request request, @Nullable Shard shard, Path path, Execution execution);
}
