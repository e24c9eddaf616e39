/** Networks of habitat patches. */
@NullMarked
package org.trophsim.simulator.internal.landscape;

import org.jspecify.annotations.NullMarked;
