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

    private Portfolio Find()
    {
        if (Bounds is { IsPlain: true, IsUniform: true } && ByCounting() is { } counted)
        {
            return counted;
        }

        var whole = WithExcessReturn();
        var finding = FeasibilitySearch.Any(whole);
        if (finding.IsImpossible)
        {
            throw Explain(whole);
        }

        return finding.Found ?? throw new InputException(
            Conflict.OfCaps(whole)
            ?? "The search found no portfolio that meets all the limits, though it could not prove that none exists. "
            + "Loosen --max-assets, --min-weight, the groups or --max-turnover.");
    }

    /// <summary>Refuses what counting shows to be impossible, and gives a portfolio where it finds one.</summary>
    private Portfolio? ByCounting()
    {
        var hasMandate = Array.Exists(model.Limits, row => row.Kind != RowKind.Return);
        var hasExposures = Array.Exists(model.Limits, row => row.Kind == RowKind.Exposure);
        var scope = hasMandate ? $" even without the groups{(hasExposures ? ", exposures" : "")} and turnover" : "";
        var richest = Greediest(ratioMeans);
        RefuseUnreachableReturn(Greediest(model.Market.Means), scope);
        RefuseUnreachableMarr(richest, margin: 0, scope);
        if (!hasMandate && model.Allows(richest))
        {
            return richest;
        }

        if (GroupFamilies.Clash(model) is { } clash)
        {
            throw new InputException(clash);
        }

        RefuseForcedTurnover();
        return null;
    }

    private Model WithExcessReturn()
    {
        if (marr is not { } rate)
        {
            return model;
        }

        var least = (rate * Bounds.Budget) + ExcessMargin;
        var excess = model.Objective.Penalty is { } penalty
            ? Row.ReturnAfter(penalty, "--marr", ratioMeans, least)
            : Row.Scaled(RowKind.Return, "--marr", ratioMeans, least, double.PositiveInfinity);
        return model.WithLimits([.. model.Limits, excess]);
    }

    /// <summary>
    /// The fewest assets allowed, the best ones, filled in order up to the cap. No feasible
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
        var penalty = model.Objective.Penalty?.Of(richest.Assets, richest.Weights);
        var highest = Vectors.SparseDot(ratioMeans, richest.Assets, richest.Weights) - (penalty ?? 0);
        if (marr is { } rate && highest <= (rate * Bounds.Budget) + margin)
        {
            scope += penalty is null ? "" : ", after --trade-penalty";
            if (Bounds.Budget == 0)
            {
                throw new InputException(
                    $"With --net 0, no portfolio earns more than nothing under these limits{scope}. It needs a long "
                    + "and a short position that differ in return: loosen --max-assets, --max-short or the others.");
            }

            scope += Bounds.Budget == 1 ? "" : $", on a --net of {Percent.Of(Bounds.Budget)}";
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
                $"--max-turnover {Percent.Of(turnover.FigureOf(turnover.Most))} is too small: reaching the limits from "
                + $"--holdings takes a turnover of at least {Percent.AtLeast(turnover.FigureOf(bought))}. "
                + "Raise it, or loosen the limits.");
        }
    }

    private InputException Explain(Model whole)
    {
        var withoutReturn = model.Without(minReturn);
        var hasReturnFloor = marr is not null || minReturn is not null;
        if (hasReturnFloor && FeasibilitySearch.Any(withoutReturn).Found is { } feasible)
        {
            RefuseReturnFloors(withoutReturn, feasible);
        }

        return new InputException(Conflict.Explain(whole, withoutReturn));
    }

    /// <summary>Where the other limits can be met, <c>--min-return</c> or the MARR is out of their reach.</summary>
    private void RefuseReturnFloors(Model withoutReturn, Portfolio feasible)
    {
        var richest = FeasibilitySearch.Richest(withoutReturn, model.Market.Means, feasible);
        RefuseUnreachableReturn(richest.Found ?? feasible, richest.Scope);
        if (ratioMeans != model.Market.Means || model.Objective.Penalty is not null)
        {
            richest = FeasibilitySearch.Richest(model, ratioMeans, richest.Found ?? feasible, model.Objective.Penalty);
        }

        RefuseUnreachableMarr(richest.Found ?? feasible, ExcessMargin, richest.Scope);
    }
}
