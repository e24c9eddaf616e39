/** Drifts in the shapes that the kernels are fast on. */
@NullMarked
package org.trophsim.integrators.internal.form;

import org.jspecify.annotations.NullMarked;
