/** JMH benchmarks. */
@NullMarked
package org.trophsim.benchmarks;

import org.jspecify.annotations.NullMarked;
