package org.trophsim.validation.internal.check;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.store.Tree;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.verdict.Verdict;

/** The result of a validation: its checks, their verdict, and the reason in words. */
public record Outcome(Verdict verdict, String explanation, double tolerance, List<Validator.Finding> findings) {
    public static Outcome of(Analysis analysis, Bench.Standard standard, Execution execution) {
        return of(analysis, analysis.scenario(), List.of(Validator.Part.values()), standard, execution);
    }

    /** Runs some checks of an analysis against simulations of a scenario, which is normally the one analysed. */
    public static Outcome of(
            Analysis analysis,
            Scenario simulated,
            List<Validator.Part> parts,
            Bench.Standard standard,
            Execution execution) {
        if (analysis.theory() == null) {
            return new Outcome(
                    Verdict.INCONCLUSIVE,
                    analysis.obstacle() + " There is nothing to compare.",
                    standard.tolerance(),
                    List.of());
        }
        Bench bench = Bench.of(simulated, analysis.equilibrium().biomass(), standard, execution);
        List<Validator.Finding> findings = parts.stream()
                .flatMap(part -> Validator.check(part, analysis, bench).stream())
                .toList();
        if (!analysis.obstacle().isEmpty() || !bench.spectrum().stable()) {
            boolean contradicted = !bench.flaw().isEmpty()
                    && analysis.obstacle().isEmpty() != bench.spectrum().stable();
            String explanation = contradicted
                    ? bench.flaw() + " The two differ on whether the equilibrium is stable."
                    : (analysis.obstacle().isEmpty()
                                    ? "The equilibrium is too close to neutral to tell whether it is stable."
                                    : analysis.obstacle())
                            + " There is nothing to compare. " + bench.flaw();
            return new Outcome(
                    contradicted ? Verdict.DISAGREES : Verdict.INCONCLUSIVE,
                    explanation.strip(),
                    standard.tolerance(),
                    findings);
        }
        return judged(findings, bench.flaw(), standard.tolerance());
    }

    private static Outcome judged(List<Validator.Finding> findings, String flaw, double tolerance) {
        List<Check> checks = findings.stream().map(Validator.Finding::check).toList();
        Verdict verdict = Check.overall(checks.stream().map(Check::verdict));
        String explanation = verdict == Verdict.AGREES
                ? "Linear theory describes the simulation: every entry compared ("
                        + Words.list(checks.stream().map(Check::name).toList()) + ") is within "
                        + Numbers.brief(tolerance) + " of its prediction, with 99% confidence."
                : checks.stream()
                        .filter(check -> check.verdict() == verdict)
                        .map(check -> "The check of the " + check.name()
                                + (verdict == Verdict.DISAGREES ? " fails" : " cannot tell") + " at a tolerance of "
                                + Numbers.brief(tolerance) + ". " + check.finding())
                        .collect(Collectors.joining(" "));
        return new Outcome(verdict, (explanation + " " + flaw).strip(), tolerance, findings);
    }

    public Optional<Check> check(String name) {
        return findings.stream()
                .map(Validator.Finding::check)
                .filter(check -> check.name().equals(name))
                .findFirst();
    }

    /** Adds /observed and /validation to a file. */
    public Tree store(Tree tree) {
        Table table = new Table();
        for (Validator.Finding finding : findings) {
            Check check = finding.check();
            tree.graft("", finding.observed());
            table.row()
                    .with("check", check.name())
                    .with("verdict", Check.word(check.verdict()))
                    .with("error", check.error())
                    .with("margin", check.margin())
                    .with("method", check.method())
                    .with("finding", check.finding());
        }
        table.store(tree, "validation/checks");
        return tree.put("validation/verdict", Check.word(verdict))
                .put("validation/explanation", explanation)
                .put("validation/tolerance", tolerance);
    }
}
