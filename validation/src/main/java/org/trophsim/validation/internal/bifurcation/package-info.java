/** The branches of equilibria along a sweep over one key, and the places where their stability or the attractor changes. */
@NullMarked
package org.trophsim.validation.internal.bifurcation;

import org.jspecify.annotations.NullMarked;
