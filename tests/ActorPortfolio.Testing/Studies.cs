using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Testing;

/// <summary>Experiments from the text of their files, without a cluster.</summary>
internal static class Studies
{
    public static string PaperFile => File.ReadAllText(Path.Combine(Repository.Root, "examples", "paper.json"));

    /// <summary>The file's own data is not read.</summary>
    public static ExperimentPlan Plan(string file, MarketData data)
    {
        var plan = SpecParser.Parse(file, "test").ToPlan(data, new Dictionary<string, IReadOnlyList<AssetGroup>>(), new Dictionary<string, CurrentHoldings>());
        PlanValidator.Validate(plan, data);
        return plan;
    }

    public static IReadOnlyList<RunOutcome> Run(ExperimentPlan plan, MarketData data, int threads = 2) => LocalRunner.Run(plan, new RunSource(plan, data, threads), threads);
}
