/** Pulses and presses, and their order in time. */
@NullMarked
package org.trophsim.simulator.internal.event;

import org.jspecify.annotations.NullMarked;
