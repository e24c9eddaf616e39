/** Validates scenarios from Java. */
@NullMarked
package org.trophsim.validation.api;

import org.jspecify.annotations.NullMarked;
