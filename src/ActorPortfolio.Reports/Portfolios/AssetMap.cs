using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>Assets by their risk and expected return, for the caller to add portfolios to.</summary>
internal static class AssetMap
{
    private const int MostLabels = 15;
    private const double MainHolding = 0.05;

    public static XyChart Empty(string description, double? mostRisk = null)
    {
        var risk = new Scale("Risk", ScaleKind.Percent, 0, mostRisk);
        return new XyChart(description, risk, new Scale("Expected return", ScaleKind.Percent)) { Height = 380 };
    }

    /// <summary>The assets and their frontier without limits.</summary>
    /// <param name="market">The assets, without CASH.</param>
    /// <param name="options">The mandate, whose shorts, leverage and cash the frontier has too.</param>
    /// <param name="holdings">The assets to mark as held.</param>
    /// <param name="mostRisk">The highest risk of a portfolio that will be added.</param>
    public static XyChart Of(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings, double mostRisk)
    {
        var assets = market.Assets
            .Select((name, asset) => (Name: name, Risk: MarketView.RiskOf(market, asset), Return: market.Means[asset]))
            .ToList();
        var usualRisk = assets.Select(asset => asset.Risk).Order().ElementAt(assets.Count * 9 / 10);
        if (options.Cash is { } rate)
        {
            assets.Add((CashAsset.Name, 0, rate));
        }

        var held = holdings
            .OrderByDescending(holding => Math.Abs(holding.Weight))
            .Join(assets, holding => holding.Asset, asset => asset.Name, (holding, asset) => (holding.Weight, asset))
            .ToList();

        // A few wild assets would squeeze all the others into a corner. Portfolios and main holdings always show.
        var mainRisks = held.Where(one => Math.Abs(one.Weight) >= MainHolding).Select(one => one.asset.Risk);
        var edge = 1.1 * mainRisks.Append(2 * usualRisk).Append(mostRisk).Max();
        var hidden = assets.RemoveAll(asset => asset.Risk > edge);
        held.RemoveAll(one => one.asset.Risk > edge);

        // With leverage the frontier runs on far beyond every asset, so it is drawn only as far as they go.
        var free = new FreeFrontier(market, options);
        var reach = 1.1 * Math.Max(mostRisk, assets.Max(asset => asset.Risk));
        var frontier = free.Points(hidden > 0 ? edge : reach);

        var name = held.Count > 0 ? "Other assets" : "Assets";
        var note = hidden > 0 ? $" ({Cell.Whole(hidden)} with more risk not shown)" : "";
        var others = assets.Except(held.Select(one => one.asset)).Select(asset => (asset.Risk, asset.Return));
        var hasShorts = held.Exists(one => one.Weight < 0);
        return Empty("Risk and expected return of the assets, and their efficient frontier", hidden > 0 ? edge : null)
            .Dots(name + note, others, Palette.Grey, market.Count > 200 ? 1.8 : 3)
            .Dots(hasShorts ? "Held long" : "Held assets", Side(sign: 1), Palette.Orange, 4)
            .Dots("Held short", Side(sign: -1), Palette.Purple, 4)
            .Labels(held.Select(one => one.asset).Take(MostLabels))
            .Line(free.Name, frontier, Palette.Blue);

        IEnumerable<(double X, double Y)> Side(int sign) =>
            held.Where(one => Math.Sign(one.Weight) == sign).Select(one => (one.asset.Risk, one.asset.Return));
    }
}
