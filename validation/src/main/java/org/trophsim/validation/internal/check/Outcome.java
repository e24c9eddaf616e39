package org.trophsim.validation.internal.check;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.verdict.Verdict;

/**
 * The result of a validation: its checks, their verdict, and the reason in words.
 *
 * @param flaw empty, or what is wrong with the model's Jacobian
 */
public record Outcome(
        Verdict verdict, String explanation, String flaw, double tolerance, List<Validator.Finding> findings) {
    public static Outcome of(Analysis analysis, ValidationContext.Standard standard, Execution execution) {
        return of(analysis, analysis.scenario(), List.of(Validator.Part.values()), standard, execution);
    }

    /** Runs some checks of an analysis against simulations of a scenario, which is normally the one analysed. */
    public static Outcome of(
            Analysis analysis,
            Scenario simulated,
            List<Validator.Part> parts,
            ValidationContext.Standard standard,
            Execution execution) {
        if (analysis.theory() == null) {
            return new Outcome(
                    Verdict.INCONCLUSIVE,
                    analysis.obstacle() + " There is nothing to compare.",
                    "",
                    standard.tolerance(),
                    List.of());
        }
        ValidationContext context =
                ValidationContext.of(simulated, analysis.equilibrium().biomass(), standard, execution);
        List<Validator.Finding> findings = parts.stream()
                .flatMap(part -> Validator.check(part, analysis, context).stream())
                .toList();
        if (!analysis.obstacle().isEmpty() || !context.spectrum().stable()) {
            boolean contradicted = !context.flaw().isEmpty()
                    && analysis.obstacle().isEmpty() != context.spectrum().stable();
            String explanation = contradicted
                    ? context.flaw() + " The two differ on whether the equilibrium is stable."
                    : (analysis.obstacle().isEmpty()
                                    ? "The equilibrium is too close to neutral to tell whether it is stable."
                                    : analysis.obstacle())
                            + " There is nothing to compare. " + context.flaw();
            return new Outcome(
                    contradicted ? Verdict.DISAGREES : Verdict.INCONCLUSIVE,
                    explanation.strip(),
                    context.flaw(),
                    standard.tolerance(),
                    findings);
        }
        return judged(findings, context.flaw(), standard.tolerance());
    }

    private static Outcome judged(List<Validator.Finding> findings, String flaw, double tolerance) {
        List<CheckResult> checks =
                findings.stream().map(Validator.Finding::check).toList();
        Verdict verdict = CheckResult.overall(checks.stream().map(CheckResult::verdict));
        String explanation = verdict == Verdict.AGREES
                ? "Linear theory describes the simulation: every entry compared ("
                        + Words.list(checks.stream().map(CheckResult::name).toList()) + ") is within "
                        + Numbers.brief(tolerance) + " of its prediction, with 99% confidence."
                : checks.stream()
                        .filter(check -> check.verdict() == verdict)
                        .map(check -> "The check of the " + check.name()
                                + (verdict == Verdict.DISAGREES ? " fails" : " cannot tell") + " at a tolerance of "
                                + Numbers.brief(tolerance) + ". " + check.finding())
                        .collect(Collectors.joining(" "));
        return new Outcome(verdict, (explanation + " " + flaw).strip(), flaw, tolerance, findings);
    }

    public Optional<CheckResult> check(String name) {
        return findings.stream()
                .map(Validator.Finding::check)
                .filter(check -> check.name().equals(name))
                .findFirst();
    }

    /** Adds /observed and /validation to a file. */
    public ResultLayout store(ResultLayout tree) {
        Table table = new Table();
        for (Validator.Finding finding : findings) {
            CheckResult check = finding.check();
            tree.graft("", finding.observed());
            table.row()
                    .with("check", check.name())
                    .with("verdict", CheckResult.word(check.verdict()))
                    .with("error", check.error())
                    .with("margin", check.margin())
                    .with("method", check.method())
                    .with("finding", check.finding());
        }
        table.store(tree, "validation/checks");
        if (!flaw.isEmpty()) {
            tree.put("validation/flaw", flaw);
        }
        return tree.put("validation/verdict", CheckResult.word(verdict))
                .put("validation/explanation", explanation)
                .put("validation/tolerance", tolerance);
    }

    /** Reads back what {@link #store} wrote. */
    public static Outcome load(ResultFile file) {
        Function<String, Verdict> verdict = word -> Verdict.valueOf(word.toUpperCase(Locale.ROOT));
        ResultLayout observed = file.has("observed")
                ? new ResultLayout().graft("observed/", file.group("observed").copy())
                : new ResultLayout();
        List<Validator.Finding> findings = Table.load(file, "validation/checks")
                .rows()
                .map(row -> new Validator.Finding(
                        new CheckResult(
                                row.text("check"),
                                verdict.apply(row.text("verdict")),
                                row.number("error"),
                                row.number("margin"),
                                row.text("method"),
                                row.text("finding")),
                        observed))
                .toList();
        return new Outcome(
                verdict.apply(file.text("validation/verdict")),
                file.text("validation/explanation"),
                file.has("validation/flaw") ? file.text("validation/flaw") : "",
                file.number("validation/tolerance"),
                findings);
    }

    /** The outcome of checks that were run apart. */
    public static Outcome joined(List<Outcome> parts) {
        List<Validator.Finding> findings =
                parts.stream().flatMap(part -> part.findings.stream()).toList();
        return findings.isEmpty() ? parts.get(0) : judged(findings, parts.get(0).flaw, parts.get(0).tolerance);
    }
}
