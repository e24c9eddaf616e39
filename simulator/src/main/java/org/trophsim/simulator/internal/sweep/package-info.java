/** Jobs made of many independent units: sweeps and studies. */
@NullMarked
package org.trophsim.simulator.internal.sweep;

import org.jspecify.annotations.NullMarked;
