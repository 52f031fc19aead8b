using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Exact;

/// <summary>
/// The exact solver of objectives of variance and return. An optimum holds few assets, so it solves on a small working
/// set, prices the whole market once a round, and admits the assets that would help. Its bounds come from the final
/// prices by duality, so they hold even if the iterations went wrong.
/// </summary>
internal sealed class MomentSolver : IRelaxation
{
    private const int MostAdmitted = 64;

    private readonly Market market;
    private readonly PortfolioLimits limits;
    private readonly IMomentCost cost;
    private readonly double[] marketCosts;
    private readonly double[] variances;
    private readonly int[] admitted = new int[MostAdmitted];
    private long pricingWork;

    public MomentSolver(Market market, PortfolioLimits limits, IMomentCost cost)
    {
        (this.market, this.limits, this.cost) = (market, limits, cost);
        (marketCosts, variances) = (new double[market.Count], PortfolioMoments.Variances(market));
        Set = new WorkingSet(market, limits);
        Method = new ActiveSetMethod(Set, cost, PortfolioMoments.TypicalVariance(market));
    }

    /// <summary>The variables of the last solve.</summary>
    public WorkingSet Set { get; }

    /// <summary>The state and the prices of the last solve.</summary>
    public ActiveSetMethod Method { get; }

    public long Work => pricingWork + Method.Work;

    public Relaxed SolveSet(ReadOnlySpan<int> set, Candidate? start)
    {
        Set.Clear();
        foreach (var asset in set)
        {
            Set.Add(asset, limits.Floor, Math.Clamp(start?.WeightOf(asset) ?? 1.0 / set.Length, limits.Floor, limits.Cap));
        }

        if (!RestoreBudget())
        {
            return Relaxed.Infeasible;
        }

        Method.Begin();
        return Conclude(Method.Run(), Method.Slack());
    }

    public Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Candidate? start)
    {
        Set.Clear();
        foreach (var asset in held)
        {
            Set.Add(asset, limits.Floor, Math.Clamp(start?.WeightOf(asset) ?? 0, limits.Floor, limits.Cap));
        }

        start ??= PresentHoldings();
        for (var i = 0; i < start.Assets.Length; i++)
        {
            if (!held.Contains(start.Assets[i]) && !barred.Contains(start.Assets[i]))
            {
                Set.Add(start.Assets[i], 0, Math.Min(start.Weights[i], limits.Cap));
            }
        }

        AdmitBestAlone(LimitsResolver.FewestAt(limits.Cap, 1) - Set.Count, barred);
        if (!RestoreBudget())
        {
            return Relaxed.Infeasible;
        }

        Method.Begin();
        bool converged;
        do
        {
            converged = Method.Run();
            PriceMarket(marketCosts);
            Exclude(barred);
        }
        while (converged && AdmitBelow(-Method.Prices.Tolerance, Math.Clamp(Set.Count / 4, 6, MostAdmitted)) > 0);

        var slack = Method.Slack();
        foreach (var price in marketCosts)
        {
            slack -= price < 0 ? price * limits.Cap : 0;
        }

        var relaxed = Conclude(converged, slack);
        return relaxed.Portfolio?.Assets.Length < limits.MinAssets ? WithMissingHoldings(relaxed, slack) : relaxed;
    }

    /// <summary>The reduced cost of every asset after the last solve.</summary>
    public void PriceMarket(Span<double> costs)
    {
        Method.Prices.OfMarket(market, costs);
        pricingWork += (long)market.Count * (Set.Count + 16) / 2;
    }

    private Candidate PresentHoldings()
    {
        int[] assets = limits.Turnover is { Held: var held } ? [.. Enumerable.Range(0, held.Length).Where(asset => held[asset] > 0)] : [];
        return new Candidate(assets, Array.ConvertAll(assets, asset => limits.Turnover!.Held[asset]), 0);
    }

    private void AdmitBestAlone(int count, ReadOnlySpan<int> barred)
    {
        if (count > 0)
        {
            for (var asset = 0; asset < marketCosts.Length; asset++)
            {
                marketCosts[asset] = cost.Of(variances[asset], market.Means[asset]);
            }

            Exclude(barred);
            foreach (var asset in Ranking.Smallest(marketCosts, count))
            {
                Set.Add(asset, 0, limits.Cap);
            }
        }
    }

    private void Exclude(ReadOnlySpan<int> barred)
    {
        foreach (var asset in barred)
        {
            marketCosts[asset] = double.PositiveInfinity;
        }

        foreach (var asset in Set.Assets)
        {
            marketCosts[asset] = double.PositiveInfinity;
        }
    }

    private int AdmitBelow(double price, int most)
    {
        var count = Ranking.Smallest(marketCosts, price, admitted.AsSpan(0, most));
        foreach (var asset in admitted.AsSpan(0, count))
        {
            Set.Add(asset, 0, 0);
        }

        return count;
    }

    /// <summary>Makes the weights add up to 1, leaving those on a bound or a kink there if the others have the room.</summary>
    private bool RestoreBudget()
    {
        var weights = Set.Weights;
        pricingWork += 4L * Set.Count * Set.Count;
        for (var pass = 0; pass < 2; pass++)
        {
            var (missing, room) = (1 - Set.Total(0), 0.0);
            for (var variable = 0; variable < weights.Length; variable++)
            {
                room += Room(variable, missing, pass == 0);
            }

            var share = Math.Abs(missing) < Math.Abs(room) ? missing / room : 1;
            for (var variable = 0; variable < weights.Length && Math.Abs(missing) > 1e-15; variable++)
            {
                weights[variable] = Math.Clamp(weights[variable] + (share * Room(variable, missing, pass == 0)), Set.Floors[variable], limits.Cap);
            }
        }

        return Math.Abs(1 - Set.Total(0)) <= 10 * PortfolioLimits.Dust;
    }

    private double Room(int variable, double missing, bool interiorOnly)
    {
        var (weight, floor) = (Set.Weights[variable], Set.Floors[variable]);
        return interiorOnly && (weight == floor || weight == limits.Cap || weight == Set.Kinks[variable]) ? 0 : (missing > 0 ? limits.Cap : floor) - weight;
    }

    private Relaxed Conclude(bool converged, double slack)
    {
        if (Method.Infeasibility > 0)
        {
            return converged ? Relaxed.Infeasible : new Relaxed(null, double.NegativeInfinity);
        }

        var count = 0;
        foreach (var weight in Set.Weights)
        {
            count += weight > PortfolioLimits.Dust ? 1 : 0;
        }

        var (assets, weights) = (new int[count], new double[count]);
        for (var variable = Set.Count - 1; variable >= 0; variable--)
        {
            if (Set.Weights[variable] > PortfolioLimits.Dust)
            {
                count--;
                (assets[count], weights[count]) = (Set.Assets[variable], Set.Weights[variable]);
            }
        }

        Array.Sort(assets, weights);
        var certificate = Certify(slack);
        return new Relaxed(new Candidate(assets, weights, cost.Of(certificate.Variance, certificate.Return)), cost.Bound(certificate));
    }

    private Certificate Certify(double slack) => new(
        Math.Max(Vectors.Dot(Set.Gradient, Set.Weights), 0),
        Vectors.Dot(Set.Means, Set.Weights),
        Method.Prices.RiskWeight == 0 ? double.PositiveInfinity : Method.Prices.ReturnWeight,
        slack);

    /// <summary>Each holding still missing must be bought at its floor, which costs at least the lowest reduced costs.</summary>
    private Relaxed WithMissingHoldings(Relaxed relaxed, double slack)
    {
        for (var variable = 0; variable < Set.Count; variable++)
        {
            if (Set.Weights[variable] <= PortfolioLimits.Dust)
            {
                marketCosts[Set.Assets[variable]] = Method.ReducedCosts[variable] + (Set.Kinks[variable] == 0 ? Method.Prices.Purchase : 0);
            }
        }

        var missing = limits.MinAssets - relaxed.Portfolio!.Assets.Length;
        var cheapest = Ranking.Smallest(marketCosts, missing);
        return cheapest.Length < missing ? Relaxed.Infeasible : relaxed with
        {
            Bound = Math.Max(relaxed.Bound, cost.Bound(Certify(slack - cheapest.Sum(asset => Math.Max(marketCosts[asset], 0) * limits.Floor)))),
            Entrant = cheapest[0],
        };
    }
}
