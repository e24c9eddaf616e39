package org.trophsim.simulator.internal.language;

import java.util.List;

/** A line of a block of equations. */
sealed interface Statement {
    Formula formula();

    /** A line x' = formula. */
    record Rate(Formula.Name variable, Formula formula) implements Statement {}

    /** A line name = formula. */
    record Helper(Formula.Name name, Formula formula) implements Statement {}

    /** A variable that takes part in a process, and by how much one event changes it. */
    record Change(Formula.Name variable, double amount) {}

    /**
     * A line such as a + b -> 2 b; formula. The formula is its whole rate.
     *
     * @param span the whole line
     */
    @SuppressWarnings("JavaLangClash") // It is the field's word, and is always written as Statement.Process.
    record Process(List<Change> changes, Formula formula, Source.Span span) implements Statement {}
}
