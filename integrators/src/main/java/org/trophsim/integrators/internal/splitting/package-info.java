/** The splitting method, which alternates steps of the drift alone with exact steps of the noise alone. */
@NullMarked
package org.trophsim.integrators.internal.splitting;

import org.jspecify.annotations.NullMarked;
