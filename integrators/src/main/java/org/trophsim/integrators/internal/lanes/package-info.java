/** Arithmetic on blocks of replicates, one replicate to a vector lane. */
@NullMarked
package org.trophsim.integrators.internal.lanes;

import org.jspecify.annotations.NullMarked;
