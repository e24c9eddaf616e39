/** Who eats whom. */
@NullMarked
package org.trophsim.simulator.internal.web;

import org.jspecify.annotations.NullMarked;
