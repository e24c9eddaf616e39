/** What a validation concludes. */
@NullMarked
package org.trophsim.validation.verdict;

import org.jspecify.annotations.NullMarked;
