using ActorPortfolio.Exact;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;
using ActorPortfolio.Text;

namespace ActorPortfolio.Limits;

/// <summary>Finds one portfolio that meets the limits, or says why there is none.</summary>
internal static class FeasibleStart
{
    private const int RepairSteps = 4000;
    private const long ProofWork = 4_000_000_000;

    // The return must pass the MARR by more than the solver's tolerance for the ratio to be positive.
    private const double ExcessMargin = 1e-9;

    /// <param name="market">The assets that may be held.</param>
    /// <param name="limits">The limits.</param>
    /// <param name="marr">A return that the portfolio must exceed, where the objective is meaningless below it.</param>
    /// <returns>A portfolio whose cost is not set.</returns>
    /// <exception cref="InputException">There is none, or none was found; the message says which.</exception>
    public static Candidate Find(Market market, PortfolioLimits limits, double? marr)
    {
        var hasMandate = limits.Turnover is not null || Array.Exists(limits.Rows, row => row.Group is not null);
        var richest = HighestReturn(market, limits);
        RefuseUnreachableReturn(market, limits, marr, richest, hasMandate ? " even without the groups and turnover" : "");
        if (!hasMandate)
        {
            return richest;
        }

        if (GroupFamilies.Clash(limits) is { } clash)
        {
            throw new InputException(clash);
        }

        RefuseForcedTurnover(limits);
        var wanted = marr is { } rate ? limits with { Rows = [.. limits.Rows, LinearLimit.MinimumReturn(market.Means, rate + ExcessMargin)] } : limits;
        var (found, proved) = Search(market, wanted);
        return found ?? throw (proved
            ? Explain(market, limits, marr)
            : new InputException("The search found no portfolio that meets all the limits, though it could not prove that none exists. Loosen --max-assets, --min-weight, the groups or --max-turnover."));
    }

    // The fewest assets allowed, the best ones, filled in order: any other asset would take weight from a better one.
    private static Candidate HighestReturn(Market market, PortfolioLimits limits)
    {
        var assets = Ranking.Smallest(Array.ConvertAll(market.Means, mean => -mean), limits.MinAssets);
        var weights = new double[assets.Length];
        var left = 1 - (limits.Floor * assets.Length);
        for (var i = 0; i < assets.Length; i++)
        {
            var extra = Math.Clamp(left, 0, limits.Cap - limits.Floor);
            (weights[i], left) = (limits.Floor + extra, left - extra);
        }

        Array.Sort(assets, weights);
        return new Candidate(assets, weights, 0);
    }

    private static void RefuseUnreachableReturn(Market market, PortfolioLimits limits, double? marr, Candidate richest, string scope)
    {
        var highest = PortfolioMoments.Return(market, richest.Assets, richest.Weights);
        if (Array.Find(limits.Rows, row => row.Group is null) is { } required && required.Total(richest.Assets, richest.Weights) < required.Least - PortfolioLimits.Dust)
        {
            throw new InputException($"--min-return cannot be reached: the highest expected return under these limits is {Percent.AtMost(highest)}{scope}. Ask for that or less.");
        }

        if (highest <= marr)
        {
            throw new InputException(
                $"No portfolio earns more than --marr {Percent.Of(marr.Value)}: the highest expected return under these limits is {Percent.AtMost(highest)}{scope}. " +
                "Below the MARR this ratio favours the most volatile asset. Lower --marr, or use --objective variance.");
        }
    }

    // What the largest holdings cannot keep under the cap must be bought elsewhere.
    private static void RefuseForcedTurnover(PortfolioLimits limits)
    {
        if (limits.Turnover is { } turnover
            && 1 - turnover.Held.OrderDescending().Take(limits.MaxAssets).Sum(held => Math.Min(held, limits.Cap)) is var bought
            && bought > turnover.MostBought + PortfolioLimits.Dust)
        {
            throw new InputException(
                $"--max-turnover {Percent.Of(turnover.MostTurnover)} is too small: reaching the limits from --holdings takes a turnover of at least {Percent.AtLeast(bought - (turnover.Cash / 2))}. Raise it, or loosen the limits.");
        }
    }

    /// <summary>Repairs a likely set of assets; where that fails, branch and bound either finds one or proves that none exists.</summary>
    private static (Candidate? Found, bool Proved) Search(Market market, PortfolioLimits limits)
    {
        var solver = new MomentSolver(market, limits, new MeanVarianceCost(0));
        if (solver.Relax([], [], null) is not { Portfolio: { } relaxed } root)
        {
            return (null, true);
        }

        var random = Rng.For(0, 0);
        var found = limits.AllowsHoldings(relaxed.Weights) ? relaxed : new SetRepair(solver, limits).Repair(AssetSets.Round(relaxed, limits, ref random), RepairSteps, ref random);
        if (found is not null)
        {
            return (found, false);
        }

        var tree = new BranchAndBound(solver, limits, root, null);
        while (tree is { Best: null, IsDone: false } && tree.Work < ProofWork)
        {
            tree.Step();
        }

        return (tree.Best, tree.IsDone);
    }

    /// <summary>Names the limit at fault by lifting one kind at a time.</summary>
    private static InputException Explain(Market market, PortfolioLimits limits, double? marr)
    {
        var withoutReturn = limits.WithoutMinimumReturn();
        if ((marr is not null || withoutReturn.Rows.Length < limits.Rows.Length) && Search(market, withoutReturn).Found is { } feasible)
        {
            var solver = new MomentSolver(market, withoutReturn, new MeanVarianceCost(0));
            var tree = new BranchAndBound(solver, withoutReturn, solver.Relax([], [], null), feasible);
            while (!tree.IsDone && tree.Work < ProofWork)
            {
                tree.Step();
            }

            RefuseUnreachableReturn(market, limits, marr + ExcessMargin, tree.Best ?? feasible, tree.IsDone ? "" : " as far as the search could tell");
        }

        if (limits.Turnover is { } turnover && Search(market, withoutReturn with { Turnover = null }).Found is not null)
        {
            return new InputException(
                $"--max-turnover {Percent.Of(turnover.MostTurnover)} is too small: no portfolio that near to --holdings meets the other limits. " +
                $"A turnover of {Percent.Of(EnoughTurnover(market, withoutReturn, turnover))} does. Raise it, or loosen the limits.");
        }

        var groups = withoutReturn with { Turnover = null };
        foreach (var group in withoutReturn.Rows)
        {
            var without = groups with { Rows = Array.FindAll(groups.Rows, row => !ReferenceEquals(row, group)) };
            groups = Search(market, without) is (null, true) ? without : groups;
        }

        return new InputException(
            $"No portfolio can meet the limits of {string.Join(", ", groups.Rows.Select(row => $"group '{row.Group}'"))} together with the limits on weights and the number of assets. Loosen one of them.");
    }

    private static double EnoughTurnover(Market market, PortfolioLimits limits, TurnoverLimit turnover)
    {
        // In hundredths of a percent, so that the figure shown is itself enough.
        var (tooSmall, enough) = ((int)(turnover.MostTurnover * 10_000), 10_000);
        while (enough - tooSmall > 1)
        {
            var middle = (tooSmall + enough) / 2;
            var found = Search(market, limits with { Turnover = new TurnoverLimit(turnover.Held, turnover.Cash, middle / 10_000.0) });
            if (found is (null, false))
            {
                break;
            }

            (tooSmall, enough) = found.Found is null ? (middle, enough) : (tooSmall, middle);
        }

        return enough / 10_000.0;
    }
}
