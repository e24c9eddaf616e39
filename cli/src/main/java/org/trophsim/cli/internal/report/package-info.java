/** Offline HTML pages. Java chooses and thins the data; report.js draws it. */
@NullMarked
package org.trophsim.cli.internal.report;

import org.jspecify.annotations.NullMarked;
