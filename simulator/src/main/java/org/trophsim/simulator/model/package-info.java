/** What a Java program implements to simulate a model of its own. */
@NullMarked
package org.trophsim.simulator.model;

import org.jspecify.annotations.NullMarked;
