/** What the terminal shows: progress, tables and verdicts. */
@NullMarked
package org.trophsim.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
