package org.trophsim.spark.internal;

import org.trophsim.cli.internal.command.Main;

/** The entry point for spark-submit. It takes the arguments of the ordinary command. */
public final class SparkMain {
    private SparkMain() {}

    public static void main(String[] args) {
        Main.runAndExit(new SparkEngine(), args);
    }
}
