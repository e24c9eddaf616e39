/** Runs scenarios from Java. */
@NullMarked
package org.trophsim.simulator.api;

import org.jspecify.annotations.NullMarked;
