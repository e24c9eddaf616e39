/** The exact simulation of processes, one event at a time. */
@NullMarked
package org.trophsim.integrators.internal.jump;

import org.jspecify.annotations.NullMarked;
