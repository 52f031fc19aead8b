using ActorPortfolio.Options;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>A frontier's points as rows, for the terminal, the report and CSV.</summary>
/// <param name="spacing">What the points are spaced in.</param>
/// <param name="objective">The objective of every point.</param>
internal sealed class FrontierTable(Spacing spacing, ObjectiveDefinition objective)
{
    /// <summary>Whether the frontier is of a risk other than the standard deviation that every result shows.</summary>
    public bool HasOwnRisk => objective.IsRisk && !objective.IsVariance;

    public string RiskName => HasOwnRisk ? objective.ValueName : "Risk";

    public static List<string> AssetsByWeight(IEnumerable<OptimizeResult> points) =>
    [
        .. points.SelectMany(point => point.Holdings)
            .GroupBy(held => held.Asset)
            .OrderByDescending(asset => asset.Max(held => Math.Abs(held.Weight)))
            .Select(asset => asset.Key),
    ];

    public double RiskOf(OptimizeResult point) => HasOwnRisk ? point.Value : point.Risk;

    public Table Of(IReadOnlyList<OptimizeResult> points)
    {
        var columns = Columns(HasBenchmark(points), points.Any(HoldingsSection.HasShorts)).ToList();
        var table = new Table([.. columns.Select(column => column.Heading)]);
        foreach (var point in points)
        {
            table.Add([.. columns.Select(column => column.Cell(point))]);
        }

        return table;
    }

    /// <summary>Every spacing has the same columns, so one script reads them all. A chosen risk adds one.</summary>
    public void WriteCsv(TextWriter output, IReadOnlyList<OptimizeResult> points)
    {
        List<Column> columns =
        [
            new("lambda", point => Cell.Number(point.Lambda)),
            new("expectedReturn", point => Cell.Percent(point.ExpectedReturn)),
            new("risk", point => Cell.Percent(point.Risk)),
            new("sharpe", point => Cell.Number(point.Sharpe)),
            new("value", point => Cell.Number(point.Value)),
            new("holdings", point => Cell.Whole(point.Invested.Count())),
            new("status", point => point.Status),
            new("gap", point => Cell.Significant(point.Gap)),
        ];
        if (HasOwnRisk)
        {
            columns.Add(new(objective.Name, point => Cell.Percent(point.Value)));
        }

        if (HasBenchmark(points))
        {
            columns.Add(new("trackingError", point => Cell.Percent(point.TrackingError)));
            columns.Add(new("beta", point => Cell.Number(point.Beta)));
            columns.Add(new("informationRatio", point => Cell.Number(point.InformationRatio)));
        }

        var assets = AssetsByWeight(points);
        var headings = columns.Select(column => column.Heading).Concat(assets.Select(asset => $"weight:{asset}"));
        Table.WriteCsvRow(output, headings.Select(heading => (Cell)heading));
        foreach (var point in points)
        {
            var weights = point.Holdings.ToDictionary(held => held.Asset, held => held.Weight);
            var weightCells = assets.Select(asset => Cell.Percent(weights.GetValueOrDefault(asset)));
            Table.WriteCsvRow(output, columns.Select(column => column.Cell(point)).Concat(weightCells));
        }
    }

    private static bool HasBenchmark(IReadOnlyList<OptimizeResult> points) =>
        points.Any(point => point.TrackingError is not null);

    private IEnumerable<Column> Columns(bool hasBenchmark, bool hasShorts)
    {
        if (spacing == Spacing.Lambda)
        {
            yield return new("Lambda", point => Cell.Number(point.Lambda));
        }

        yield return new("Return", point => Cell.Percent(point.ExpectedReturn));
        if (HasOwnRisk)
        {
            yield return new(RiskName, point => Cell.Percent(point.Value, 3));
        }

        yield return new("Risk", point => Cell.Percent(point.Risk));
        yield return new("Sharpe", point => Cell.Number(point.Sharpe));
        if (spacing == Spacing.Lambda)
        {
            yield return new("Value", point => Cell.Number(point.Value, 6));
        }

        if (hasBenchmark && objective.ValueFigure != ResultFigure.TrackingError)
        {
            yield return new("Tracking error", point => Cell.Percent(point.TrackingError));
        }

        if (hasBenchmark)
        {
            yield return new("Beta", point => Cell.Number(point.Beta, 2));
            yield return new("Information ratio", point => Cell.Number(point.InformationRatio, 2));
        }

        if (hasShorts)
        {
            yield return new("Long", point => Cell.Percent(HoldingsSection.Longs(point), 1));
            yield return new("Short", point => Cell.Percent(-HoldingsSection.Shorts(point), 1));
        }

        yield return new("Held", point => Cell.Whole(point.Invested.Count()));
        yield return new("Status", point => point.Status);
        yield return new("Gap", point => Cell.Significant(point.Gap, 2));
    }

    private sealed record Column(string Heading, Func<OptimizeResult, Cell> Cell);
}
