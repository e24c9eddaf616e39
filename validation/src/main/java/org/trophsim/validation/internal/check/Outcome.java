package org.trophsim.validation.internal.check;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.attractor.Attractor;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/**
 * The result of a validation: its checks, their verdict, and the reason in words.
 *
 * @param flaw empty, or what is wrong with the model's Jacobian
 */
public record Outcome(
        Verdict verdict, String explanation, String flaw, double tolerance, List<Check.Finding> findings) {
    public static final Dataset.Group GROUP = new Dataset.Group("validation");
    private static final Dataset.Group OBSERVED = new Dataset.Group("observed");
    public static final Dataset.Tabular CHECKS = new Dataset.Tabular("validation/checks");
    public static final Dataset.Text FLAW = new Dataset.Text("validation/flaw");
    public static final Dataset.Text VERDICT = new Dataset.Text("validation/verdict");
    public static final Dataset.Text EXPLANATION = new Dataset.Text("validation/explanation");
    public static final Dataset.Real TOLERANCE = new Dataset.Real("validation/tolerance");

    public static Outcome of(Analysis analysis, ValidationContext.Standard standard, Execution execution) {
        return of(analysis, analysis.scenario(), Checks.with(List.of()), standard, execution);
    }

    /** Runs some checks of an analysis against simulations of a scenario, which is normally the one analysed. */
    public static Outcome of(
            Analysis analysis,
            Scenario simulated,
            List<Check> checks,
            ValidationContext.Standard standard,
            Execution execution) {
        Outcome atEquilibrium = atEquilibrium(analysis, simulated, checks, standard, execution);
        if (!(analysis.attractor().orElse(null) instanceof Attractor.Reached attractor)) {
            return atEquilibrium;
        }
        execution.progress().begin("Disturbing the attractor");
        // A check that was asked for by name must not be passed over in silence.
        Stream<Check.Finding> unmade = checks.stream()
                .filter(check -> check.optional() && analysis.theory() == null)
                .map(check -> new Check.Finding(
                        CheckResult.undecided(
                                check.name(),
                                "none",
                                "It needs a stable equilibrium with survivors, which the model does not reach."),
                        new ResultLayout()));
        Stream<Check.Finding> made = Checks.OF_ATTRACTORS.stream()
                .filter(check -> checks.stream().anyMatch(PulseCheck.class::isInstance))
                .flatMap(check -> attempted(check, attractor, simulated.labels(), standard).stream());
        List<Check.Finding> findings = Stream.concat(unmade, made).toList();
        // At a neutral point there is no linear theory to agree with, however well the invasions do.
        boolean neutral = analysis.theory() != null && atEquilibrium.findings.isEmpty();
        return findings.isEmpty() || neutral
                ? atEquilibrium
                : judged(
                        Stream.concat(atEquilibrium.findings.stream(), findings.stream())
                                .toList(),
                        atEquilibrium.flaw,
                        standard.tolerance());
    }

    private static Optional<Check.Finding> attempted(
            AttractorCheck check, Attractor.Reached attractor, Labels labels, ValidationContext.Standard standard) {
        try {
            return check.run(attractor, labels, standard);
        } catch (IntegrationFailure e) {
            return Optional.of(new Check.Finding(
                    CheckResult.undecided(check.name(), "none", "The disturbed model could not be followed."),
                    new ResultLayout()));
        }
    }

    private static Outcome atEquilibrium(
            Analysis analysis,
            Scenario simulated,
            List<Check> checks,
            ValidationContext.Standard standard,
            Execution execution) {
        Theory theory = analysis.theory();
        if (theory == null) {
            return new Outcome(
                    Verdict.INCONCLUSIVE,
                    analysis.obstacle() + " There is nothing to compare.",
                    "",
                    standard.tolerance(),
                    List.of());
        }
        ValidationContext context =
                ValidationContext.of(simulated, analysis.equilibrium().biomass(), standard, execution);
        List<Check.Finding> findings = checks.stream()
                .filter(check ->
                        theory.spectrum().stable() && context.spectrum().stable() && check.appliesTo(theory))
                .map(check -> check.run(analysis, context))
                .toList();
        if (!analysis.obstacle().isEmpty() || !context.spectrum().stable()) {
            boolean contradicted = !context.flaw().isEmpty()
                    && analysis.obstacle().isEmpty() != context.spectrum().stable();
            String explanation = contradicted
                    ? context.flaw()
                            + " The Jacobian and finite differences differ on whether the equilibrium is stable."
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

    /** The findings are put in the order of the list of checks, so that it does not depend on how they were dealt out to shards. */
    private static Outcome judged(List<Check.Finding> unordered, String flaw, double tolerance) {
        List<Check.Finding> findings = unordered.stream()
                .sorted(Comparator.comparingInt(
                        finding -> Checks.names().indexOf(finding.result().name())))
                .toList();
        List<CheckResult> checks = findings.stream().map(Check.Finding::result).toList();
        Verdict verdict = CheckResult.overall(checks.stream().map(CheckResult::verdict));
        String explanation = verdict == Verdict.AGREES
                ? "Linear theory describes the simulation: every entry compared ("
                        + Words.list(checks.stream().map(CheckResult::name).toList()) + ") is within "
                        + Numbers.brief(tolerance) + " of its prediction" + confidence(checks) + "."
                : checks.stream()
                        .filter(check -> check.verdict() == verdict)
                        .map(check -> introduction(check, tolerance) + check.finding())
                        .collect(Collectors.joining(" "));
        return new Outcome(verdict, (explanation + " " + flaw).strip(), flaw, tolerance, findings);
    }

    /** Only a check that samples has a confidence. The others involve no chance. */
    private static String confidence(List<CheckResult> results) {
        List<String> sampled = Stream.concat(
                        Checks.ALL.stream().filter(Check::sampled).map(Check::name),
                        Checks.OF_ATTRACTORS.stream()
                                .filter(AttractorCheck::sampled)
                                .map(AttractorCheck::name))
                .filter(name ->
                        results.stream().anyMatch(result -> result.name().equals(name)))
                .toList();
        return sampled.isEmpty() ? "" : ", with 99% confidence for the sampled " + Words.list(sampled);
    }

    /** A disagreement with no error to quote, such as an extinction, speaks for itself. */
    private static String introduction(CheckResult check, double tolerance) {
        boolean disagrees = check.verdict() == Verdict.DISAGREES;
        return disagrees && Double.isNaN(check.error())
                ? ""
                : "The check of the " + check.name() + (disagrees ? " fails" : " cannot tell") + " at a tolerance of "
                        + Numbers.brief(tolerance) + ". ";
    }

    public Optional<CheckResult> check(String name) {
        return findings.stream()
                .map(Check.Finding::result)
                .filter(check -> check.name().equals(name))
                .findFirst();
    }

    /** Adds /observed and /validation to a file. */
    public ResultLayout store(ResultLayout layout) {
        Table table = new Table();
        for (Check.Finding finding : findings) {
            CheckResult check = finding.result();
            layout.putAll(finding.observed());
            table.row()
                    .with("check", check.name())
                    .with("verdict", CheckResult.word(check.verdict()))
                    .with("error", check.error())
                    .with("margin", check.margin())
                    .with("method", check.method())
                    .with("finding", check.finding());
        }
        table.store(layout, CHECKS);
        if (!flaw.isEmpty()) {
            layout.put(FLAW, flaw);
        }
        return layout.put(VERDICT, CheckResult.word(verdict))
                .put(EXPLANATION, explanation)
                .put(TOLERANCE, tolerance);
    }

    /** Reads back what {@link #store} wrote. */
    public static Outcome load(ResultFile file) {
        Function<String, Verdict> verdict = word -> Verdict.valueOf(word.toUpperCase(Locale.ROOT));
        ResultLayout observed = file.copy().retain(OBSERVED);
        List<Check.Finding> findings = Table.load(file, CHECKS)
                .rows()
                .map(row -> new Check.Finding(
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
                verdict.apply(file.text(VERDICT)),
                file.text(EXPLANATION),
                file.has(FLAW) ? file.text(FLAW) : "",
                file.number(TOLERANCE),
                findings);
    }

    /** The outcome of checks that were run apart. */
    public static Outcome joined(List<Outcome> parts) {
        List<Check.Finding> findings =
                parts.stream().flatMap(part -> part.findings.stream()).toList();
        return findings.isEmpty() ? parts.get(0) : judged(findings, parts.get(0).flaw, parts.get(0).tolerance);
    }
}
