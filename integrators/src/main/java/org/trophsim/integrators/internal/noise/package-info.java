/** Noise whose amplitude is a power of the state, white or coloured, independent or correlated. */
@NullMarked
package org.trophsim.integrators.internal.noise;

import org.jspecify.annotations.NullMarked;
