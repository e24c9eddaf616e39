/** YAML as a tree of values that remember where they were written. */
@NullMarked
package org.trophsim.simulator.internal.yaml;

import org.jspecify.annotations.NullMarked;
