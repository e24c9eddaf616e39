/** From a scenario's text to what it describes. */
@NullMarked
package org.trophsim.simulator.internal.scenario;

import org.jspecify.annotations.NullMarked;
