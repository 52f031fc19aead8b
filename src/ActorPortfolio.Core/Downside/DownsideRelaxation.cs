using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Downside.Solvers;
using ActorPortfolio.Exact;
using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Downside;

/// <summary>
/// The exact solver of a convex measure, by column generation: solve a few assets, price the whole market, and admit
/// those that would help. The bound is the Lagrangian of the last prices, so it holds even if the iterations went wrong.
/// </summary>
internal sealed class DownsideRelaxation(RiskMeasure measure, PortfolioLimits limits) : IRelaxation
{
    private const int MostRounds = 1000;
    private const int MostRetries = 2;

    private readonly WeightSolver solver = new(measure, limits);
    private readonly double[] entries = new double[limits.Count];
    private readonly bool[] isOpen = new bool[limits.Count];
    private long pricingWork;

    public long Work => solver.Method.Work + pricingWork;

    public Relaxed SolveSet(ReadOnlySpan<int> set, Candidate? start)
    {
        Array.Clear(isOpen);
        return Solve(set, [.. solver.Members(set, start)]);
    }

    public Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Candidate? start)
    {
        Array.Fill(isOpen, true);
        foreach (var asset in (ReadOnlySpan<int>)[.. held, .. barred])
        {
            isOpen[asset] = false;
        }

        var likely = start?.Assets ?? Enumerable.Range(0, limits.Count).Where(asset => limits.Turnover?.Held[asset] > 0).Concat(Enumerable.Range(0, limits.MinAssets)).Distinct();
        var members = solver.Members([.. held, .. likely.Where(asset => isOpen[asset])], start);
        var relaxed = Solve(held, [.. members.Select(member => isOpen[member.Asset] ? member with { Floor = 0 } : member)]);

        // Of all the portfolios with an unbounded ratio, the one whose worst period is best is clear of rounding.
        return measure is RatioMeasure && relaxed.Portfolio is { Cost: RatioMeasure.UnboundedCost } unbounded
            && new DownsideRelaxation(new ConditionalValueAtRisk(measure.Table, 1), limits).Relax(held, barred, unbounded).Portfolio is { } safest
            && solver.Evaluate(safest.Assets, safest.Weights) is { Cost: RatioMeasure.UnboundedCost } chosen
            ? relaxed with { Portfolio = chosen }
            : relaxed;
    }

    private Relaxed Solve(ReadOnlySpan<int> held, List<Member> members)
    {
        solver.Method.Forget();
        var (lowestCost, retries) = (double.PositiveInfinity, 0);
        for (var round = 0; ; round++)
        {
            var portfolio = solver.Solve([.. members]);
            if (measure is RatioMeasure && portfolio is { Cost: RatioMeasure.UnboundedCost })
            {
                return new Relaxed(portfolio, RatioMeasure.UnboundedCost);
            }

            var prices = solver.Prices();
            var lowest = PriceMarket(prices, held);
            if (!solver.Method.IsFeasible && lowest > measure.Negligible)
            {
                return Relaxed.Infeasible;
            }

            var bound = portfolio is null ? double.NegativeInfinity : measure.CostBound(lowest, prices.Ratio, measure.ExcessOf(portfolio.Assets, portfolio.Weights));
            var admitted = Admissions(members);
            var closed = portfolio?.Cost <= bound + (1e-10 * Math.Abs(bound)) + (measure.Negligible / 10);
            if (closed || round == MostRounds || (admitted.Length == 0 && retries++ == MostRetries))
            {
                return new Relaxed(portfolio, bound, portfolio?.Assets.Length < limits.MinAssets ? CheapestEntrant(portfolio) : -1);
            }

            if (portfolio is not null)
            {
                // Assets leave only after a gain, so that no two working sets can take turns for ever.
                var gained = portfolio.Cost < lowestCost - (1e-9 * Math.Abs(portfolio.Cost));
                lowestCost = Math.Min(lowestCost, portfolio.Cost);
                members = members.ConvertAll(member => member with { Weight = portfolio.WeightOf(member.Asset) });
                members.RemoveAll(member => gained && member.Weight == 0 && isOpen[member.Asset] && entries[member.Asset] > measure.Negligible);
            }

            members.AddRange(admitted.Select(asset => new Member(asset, 0, 0)));
            members.Sort((a, b) => a.Asset - b.Asset);
        }
    }

    private double PriceMarket(MarketPrices prices, ReadOnlySpan<int> held)
    {
        var lowest = prices.Constant;
        foreach (var asset in held)
        {
            lowest += prices.LeastTerm(asset, prices.SlopeOf(asset), limits.Floor);
        }

        for (var asset = 0; asset < entries.Length; asset++)
        {
            entries[asset] = double.PositiveInfinity;
            if (isOpen[asset])
            {
                var slope = prices.SlopeOf(asset);
                (entries[asset], lowest) = (prices.Entry(asset, slope), lowest + prices.LeastTerm(asset, slope, 0));
                pricingWork += measure.Table.Periods;
            }
        }

        return lowest;
    }

    private int[] Admissions(List<Member> members)
    {
        var scores = (double[])entries.Clone();
        members.ForEach(member => scores[member.Asset] = double.PositiveInfinity);
        var admitted = new int[Math.Max(8, members.Count / 2)];
        return admitted[..Ranking.Smallest(scores, -measure.Negligible / 100, admitted)];
    }

    private int CheapestEntrant(Candidate portfolio) =>
        Enumerable.Range(0, limits.Count).Where(asset => isOpen[asset] && portfolio.WeightOf(asset) == 0).OrderBy(asset => entries[asset]).FirstOrDefault(-1);
}
