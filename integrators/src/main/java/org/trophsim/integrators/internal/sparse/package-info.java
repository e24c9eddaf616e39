/** The factorisation of large sparse matrices, and the search for their eigenvalues. */
@NullMarked
package org.trophsim.integrators.internal.sparse;

import org.jspecify.annotations.NullMarked;
