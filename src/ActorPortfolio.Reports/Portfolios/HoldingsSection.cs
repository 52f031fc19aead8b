using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>One portfolio's weights and shares of risk, as a table and as bars.</summary>
internal static class HoldingsSection
{
    private const int MostBars = 15;

    /// <summary>A record for each holding, and no totals.</summary>
    public static void WriteCsv(TextWriter output, OptimizeResult result)
    {
        Table.WriteCsvRow(output, "asset", "weight", "riskShare");
        foreach (var held in result.Holdings)
        {
            Table.WriteCsvRow(output, held.Asset, Cell.Percent(held.Weight), Cell.Percent(held.RiskShare));
        }
    }

    /// <summary>The weights as shown add up to the totals below them.</summary>
    public static Table TableOf(OptimizeResult result)
    {
        var holdings = result.Holdings;
        var table = new Table("Asset", "Weight", "Share of risk");
        var shown = Percentages.OfWhole([.. holdings.Select(held => held.Weight)]);
        foreach (var (held, weight) in holdings.Zip(shown))
        {
            table.Add(held.Asset, weight, Cell.Percent(held.RiskShare));
        }

        if (HasShorts(result))
        {
            table.Add("Long", Cell.Percent(Longs(result)), Cell.Empty);
            table.Add("Short", Cell.Percent(-Shorts(result)), Cell.Empty);
        }

        return table.Add("Total", Cell.Percent(holdings.Sum(held => held.Weight)), Cell.Empty);
    }

    public static void Add(ReportPage page, OptimizeResult result)
    {
        var largest = result.Holdings
            .OrderByDescending(held => Math.Abs(held.Weight))
            .Take(MostBars)
            .OrderByDescending(held => held.Weight)
            .ToList();
        if (largest.Count < result.Holdings.Count)
        {
            var all = Phrases.Counted(result.Holdings.Count, "holding");
            var sides = HasShorts(result) ? ", long or short" : "";
            page.Paragraph($"The chart shows the {Cell.Whole(MostBars)} largest of {all}{sides}.");
        }

        if (largest.Count == 0)
        {
            page.Paragraph("The best portfolio holds nothing.");
            return;
        }

        var names = largest.ConvertAll(held => held.Asset);
        page.Chart(new BarChart("Each holding's weight and share of risk", names, new Scale("", ScaleKind.Percent))
            .Bars("Weight", largest.Select(held => held.Weight))
            .Bars("Share of risk", largest.Select(held => held.RiskShare)));
        page.Table(TableOf(result));
    }

    /// <summary>Whether an asset is sold short. A negative weight of CASH is a loan.</summary>
    public static bool HasShorts(OptimizeResult result) => Shorts(result) > 0;

    public static double Longs(OptimizeResult result) => Invested(result).Sum(held => Math.Max(0, held.Weight));

    public static double Shorts(OptimizeResult result) => Invested(result).Sum(held => Math.Max(0, -held.Weight));

    // A stock may be called CASH too, but that one has a share of the risk.
    private static IEnumerable<Holding> Invested(OptimizeResult result) =>
        result.Holdings.Where(held => held is not { Asset: CashAsset.Name, RiskShare: 0 });
}
