using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Solvers;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs;

/// <summary>The one way from a search's best portfolio to a result: figures from the weights, and the check.</summary>
internal static class ResultBuilder
{
    /// <param name="plan">The problem.</param>
    /// <param name="progress">The ended run.</param>
    /// <param name="costBound">The proven lower bound on the cost, or −∞.</param>
    public static OptimizeResult Build(SearchPlan plan, TeamProgress progress, double costBound)
    {
        var market = plan.Problem.Model.Market;
        var objective = plan.Problem.Objective;
        var (assets, weights, _) = progress.Best ?? plan.Problem.Anchor;
        var variance = market.Covariance.VarianceOf(assets, weights);
        var expectedReturn = Vectors.SparseDot(market.Means, assets, weights);
        var excessReturn = expectedReturn - (plan.Options.Marr * plan.Options.Net);
        var isRiskless = variance <= Tolerances.CostRounding * market.Covariance.TypicalVariance;
        var holdings = HoldingsOf(market, assets, weights, isRiskless ? double.PositiveInfinity : variance);
        RequireFeasible(plan, holdings);

        var cost = objective.Cost(assets, weights);
        var answer = new Portfolio(assets, weights, cost);
        Unboundedness.Refuse(plan.Problem.Model, plan.Options, answer);
        var value = objective.ValueOf(cost);
        var bound = BoundOnValue(objective, Math.Min(costBound, cost));
        var gap = bound is { } proven ? GapOf(objective, value, proven) : null;
        var definition = ObjectiveTable.Find(plan.Options.Objective);
        var result = new OptimizeResult
        {
            Algorithm = plan.AlgorithmName,
            Objective = definition.Name,
            Value = value,
            Sharpe = isRiskless ? null : excessReturn / Math.Sqrt(variance),
            ExpectedReturn = expectedReturn,
            Risk = Math.Sqrt(variance),
            AverageCorrelation = AverageCorrelation(market.Covariance, assets, weights),
            Holdings = holdings,
            IsOptimal = gap <= Tolerances.OptimalGap,
            Bound = bound,
            Gap = gap,
            Evaluations = progress.Evaluations,
            Epochs = progress.Epoch,
            Seconds = progress.Seconds,
            StoppedBy = progress.StoppedBy ?? StopReason.Completed,
            Market = plan.Market.Summary,
            Warnings = Warnings(plan, definition, answer),
            Lambda = definition.TakesLambda ? plan.Options.Lambda : null,
            Turnover = FeasibilityCheck.Turnover(plan.Market, plan.Options, holdings),
            BindingLimits = new BindingLimits(plan.Problem.Model, plan.Options, answer, DualsOf(plan, gap)).All(),
            Convergence = ConvergenceOf(progress, objective, value),
        };
        return market.Benchmark is { } benchmark ? Against(benchmark, result, answer, plan.Options) : result;
    }

    /// <summary>The optimum's duals say nothing of an answer that is not that optimum.</summary>
    private static Lagrangian? DualsOf(SearchPlan plan, double? gap) =>
        gap <= Tolerances.OptimalGap ? plan.Root?.Duals : null;

    private static OptimizeResult Against(
        Benchmark benchmark, OptimizeResult result, Portfolio answer, OptimizeOptions options)
    {
        var (trackingError, beta, activeReturn) = benchmark.Measure(answer.Assets, answer.Weights, options.Net);
        var isPlain = options is { L2: 0, TradePenalty: 0, Shrinkage: null or 0 };
        var isValue = ObjectiveTable.Tracks(result.Objective) && isPlain;
        var figures = RelativeFigures.Of(isValue ? result.Value : trackingError, beta, activeReturn);
        return result with
        {
            TrackingError = figures.TrackingError,
            Beta = figures.Beta,
            InformationRatio = figures.InformationRatio,
        };
    }

    private static void RequireFeasible(SearchPlan plan, Holding[] holdings)
    {
        var breaches = FeasibilityCheck.Breaches(plan.Market, plan.Options, holdings);
        if (breaches.Count > 0)
        {
            throw new InvalidOperationException(
                $"The search's answer failed the feasibility check ({string.Join("; ", breaches)}), so it is withheld. "
                + "This is a bug: please report the command.");
        }
    }

    /// <summary>Null where the bound says nothing.</summary>
    private static double? BoundOnValue(Objective objective, double costBound)
    {
        var bound = objective.ValueOf(costBound);
        return double.IsFinite(costBound) && double.IsFinite(bound) ? bound : null;
    }

    /// <summary>Null where the bound is zero and the value is not, which no share can express.</summary>
    private static double? GapOf(Objective objective, double value, double bound)
    {
        // A bound near zero would magnify a difference that is only rounding.
        var rounding = Tolerances.CostRounding * Math.Max(objective.Scale, objective.ScaleOfReturn);
        var distance = Math.Abs(value - bound);
        var isNearZero = Math.Abs(bound) * Tolerances.OptimalGap <= rounding;
        if (isNearZero && distance <= rounding)
        {
            return 0;
        }

        return bound == 0 ? null : distance / Math.Abs(bound);
    }

    private static List<string> Warnings(SearchPlan plan, ObjectiveDefinition definition, Portfolio answer)
    {
        var cost = answer.Cost;
        var model = plan.Problem.Model;
        List<string> warnings = [.. plan.Market.Warnings];
        var optimum = model.Bounds.IsConvex ? plan.Relaxation.Value?.Portfolio : null;
        if (model.Objective.IsUnbounded(cost) || (optimum is not null && model.Objective.IsUnbounded(optimum.Cost)))
        {
            warnings.Add(model.Objective.WhyUnbounded);
        }

        if (model.Bounds.HasTokenBuyIns)
        {
            var counter = plan.Options.MinAssets is null ? "A group's least count" : "--min-assets";
            var token = model.Bounds.BuyIns.Where(buyIn => buyIn > 0).DefaultIfEmpty().Min();
            warnings.Add(
                $"{counter} counts a holding from {Percent.Of(token)}, so some may be that "
                + "small. Give --min-weight to make each one worth buying.");
        }

        if (plan.Options is { MaxGross: { } gross, AllowsShorts: false } && gross > plan.Options.Net)
        {
            warnings.Add("--max-gross limits nothing, since no asset may be sold short. Add --max-short for that.");
        }

        if (answer.Assets is [])
        {
            warnings.Add("The best portfolio holds nothing, as --net 0 allows. Give --min-return to make it invest.");
        }

        warnings.AddRange(OwnInputUse.WarnOfUnused(model.Market, model.Objective, definition.Name));
        warnings.AddRange(definition.Warnings(new ObjectiveInputs(model.Market, model.Bounds, plan.Options)));
        return warnings;
    }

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
        var order = Ranking.Largest(weights, weights.Length);
        var covariances = market.Covariance.WithEach(assets, weights);
        var holdings = new Holding[order.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            var asset = assets[order[rank]];
            var weight = weights[order[rank]];
            var riskShare = weight * covariances[order[rank]] / variance;
            holdings[rank] = new Holding(market.Assets[asset], weight, riskShare);
        }

        return holdings;
    }

    /// <summary>Eq. 27: the pairs' covariance over what it would be if every pair were perfectly correlated.</summary>
    private static double? AverageCorrelation(CovarianceMatrix covariance, int[] assets, double[] weights)
    {
        var isLong = Array.TrueForAll(weights, weight => weight > 0);
        if (!isLong)
        {
            return null;
        }

        var actual = 0.0;
        var perfect = 0.0;
        var earlierRisk = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            var risk = weights[i] * Math.Sqrt(covariance.Variances[assets[i]]);
            actual += weights[i] * covariance.With(assets[i], assets.AsSpan(0, i), weights);
            perfect += risk * earlierRisk;
            earlierRisk += risk;
        }

        return perfect > 0 ? Math.Clamp(actual / perfect, -1, 1) : null;
    }
}
