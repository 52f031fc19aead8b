using System.Text.Json;
using ActorPortfolio.Experiments;
using ActorPortfolio.Frontiers;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The result of <c>frontier</c>.</summary>
internal sealed class FrontierView : IResultView
{
    private const string WithCharges =
        "--l2 and --trade-penalty count as a part of each point's risk, so the points are efficient, and any risks "
        + "evenly spaced, in that sum. It is the value in --format csv; the risk that is shown leaves them out.";

    private readonly IReadOnlyList<OptimizeResult> points;
    private readonly int distinct;
    private readonly Spacing spacing;
    private readonly FrontierTable table;
    private readonly Func<Market> market;
    private readonly string[] warnings;

    /// <param name="outcomes">In the order of their runs, with at least one result.</param>
    /// <param name="planned">The points asked for.</param>
    /// <param name="market">Only the report needs it.</param>
    /// <param name="spacing">What the points are spaced in.</param>
    public FrontierView(
        IReadOnlyList<RunOutcome> outcomes, int planned, Func<Market> market, Spacing spacing = Spacing.Lambda)
    {
        this.market = market;
        this.spacing = spacing;
        var results = outcomes.Select(outcome => outcome.Result).OfType<OptimizeResult>();
        var efficient = new EfficientPoints([.. results], spacing);
        points = efficient.Points;
        distinct = efficient.Distinct;
        table = new FrontierTable(spacing, ObjectiveTable.Find(points[0].Objective));

        // A neutral frontier starts with no holdings, and that needs no warning.
        var invested = points.Where(point => point.Holdings.Count > 0).DefaultIfEmpty(points[0]);
        warnings = [.. invested.SelectMany(point => point.Warnings).Distinct(), .. OwnWarnings(outcomes, planned)];
    }

    public IReadOnlyList<string> Warnings =>
        spacing != Spacing.Lambda && Mandate is { L2: > 0 } or { TradePenalty: > 0 }
            ? [.. warnings, WithCharges]
            : warnings;

    /// <summary>The limits that the points share. The report draws the frontier of their shorts and cash.</summary>
    public OptimizeOptions Mandate { get; init; } = new();

    private string Repeats => $"The {Phrases.Counted(points.Count, "point")} hold only "
        + $"{Phrases.Counted(distinct, "distinct portfolio")}";

    public void WriteTable(TextWriter output)
    {
        table.Of(points).WriteText(output);
        output.WriteLine();
        output.WriteLine(Wording.Describe(points[0].Market));
        if (Wording.InSample(points[0].Market, "optimize --validate") is { } label)
        {
            output.WriteLine(label);
        }

        output.WriteLine("Each point's weights are in --format csv and --format json.");
        if (spacing == Spacing.Lambda && distinct < points.Count)
        {
            output.WriteLine($"{Repeats}. --spacing return spreads them evenly.");
        }
    }

    public void WriteCsv(TextWriter output) => table.WriteCsv(output, points);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("spacing", Spacings.Names[(int)spacing]);
        json.WriteNumber("distinctPoints", distinct);
        json.WriteStartArray("points");
        foreach (var point in points)
        {
            json.WriteStartObject();
            json.WriteResultFields(point);
            json.WriteEndObject();
            json.FlushIfLarge();
        }

        json.WriteEndArray();
        json.WriteStrings("warnings", Warnings);
        json.WriteEndObject();
    }

    public void AddTo(ReportPage page) => new FrontierReport(points, spacing, table).AddTo(page, market, Mandate);

    private IEnumerable<string> OwnWarnings(IReadOnlyList<RunOutcome> outcomes, int planned)
    {
        if (outcomes.FirstOrDefault(outcome => outcome.Result is null) is { } failed)
        {
            var place = spacing == Spacing.Lambda
                ? $"at lambda {Cell.Number(FrontierCells.ShareOf(failed.Run, planned))}"
                : $"point {Cell.Whole(failed.Run + 1)}";
            var failures = Phrases.Counted(outcomes.Count - points.Count, "point");
            yield return $"{failures} failed. The first, {place}: {failed.Error}";
        }

        if (outcomes.Count < planned)
        {
            yield return $"The frontier was interrupted after {Cell.Whole(outcomes.Count)} of "
                + $"{Phrases.Counted(planned, "point")}.";
        }

        if (spacing != Spacing.Lambda && distinct < points.Count)
        {
            yield return distinct == 1
                ? $"{Repeats}: it has both the least risk and the highest return that were found."
                : $"{Repeats}. The frontier has gaps, as limits on holdings often leave, and a point that falls in one "
                    + "repeats the efficient portfolio at its edge.";
        }
    }
}
