using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>The best value of the objective that all cells share, or else the best Sharpe ratio.</summary>
internal sealed record BestSoFar(string Measure, bool IsObjective, double? Value)
{
    public static BestSoFar For(ExperimentPlan plan)
    {
        if (plan.Cells.Any(cell => cell.Options.Any(option => option.Key is "objective" or "lambda")))
        {
            return new BestSoFar("sharpe", false, null);
        }

        return new BestSoFar(plan.Options.LastOrDefault(option => option.Key == "objective").Value?.Trim().ToLowerInvariant() ?? "sharpe", true, null);
    }

    public BestSoFar With(ResultRecord? result) => result is null ? this : IsObjective ? With(result.Value) : result.HasSharpe ? With(result.Sharpe) : this;

    public BestSoFar With(RunGlimpse glimpse) => IsObjective ? With(glimpse.Value) : this;

    private BestSoFar With(double value) =>
        Value is not { } best || (SearchPlan.Maximises(Measure) ? value > best : value < best) ? this with { Value = value } : this;
}
