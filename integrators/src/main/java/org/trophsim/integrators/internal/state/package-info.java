/** What every method shares: saving its state, and reporting that it cannot go on. */
@NullMarked
package org.trophsim.integrators.internal.state;

import org.jspecify.annotations.NullMarked;
