/** The commands and their options. */
@NullMarked
package org.trophsim.cli.internal.command;

import org.jspecify.annotations.NullMarked;
