/** HDF5 files that are written and read in constant memory, and never left half replaced. */
@NullMarked
package org.trophsim.simulator.internal.store;

import org.jspecify.annotations.NullMarked;
