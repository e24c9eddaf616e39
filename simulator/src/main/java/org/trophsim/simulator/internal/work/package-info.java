/** How work is spread over threads and machines, and how it reports. */
@NullMarked
package org.trophsim.simulator.internal.work;

import org.jspecify.annotations.NullMarked;
