/** Tables as people save them. */
@NullMarked
package org.trophsim.simulator.internal.table;

import org.jspecify.annotations.NullMarked;
