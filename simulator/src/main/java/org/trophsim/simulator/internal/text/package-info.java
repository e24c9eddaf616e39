/** Text as people write and read it, and the limits on what is taken in. */
@NullMarked
package org.trophsim.simulator.internal.text;

import org.jspecify.annotations.NullMarked;
