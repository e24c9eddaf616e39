/** Random streams, each a function of the seed, its purpose and its number alone. */
@NullMarked
package org.trophsim.integrators.internal.random;

import org.jspecify.annotations.NullMarked;
