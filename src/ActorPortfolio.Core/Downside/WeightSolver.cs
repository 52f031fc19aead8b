using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Downside.Solvers;
using ActorPortfolio.Limits;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Downside;

/// <summary>Solves the weights of some assets under a problem's limits, and checks and costs the answer. It serves one thread.</summary>
internal sealed class WeightSolver(RiskMeasure measure, PortfolioLimits limits)
{
    private const double Breach = 1e-10;

    private readonly IRiskGauge gauge = measure.CreateGauge();
    private readonly double[] returns = new double[measure.Table.Periods];

    public RiskSolver Method { get; } = measure.CreateSolver();

    /// <summary>The assets of a set at the floor or above. Newcomers share what the others leave of a nearby portfolio.</summary>
    public Member[] Members(ReadOnlySpan<int> set, Candidate? near)
    {
        var members = new Member[set.Length];
        var (kept, newcomers) = (0.0, 0);
        for (var i = 0; i < set.Length; i++)
        {
            members[i] = new Member(set[i], limits.Floor, near?.WeightOf(set[i]) ?? 0);
            (kept, newcomers) = (kept + members[i].Weight, newcomers + (members[i].Weight == 0 ? 1 : 0));
        }

        var share = newcomers > 0 ? Math.Max(limits.Floor, (1 - kept) / newcomers) : 0;
        var scale = kept > 0 ? (1 - (share * newcomers)) / kept : 0;
        scale = Math.Abs(scale - 1) < PortfolioLimits.Dust ? 1 : scale;
        foreach (ref var member in members.AsSpan())
        {
            member = member with { Weight = member.Weight > 0 ? member.Weight * scale : share };
        }

        Array.Sort(members, (a, b) => a.Asset - b.Asset);
        return members;
    }

    /// <param name="members">Ascending.</param>
    /// <param name="toBeat">The answer need not be the best if even that would cost more than this.</param>
    /// <returns>Null if the members cannot meet the limits.</returns>
    public Candidate? Solve(ReadOnlySpan<Member> members, double toBeat = double.PositiveInfinity)
    {
        var (region, start) = Region.Of(limits, members);

        // A second solve from the first one's answer clears whatever rounding has built up in the edges.
        for (var attempt = 0; attempt < 2 && Method.Solve(region, start, toBeat); attempt++)
        {
            var (assets, weights) = region.Holdings(Method.Weights, limits.Cap);
            if (IsFeasible(assets, weights))
            {
                return Evaluate(assets, weights);
            }

            start = Method.Weights.ToArray();
        }

        return null;
    }

    public Candidate Evaluate(int[] assets, double[] weights)
    {
        measure.Table.Combine(assets, weights, returns);
        return new Candidate(assets, weights, measure.CostOf(gauge.Risk(returns), measure.ExcessOf(assets, weights)));
    }

    /// <summary>Of the last solve.</summary>
    public MarketPrices Prices() => new(measure, limits, Method.Prices());

    private bool IsFeasible(int[] assets, double[] weights) =>
        Math.Abs(weights.Sum() - 1) <= Breach
        && Array.TrueForAll(limits.Rows, row => row.Total(assets, weights) is var total && total >= row.Least - Breach && total <= row.Most + Breach)
        && !(limits.Turnover?.Bought(assets, weights) > limits.Turnover?.MostBought + Breach);
}
