using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Charts;

/// <summary>The weights of a row of portfolios, as bands. Longs pile up from zero, and shorts hang below it.</summary>
internal static class CompositionChart
{
    private const int MostSteps = 8;
    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    /// <param name="description">What it shows, for screen readers.</param>
    /// <param name="along">The horizontal axis.</param>
    /// <param name="assets">Every asset that is held, the most important first. Only the first few are named.</param>
    /// <param name="places">Each portfolio with its place on that axis, in order.</param>
    public static XyChart Of(
        string description,
        Scale along,
        IReadOnlyList<string> assets,
        IReadOnlyList<(double X, IReadOnlyList<KeyValuePair<string, double>> Weights)> places)
    {
        var all = Band(_ => true);
        var lowest = all.Min(point => point.Below);
        var chart = new XyChart(description, along, WeightScale(lowest, all.Max(point => point.Above)));
        var invested = assets.Where(asset => asset != CashAsset.Name).ToList();
        var named = invested.Take(Palette.Count).ToList();
        foreach (var asset in named)
        {
            chart.Stacked(asset, Band(other => other == asset));
        }

        if (invested.Count > named.Count)
        {
            var others = Phrases.Counted(invested.Count - named.Count, "other");
            chart.Stacked(others, Band(asset => asset != CashAsset.Name && !named.Contains(asset)), Palette.Grey);
        }

        if (invested.Count < assets.Count)
        {
            chart.Stacked(CashAsset.Name, Band(asset => asset == CashAsset.Name), Palette.Sand);
        }

        return lowest < 0 ? chart.Line("", [(places[0].X, 0), (places[^1].X, 0)], Palette.Black) : chart;

        List<BandPoint> Band(Func<string, bool> includes) =>
        [
            .. from place in places
               let weights = place.Weights.Where(held => includes(held.Key)).Select(held => held.Value).ToList()
               let longs = weights.Sum(weight => Math.Max(0, weight))
               select new BandPoint(place.X, longs, weights.Sum(weight => Math.Min(0, weight))),
        ];
    }

    /// <summary>Both ends fall on a label, so that the size of each side can be read off.</summary>
    private static Scale WeightScale(double lowest, double highest)
    {
        var top = lowest < 0 ? highest : Math.Max(1, highest);
        var leastStep = Math.Max(0.01, (top - lowest) / MostSteps);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        var step = decade * Array.Find(RoundSteps, multiple => decade * multiple >= leastStep);

        // The rounding of a sum must not add a whole step.
        var least = step * Math.Floor(Math.Round(lowest / step, 6));
        var most = step * Math.Ceiling(Math.Round(top / step, 6));
        return new Scale("Weight", ScaleKind.Percent, least, Math.Max(most, least + step)) { Step = step };
    }
}
