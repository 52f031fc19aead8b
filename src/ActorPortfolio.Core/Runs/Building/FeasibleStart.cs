using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Finds one portfolio that meets a model's limits, or says why there is none.</summary>
internal sealed class FeasibleStart
{
    // The return must pass the MARR by more than the solver's tolerance for the ratio to be positive.
    private const double ExcessMargin = 1e-9;

    private readonly Model model;
    private readonly double? marr;
    private readonly double[] ratioMeans;
    private readonly Row? minReturn;
    private readonly Row? turnover;

    private FeasibleStart(Model model, double? marr)
    {
        this.model = model;
        this.marr = marr;
        ratioMeans = model.Objective.RatioMeans ?? model.Market.Means;
        minReturn = Array.Find(model.Limits, row => row.Kind == RowKind.Return);
        turnover = Array.Find(model.Limits, row => row.Kind == RowKind.Turnover);
    }

    private Bounds Bounds => model.Bounds;

    /// <param name="model">The limits.</param>
    /// <param name="marr">A return to exceed, where the objective is meaningless below it.</param>
    /// <exception cref="InputException">There is none, or none was found; the message says which.</exception>
    public static Portfolio Find(Model model, double? marr)
    {
        var found = new FeasibleStart(model, marr).Find();
        return model.Objective.Evaluate(found.Assets, found.Weights);
    }

    private static Model Without(Model model, Row? lifted) =>
        model.WithLimits(Array.FindAll(model.Limits, row => !ReferenceEquals(row, lifted)));

    private static string Describe(Row row) => row.Kind == RowKind.Group ? $"group '{row.Name}'" : row.Name;

    private Portfolio Find()
    {
        var hasMandate = Array.Exists(model.Limits, row => row.Kind != RowKind.Return);
        var scope = hasMandate ? " even without the groups and turnover" : "";
        var richest = Greediest(ratioMeans);
        RefuseUnreachableReturn(Greediest(model.Market.Means), scope);
        RefuseUnreachableMarr(richest, margin: 0, scope);
        if (!hasMandate && IsFeasible(richest))
        {
            return richest;
        }

        if (GroupFamilies.Clash(model) is { } clash)
        {
            throw new InputException(clash);
        }

        RefuseForcedTurnover();
        var finding = FeasibilitySearch.Any(WithExcessReturn());
        if (finding.IsImpossible)
        {
            throw Explain();
        }

        return finding.Found ?? throw new InputException(
            "The search found no portfolio that meets all the limits, though it could not prove that none exists. "
            + "Loosen --max-assets, --min-weight, the groups or --max-turnover.");
    }

    private Model WithExcessReturn()
    {
        if (marr is not { } rate)
        {
            return model;
        }

        var excess = Row.Scaled(RowKind.Return, "--marr", ratioMeans, rate + ExcessMargin, double.PositiveInfinity);
        return model.WithLimits([.. model.Limits, excess]);
    }

    private bool IsFeasible(Portfolio portfolio)
    {
        var (assets, weights, _) = portfolio;
        var isWithinCaps = assets.Index().All(held => weights[held.Index] <= Bounds.Caps[held.Item] + Tolerances.Dust);
        return isWithinCaps && Bounds.Allows(portfolio) && model.MeetsRows(assets, weights);
    }

    /// <summary>
    /// The fewest assets allowed, the best ones, filled in order under the loosest buy-in and cap. No feasible
    /// portfolio earns more, since any other asset would take weight from a better one.
    /// </summary>
    private Portfolio Greediest(double[] means)
    {
        var assets = Ranking.Largest(means, Bounds.MinAssets);
        var weights = new double[assets.Length];
        var left = Bounds.Budget - (Bounds.SmallestBuyIn * assets.Length);
        for (var i = 0; i < assets.Length; i++)
        {
            var extra = Math.Clamp(left, 0, Bounds.LargestCap - Bounds.SmallestBuyIn);
            weights[i] = Bounds.SmallestBuyIn + extra;
            left -= extra;
        }

        Array.Sort(assets, weights);
        return new Portfolio(assets, weights, 0);
    }

    private void RefuseUnreachableReturn(Portfolio richest, string scope)
    {
        var (assets, weights, _) = richest;
        if (minReturn is not null && model.Total(minReturn, assets, weights) < minReturn.Least - Tolerances.Dust)
        {
            var highest = Vectors.SparseDot(model.Market.Means, assets, weights);
            throw new InputException(
                "--min-return cannot be reached: the highest expected return under these limits is "
                + $"{Percent.AtMost(highest)}{scope}. Ask for that or less.");
        }
    }

    private void RefuseUnreachableMarr(Portfolio richest, double margin, string scope)
    {
        var highest = Vectors.SparseDot(ratioMeans, richest.Assets, richest.Weights);
        if (marr is { } rate && highest <= rate + margin)
        {
            throw new InputException(
                $"No portfolio earns more than --marr {Percent.Of(rate)}: the highest expected return under these "
                + $"limits is {Percent.AtMost(highest)}{scope}. Below the MARR this ratio favours the most volatile "
                + "asset. Lower --marr, or use --objective variance.");
        }
    }

    // What the largest holdings cannot keep under their caps must be bought elsewhere.
    private void RefuseForcedTurnover()
    {
        if (turnover is null)
        {
            return;
        }

        var keepable = model.Held.Zip(Bounds.Caps, Math.Min).OrderDescending();
        var bought = Bounds.Budget - keepable.Take(Bounds.MaxAssets).Sum();
        if (bought > turnover.Most + Tolerances.Dust)
        {
            throw new InputException(
                $"--max-turnover {Percent.Of(turnover.Most + turnover.Offset)} is too small: reaching the limits from "
                + $"--holdings takes a turnover of at least {Percent.AtLeast(bought + turnover.Offset)}. "
                + "Raise it, or loosen the limits.");
        }
    }

    /// <summary>Names the limit at fault by lifting one kind at a time.</summary>
    private InputException Explain()
    {
        var withoutReturn = Without(model, minReturn);
        var hasReturnFloor = marr is not null || minReturn is not null;
        if (hasReturnFloor && FeasibilitySearch.Any(withoutReturn).Found is { } feasible)
        {
            RefuseReturnFloors(withoutReturn, feasible);
        }

        var rest = Without(withoutReturn, turnover);
        if (turnover is not null && FeasibilitySearch.Any(rest).Found is not null)
        {
            return new InputException(
                $"--max-turnover {Percent.Of(turnover.Most + turnover.Offset)} is too small: no portfolio that near to "
                + $"--holdings meets the other limits. A turnover of {Percent.Of(EnoughTurnover(rest, turnover))} "
                + "does. Raise it, or loosen the limits.");
        }

        // A row without which the rest is still impossible is not at fault.
        foreach (var row in rest.Limits)
        {
            var lifted = Without(rest, row);
            rest = FeasibilitySearch.Any(lifted).IsImpossible ? lifted : rest;
        }

        return new InputException(
            $"No portfolio can meet the limits of {string.Join(", ", rest.Limits.Select(Describe))} together with the "
            + "limits on weights and the number of assets. Loosen one of them.");
    }

    /// <summary>Where the other limits can be met, <c>--min-return</c> or the MARR is out of their reach.</summary>
    private void RefuseReturnFloors(Model withoutReturn, Portfolio feasible)
    {
        const string Unproved = " as far as the search could tell";
        var richest = FeasibilitySearch.Richest(withoutReturn, model.Market.Means, feasible);
        RefuseUnreachableReturn(richest.Found ?? feasible, richest.IsProved ? "" : Unproved);
        if (ratioMeans != model.Market.Means)
        {
            richest = FeasibilitySearch.Richest(model, ratioMeans, richest.Found ?? feasible);
        }

        RefuseUnreachableMarr(richest.Found ?? feasible, ExcessMargin, richest.IsProved ? "" : Unproved);
    }

    private double EnoughTurnover(Model rest, Row tooTight)
    {
        // In hundredths of a percent, so that the figure shown is itself enough.
        const double Steps = 10_000;
        var tooSmall = (int)((tooTight.Most + tooTight.Offset) * Steps);
        var enough = (int)Steps;
        while (enough - tooSmall > 1)
        {
            var middle = (tooSmall + enough) / 2;
            var loosened = tooTight with { Most = (middle / Steps) - tooTight.Offset };
            var finding = FeasibilitySearch.Any(model.WithLimits([.. rest.Limits, loosened]));
            if (finding.Found is not null)
            {
                enough = middle;
            }
            else if (finding.IsProved)
            {
                tooSmall = middle;
            }
            else
            {
                break;
            }
        }

        return enough / Steps;
    }
}
