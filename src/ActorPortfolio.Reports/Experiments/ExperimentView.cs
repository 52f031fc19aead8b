using System.Text.Json;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Results;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>What the store knows of an experiment besides its plan and outcomes.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Status">In lower case, such as <c>finished</c>.</param>
/// <param name="Version">The release that started it, or that last took it over.</param>
internal sealed record ExperimentHeading(string Id, string Status, string Version)
{
    /// <summary>What the coordinator had to say of it, such as which nodes failed runs.</summary>
    public string Note { get; init; } = "";

    /// <summary>The runs without an outcome whose proofs have an answer so far.</summary>
    public IReadOnlyList<UnfinishedProof> Unfinished { get; init; } = [];
}

/// <summary>The result of <c>experiment run</c> and <c>experiment results</c>.</summary>
/// <param name="heading">Its id and status.</param>
/// <param name="plan">Its runs.</param>
/// <param name="outcomes">Those recorded so far, in any order.</param>
/// <param name="data">Needed if <see cref="ExperimentPlan.NeedsDataForResults"/>. With it, the report also names the files and draws the assets.</param>
internal sealed class ExperimentView(ExperimentHeading heading, ExperimentPlan plan, IEnumerable<RunOutcome> outcomes, MarketData? data) : IResultView
{
    private const int Width = 110;
    private const int MostReasons = 3;

    private readonly ExperimentSummary summary = new(plan, outcomes, data);

    public IReadOnlyList<string> Warnings =>
        [.. summary.Warnings, .. new[] { heading.Note, UnfinishedNote }.Where(note => note.Length > 0)];

    private string UnfinishedNote => heading.Unfinished.Count > 0
        ? "Some proofs have not ended. The table, the JSON and the report have their answers so far; CSV does not."
        : "";

    /// <summary>The same results with a record for each run, in place of the cells' aggregates.</summary>
    public IResultView ByRun() => new RunsView(this, summary);

    public void WriteTable(TextWriter output)
    {
        output.WriteLine(UserText.Printable($"Experiment {heading.Id} ({plan.Name}), {heading.Status}: {ExperimentTables.Describe(summary)}"));
        if (summary.RunsFailed > 0)
        {
            WriteFailures(output);
        }

        if (summary.Cells.FirstOrDefault(cell => cell is { HeldOut: null, Results.Count: > 0 }) is { } first)
        {
            output.WriteLine(Wording.Describe(first.Results[0].Market));
        }

        if (summary.Releases.Count > 0)
        {
            output.WriteLine(UserText.Printable($"Made by release {ReleaseShare.Describe(summary.Releases)}"));
        }

        new UnfinishedSection(heading.Unfinished).WriteText(output);
        foreach (var (title, table) in ExperimentTables.All(summary, summary.Cells))
        {
            output.WriteLine();
            output.WriteLine(title);
            table.WriteText(output);
        }

        if (WinnersTable.Of(summary.Grid, summary.Cells) is { } winners)
        {
            output.WriteLine();
            output.WriteLine(WinnersTable.Title);
            winners.WriteText(output);
        }

        if (ExperimentTables.InSample(summary) is { } label)
        {
            output.WriteLine();
            output.WriteLine(label);
        }

        foreach (var section in OverTimeSection.All(summary))
        {
            output.WriteLine();
            section.WriteText(output);
        }

        if (summary.MixesReleases)
        {
            output.WriteLine();
            output.WriteLine(ReleaseOutput.Title);
            ReleaseOutput.TableOf(summary, summary.Cells).WriteText(output);
        }

        if (summary.Comparisons.Count > 0)
        {
            output.WriteLine();
            output.WriteLine("Friedman tests, with each cell's rank sum; higher is better. Between neighbours, > marks a difference at the");
            output.WriteLine("5% level by Wilcoxon's signed-rank test with Holm's correction, and ~ none.");
        }

        foreach (var comparison in summary.Comparisons)
        {
            output.WriteLine();
            output.WriteLine(UserText.Printable(ComparisonWording.Subject(summary, comparison)));
            output.WriteLine($"  {ComparisonWording.Verdict(comparison)}");
            foreach (var line in Wording.Lines(ComparisonWording.Ranking(summary, comparison), " ", Width))
            {
                output.WriteLine($"  {UserText.Printable(line)}");
            }
        }
    }

    public void WriteCsv(TextWriter output) => ExperimentCsv.Write(output, summary);

    public void WriteJson(Utf8JsonWriter json) => ExperimentJson.Write(json, heading, summary);

    public void AddTo(ReportPage page) => new ExperimentReport(page, summary, data).Add(heading);

    /// <summary>Above the figures, and on standard output, where warnings are not.</summary>
    private void WriteFailures(TextWriter output)
    {
        var reasons = summary.Cells
            .SelectMany(cell => cell.Outcomes)
            .Where(outcome => outcome.Result is null)
            .CountBy(outcome => outcome.Error ?? "")
            .OrderByDescending(reason => reason.Value);
        output.WriteLine();
        output.WriteLine(
            $"FAILED: {Whole(summary.RunsFailed)} of {Counted(plan.RunCount, "run")}, which the figures below lack. "
            + $"If a node was at fault, 'experiment retry {heading.Id}' tries again.");
        foreach (var (reason, runs) in reasons.Take(MostReasons))
        {
            output.WriteLine(UserText.Printable($"  {Counted(runs, "run")}: {reason}"));
        }

        output.WriteLine();
    }
}
