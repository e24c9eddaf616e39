/** The analyses of three published papers, done again. */
@NullMarked
package org.trophsim.validation.internal.study;

import org.jspecify.annotations.NullMarked;
