/** What the linearisation at an equilibrium predicts. */
@NullMarked
package org.trophsim.validation.internal.theory;

import org.jspecify.annotations.NullMarked;
