using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>The best value of the objective that all cells share, or else the best Sharpe ratio.</summary>
internal sealed record BestSoFar(string Measure, bool IsObjective, double? Value)
{
    public static BestSoFar For(ExperimentPlan plan)
    {
        var objectivesDiffer = plan.Varies(option => option is "objective" or "lambda");
        if (objectivesDiffer)
        {
            return new BestSoFar(Measures.Sharpe.Name, IsObjective: false, null);
        }

        var shared = Settings.Parse(plan.Options.Where(option => option.Key == "objective"));
        return new BestSoFar(shared.Optimize.Objective, IsObjective: true, null);
    }

    public BestSoFar With(ResultRecord? result)
    {
        if (result is null)
        {
            return this;
        }

        if (IsObjective)
        {
            return With(result.Value);
        }

        return result.HasSharpe ? With(result.Sharpe) : this;
    }

    public BestSoFar With(RunProgress run) => IsObjective ? With(run.Value) : this;

    private BestSoFar With(double value)
    {
        var higherIsBetter = !IsObjective || ObjectiveTable.Find(Measure).Maximises;
        var isBetter = Value is null || (higherIsBetter ? value > Value : value < Value);
        return isBetter ? this with { Value = value } : this;
    }
}
