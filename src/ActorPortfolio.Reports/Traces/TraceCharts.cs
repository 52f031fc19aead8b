using ActorPortfolio.Options;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;

namespace ActorPortfolio.Reports.Traces;

/// <summary>A trace against its epochs. A member keeps its colour from chart to chart.</summary>
internal sealed class TraceCharts(OptimizeResult result, SearchTrace trace)
{
    private const int MostLabels = 8;
    private const double Margin = 0.02;

    /// <summary>As many members as there are colours, and the winner always among them.</summary>
    private readonly int[] shown =
    [
        .. Enumerable.Range(0, trace.Members.Count)
            .OrderBy(member => member != trace.Winner.Member)
            .Take(Palette.Count)
            .Order(),
    ];

    private int LastEpoch => Math.Max(1, trace.Members.Max(member => member.Epochs[^1].Epoch));

    /// <summary>The same on every chart, so that they can be read against each other.</summary>
    private Scale Epochs => new("Epoch", ScaleKind.Number, -Margin * LastEpoch, (1 + Margin) * LastEpoch)
    {
        Step = LastEpoch < MostLabels ? 1 : null,
    };

    public void AddCurves(ReportPage page)
    {
        var kind = ObjectiveTable.Tracks(result.Objective) ? ScaleKind.Percent : ScaleKind.Number;
        var value = new Scale(ObjectiveTable.Find(result.Objective).ValueName, kind);
        var part = shown.Length < trace.Members.Count ? $" The charts show {shown.Length} of the members." : "";
        var winner = trace.Winner;
        var best = Curves("Each member's best value", value, epoch => epoch.Best, height: 280)
            .Dots("Winner", [(winner.Epoch, winner.Value)], Palette.Black, 5);
        page.Subheading("Best value")
            .Paragraph($"Epochs differ in length between algorithms. Curves that meet share a portfolio.{part}")
            .Chart(best);
        if (result.Bound is { } bound && double.IsNormal(bound))
        {
            var gap = new Scale("Gap", ScaleKind.Logarithmic);
            Add(page, "Gap from the best value to the proven bound", gap, epoch => Gaps.Of(epoch.Best, bound));
        }

        Add(page, "Mean value of a population, or a chain's current value", value, epoch => epoch.Mean);
        Add(page, "Diversity of islands", new Scale("Turnover", ScaleKind.Percent), epoch => epoch.Diversity);
        Add(page, "Temperature of chains", new Scale("Temperature", ScaleKind.Logarithmic), epoch => epoch.Temperature);
        Add(page, "Moves that chains accepted", new Scale("Accepted", ScaleKind.Percent), epoch => epoch.Acceptance);
    }

    public XyChart Migrations()
    {
        var size = trace.Members.Count;
        var members = new Scale("Member") { Step = Math.Ceiling((double)size / MostLabels) };
        var winner = trace.Winner;
        IEnumerable<(double, double)> Arrivals(bool accepted) => trace.Migrations
            .Where(migration => migration.Accepted == accepted)
            .Select(migration => ((double)migration.Epoch, (double)migration.To))
            .Distinct();

        return new XyChart("Migrants by epoch and receiver, and the winner's route", Epochs, members) { Height = 240 }
            .Dots("Rejected", Arrivals(accepted: false), Palette.Grey, 2.5)
            .Dots("Accepted", Arrivals(accepted: true), Palette.Blue, 2.5)
            .Line("The winner's route", Route(winner), Palette.Red)
            .Dots("Winner", [(winner.Epoch, winner.Member)], Palette.Black, 5);
    }

    private static IEnumerable<(double X, double Y)> Route(TraceWinner winner)
    {
        if (winner.Route is [])
        {
            yield return (0, winner.Member);
        }

        foreach (var migration in winner.Route)
        {
            yield return (migration.Epoch, migration.From);
            yield return (migration.Epoch, migration.To);
        }

        yield return (winner.Epoch, winner.Member);
    }

    /// <summary>Leaves out a figure that no member has.</summary>
    private void Add(ReportPage page, string heading, Scale scale, Func<TracedEpoch, double?> figureOf)
    {
        var chart = Curves(heading, scale, figureOf, height: 200);
        if (chart.Legend.Any())
        {
            page.Subheading(heading).Chart(chart);
        }
    }

    private XyChart Curves(string description, Scale scale, Func<TracedEpoch, double?> figureOf, int height)
    {
        var chart = new XyChart($"{description}, by epoch", Epochs, scale) { Height = height };
        foreach (var (place, number) in shown.Index())
        {
            var member = trace.Members[number];
            var points = member.Epochs.Select(epoch => ((double)epoch.Epoch, figureOf(epoch) ?? double.NaN));
            chart.Line($"{number}: {member.Algorithm} {member.Kind}", points, Palette.At(place));
        }

        return chart;
    }
}
