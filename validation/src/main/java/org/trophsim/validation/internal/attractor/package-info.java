/** Where the noiseless model ends up: at a point, on a cycle or in chaos, and which absent species could invade there. */
@NullMarked
package org.trophsim.validation.internal.attractor;

import org.jspecify.annotations.NullMarked;
