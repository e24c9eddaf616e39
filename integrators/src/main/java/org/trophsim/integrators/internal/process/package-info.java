/** The processes of a model whose variables are counts, with the covariance that they imply. */
@NullMarked
package org.trophsim.integrators.internal.process;

import org.jspecify.annotations.NullMarked;
