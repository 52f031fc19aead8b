using ActorPortfolio.Limits;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Runs;

/// <summary>
/// Lists the limits that an answer stands on, with what the duals say that loosening each would gain.
/// </summary>
/// <param name="model">The problem.</param>
/// <param name="options">The user's options, which tell whose limit a bound is.</param>
/// <param name="answer">The portfolio, at its cost.</param>
/// <param name="duals">Null where the problem is not convex, or was not solved exactly.</param>
internal sealed class BindingLimits(Model model, OptimizeOptions options, Portfolio answer, Lagrangian? duals)
{
    private const double Tolerance = Tolerances.CheckedBreach;

    // What a unit of the Lagrangian is in the objective's value.
    private readonly double? worth = duals?.CostSlope(answer) * ValueSlope(model.Objective, answer.Cost);

    public BindingLimit[] All() => [.. OfCounts(), .. OfCaps(), .. OfRows(), .. OfAssets()];

    private static double ValueSlope(Objective objective, double cost)
    {
        var step = 1e-6 * Math.Max(Math.Abs(cost), Tolerances.Dust * objective.Scale);
        return Math.Abs(objective.ValueOf(cost + step) - objective.ValueOf(cost - step)) / (2 * step);
    }

    private static bool IsAt(double figure, double? limit) => Math.Abs(figure - limit ?? double.NaN) <= Tolerance;

    private double? Gain(double? dual) => (dual * worth) switch
    {
        null or double.NaN or double.PositiveInfinity or double.NegativeInfinity => null,
        var gain => gain > Tolerances.CostRounding * model.Objective.Scale ? gain : 0,
    };

    private IEnumerable<BindingLimit> OfCounts()
    {
        var holdings = answer.Assets.Count(asset => !model.Market.IsCash(asset));
        if (holdings == options.MaxAssets)
        {
            yield return new BindingLimit("--max-assets", IsMaximum: true, holdings, LimitUnit.Count, Gain: null);
        }

        if (holdings == options.MinAssets)
        {
            yield return new BindingLimit("--min-assets", IsMaximum: false, holdings, LimitUnit.Count, Gain: null);
        }

        if (model.Bounds.Stances is not { } rules)
        {
            yield break;
        }

        var stances = rules.Of(answer);
        foreach (var limit in rules.Counts.Where(limit => limit.Kind != CountKind.Holdings))
        {
            var count = rules.Count(limit, stances);
            if (count == limit.Most || (count == limit.Least && count > 0))
            {
                var figure = count + limit.Offset;
                yield return new BindingLimit(limit.Name, count == limit.Most, figure, LimitUnit.Count, Gain: null);
            }
        }
    }

    private IEnumerable<BindingLimit> OfCaps()
    {
        foreach (var (index, cap) in model.RiskCaps.Index())
        {
            if (cap.IsReachedBy(answer))
            {
                var gain = Gain(2 * cap.Most * duals?.DualOfCap(index, answer));
                yield return new BindingLimit(cap.Name, IsMaximum: true, cap.Most, LimitUnit.Fraction, gain);
            }
        }
    }

    private IEnumerable<BindingLimit> OfRows()
    {
        for (var index = Model.BudgetRow + 1; index < model.Rows.Length; index++)
        {
            var row = model.Rows[index];
            var total = model.Total(row, answer.Assets, answer.Weights);
            var dual = duals?.Rows[index];
            var isMaximum = IsAt(total, row.Most) && !(IsAt(total, row.Least) && dual > 0);
            if (isMaximum || IsAt(total, row.Least))
            {
                // Scaling the row has rounded the user's figure.
                var figure = Math.Round(row.FigureOf(isMaximum ? row.Most : row.Least), 12);
                var unit = row.Kind == RowKind.Exposure ? LimitUnit.Score : LimitUnit.Fraction;
                var gain = Gain((isMaximum ? -dual : dual) / row.Unit);
                yield return new BindingLimit(row.Title, isMaximum, figure, unit, gain);
            }
        }
    }

    /// <summary>A general option binds once, with the gains of all its assets together.</summary>
    private IEnumerable<BindingLimit> OfAssets()
    {
        var own = AssetRanges.OwnBounds(model.Market, options.Bounds);
        var assets = options.Bounds.Count == 0 ? answer.Assets : Enumerable.Range(0, model.Count);
        return assets
            .SelectMany(asset => OfAsset(asset, own[asset]))
            .GroupBy(limit => limit.Name)
            .Select(same => same.First() with { Gain = worth is null ? null : same.Sum(limit => limit.Gain) });
    }

    private IEnumerable<BindingLimit> OfAsset(int asset, AssetBounds? own)
    {
        var name = model.Market.Assets[asset];
        var weight = answer.WeightOf(asset);
        var general = model.Market.IsCash(asset) ? new OptimizeOptions() : options;
        var usualCap = general.MaxWeight ?? (general.AllowsShorts ? 1 : null);
        if (IsAt(weight, own?.Max ?? usualCap))
        {
            var gain = Gain(-duals?.Rows.SlopeAbove(asset, duals.SlopeOf(asset), weight));
            yield return Limit(own?.Max, $"the max of {name}", usualCap, "--max-weight", isMaximum: true, gain);
        }

        var isOnFloor = own?.Min is { } least ? IsAt(weight, least) && least != 0 : IsAt(-weight, general.MaxShort);
        if (isOnFloor && weight != 0)
        {
            var gain = Gain(duals?.Rows.SlopeBelow(asset, duals.SlopeOf(asset), weight));
            yield return Limit(own?.Min, $"the min of {name}", general.MaxShort, "--max-short", own?.Min is null, gain);
        }

        if (weight != 0 && IsAt(Math.Abs(weight), own?.BuyIn ?? general.MinWeight))
        {
            yield return Limit(own?.BuyIn, $"the buy-in of {name}", general.MinWeight, "--min-weight", false, null);
        }

        static BindingLimit Limit(
            double? own, string ownName, double? usual, string option, bool isMaximum, double? gain) =>
            new(own is null ? option : ownName, isMaximum, own ?? usual ?? 0, LimitUnit.Fraction, gain);
    }
}
