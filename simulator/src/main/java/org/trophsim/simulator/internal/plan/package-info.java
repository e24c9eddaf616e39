/** What is settled before a run starts: the method, the step, and the times of samples and events. */
@NullMarked
package org.trophsim.simulator.internal.plan;

import org.jspecify.annotations.NullMarked;
