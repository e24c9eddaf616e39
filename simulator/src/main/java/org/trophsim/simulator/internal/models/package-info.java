/** The built-in models, from their parameters to their equations. */
@NullMarked
package org.trophsim.simulator.internal.models;

import org.jspecify.annotations.NullMarked;
