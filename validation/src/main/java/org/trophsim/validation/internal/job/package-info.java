/** The commands that need theory, as jobs that can be swept. */
@NullMarked
package org.trophsim.validation.internal.job;

import org.jspecify.annotations.NullMarked;
