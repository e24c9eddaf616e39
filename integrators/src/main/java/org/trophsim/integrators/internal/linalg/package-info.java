/** Dense and sparse linear algebra. */
@NullMarked
package org.trophsim.integrators.internal.linalg;

import org.jspecify.annotations.NullMarked;
