using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Charts;

/// <summary>The weights of a row of portfolios, as bands. Longs pile up from zero, and shorts hang below it.</summary>
internal static class CompositionChart
{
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
        var highest = all.Max(point => point.Above);

        // The rounding of a sum must not cost the axis its label at 100%.
        var top = highest is > 0 and < 0.5 && lowest < 0 ? highest : Math.Max(1, Math.Round(highest, 9));
        var chart = new XyChart(description, along, new Scale("Weight", ScaleKind.Percent, lowest, top));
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
}
