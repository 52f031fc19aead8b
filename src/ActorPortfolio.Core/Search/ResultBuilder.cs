using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Teams;
using ActorPortfolio.Text;

namespace ActorPortfolio.Search;

/// <summary>The one way from a search's best portfolio to a result: figures from the weights, then the feasibility check.</summary>
internal static class ResultBuilder
{
    private const double OptimalGap = 1e-8;

    // Relative to the objective's scale, a difference this small is rounding, which a bound near zero would magnify.
    private const double Rounding = 1e-13;

    /// <param name="plan">The problem.</param>
    /// <param name="progress">The ended run.</param>
    /// <param name="costBound">The proven lower bound on the cost, or −∞.</param>
    public static OptimizeResult Build(SearchPlan plan, TeamProgress progress, double costBound)
    {
        var (market, limits, objective, anchor) = plan.Problem;
        var (assets, weights, _) = progress.Best ?? anchor;
        var (variance, expectedReturn) = (PortfolioMoments.Variance(market, assets, weights), PortfolioMoments.Return(market, assets, weights));
        var riskless = variance <= Rounding * PortfolioMoments.TypicalVariance(market);
        var holdings = HoldingsOf(market, assets, weights, riskless ? double.PositiveInfinity : variance);
        if (FeasibilityCheck.Breaches(plan.Market, plan.Options, holdings) is [_, ..] breaches)
        {
            throw new InvalidOperationException($"The search's answer failed the feasibility check ({string.Join("; ", breaches)}), so it is withheld. This is a bug: please report the command.");
        }

        var cost = objective.Cost(assets, weights);
        var value = objective.ValueOf(cost);
        var bound = Shown(objective, Math.Min(costBound, cost));
        var gap = bound is not { } proven ? null
            : Math.Abs(value - proven) <= Rounding * objective.Scale && Math.Abs(proven) * OptimalGap <= Rounding * objective.Scale ? 0
            : proven == 0 ? (double?)null
            : Math.Abs(value - proven) / Math.Abs(proven);

        List<string> warnings = [.. plan.Market.Warnings];
        if (double.IsInfinity(value) || (plan.Relaxation.Value?.Portfolio is { } relaxed && limits.IsConvex && double.IsInfinity(objective.ValueOf(relaxed.Cost))))
        {
            warnings.Add(objective.WhyUnbounded);
        }

        if (limits.Floor > (plan.Options.MinWeight ?? 0))
        {
            warnings.Add($"--min-assets counts a holding from {Percent.Of(limits.Floor)}, so some may be that small. Give --min-weight to make each one worth buying.");
        }

        if (plan.Options is { Objective: "cvar" or "var", Confidence: < 0.5 and var confidence })
        {
            warnings.Add($"--confidence {Percent.Of(confidence)} puts {Percent.Of(1 - confidence)} of the periods in the tail. For the worst {Percent.Of(confidence)}, use --confidence {Percent.Of(1 - confidence)}.");
        }

        return new OptimizeResult
        {
            Algorithm = plan.Algorithm,
            Objective = plan.Options.Objective,
            Value = value,
            Sharpe = riskless ? null : (expectedReturn - plan.Options.Marr) / Math.Sqrt(variance),
            ExpectedReturn = expectedReturn,
            Risk = Math.Sqrt(variance),
            AverageCorrelation = AverageCorrelation(market, assets, weights),
            Holdings = holdings,
            IsOptimal = gap <= OptimalGap,
            Bound = bound,
            Gap = gap,
            Evaluations = progress.Evaluations,
            Epochs = progress.Epoch,
            Seconds = progress.Seconds,
            StoppedBy = progress.StoppedBy ?? StopReason.Completed,
            Market = plan.Market.Summary,
            Warnings = warnings,
            Lambda = plan.Options.Objective == "mean-variance" ? plan.Options.Lambda : null,
            Turnover = FeasibilityCheck.Turnover(plan.Market, plan.Options, holdings),
            Convergence = ConvergenceOf(progress, objective, value),
        };
    }

    /// <summary>A bound on the cost as a bound on the value, or null where it says nothing.</summary>
    public static double? Shown(Objective objective, double costBound) =>
        double.IsFinite(costBound) && objective.ValueOf(costBound) is var bound && double.IsFinite(bound) ? bound : null;

    private static ConvergencePoint[] ConvergenceOf(TeamProgress progress, Objective objective, double value)
    {
        var points = new ConvergencePoint[progress.Gains.Length + 1];
        for (var i = 0; i < progress.Gains.Length; i++)
        {
            points[i] = new ConvergencePoint(progress.Gains[i].Evaluations, objective.ValueOf(progress.Gains[i].Cost));
        }

        points[^1] = new ConvergencePoint(progress.Evaluations, value);
        return points;
    }

    private static Holding[] HoldingsOf(Market market, int[] assets, double[] weights, double variance)
    {
        var order = Ranking.Smallest(Array.ConvertAll(weights, weight => -weight), weights.Length);
        var holdings = new Holding[order.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            var (asset, weight) = (assets[order[rank]], weights[order[rank]]);
            holdings[rank] = new Holding(market.Assets[asset], weight, weight * PortfolioMoments.Covariance(market, asset, assets, weights) / variance);
        }

        return holdings;
    }

    /// <summary>Eq. 27: the pairs' covariance over what it would be if every pair were perfectly correlated.</summary>
    private static double? AverageCorrelation(Market market, int[] assets, double[] weights)
    {
        var (actual, perfect, earlierRisk) = (0.0, 0.0, 0.0);
        for (var i = 0; i < assets.Length; i++)
        {
            var risk = weights[i] * Math.Sqrt(PortfolioMoments.Row(market, assets[i])[assets[i]]);
            actual += weights[i] * PortfolioMoments.Covariance(market, assets[i], assets.AsSpan(0, i), weights);
            (perfect, earlierRisk) = (perfect + (risk * earlierRisk), earlierRisk + risk);
        }

        return perfect > 0 ? Math.Clamp(actual / perfect, -1, 1) : null;
    }
}
