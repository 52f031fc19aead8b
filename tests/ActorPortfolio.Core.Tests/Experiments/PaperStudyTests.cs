using ActorPortfolio.Data;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Experiments;

/// <summary>The whole of examples/paper.json on the Mexican data, against the orderings that the paper reports.</summary>
public class PaperStudyTests
{
    private const double OptimalSharpe = 1.898414193;

    private static readonly string[] Chains = ["taipo", "saipo", "ta"];
    private static readonly bool[] Screens = [false, true];

    private static readonly Lazy<ExperimentSummary> Study = new(() =>
    {
        var data = MarketFiles.ReadData([Repository.Shared("data/bmv-2017-2018.csv")], new MarketOptions());
        var plan = Studies.Plan(Studies.PaperFile, data);
        return new ExperimentSummary(plan, Studies.Run(plan, data), null);
    });

    [SharedFact]
    public void The_chains_tie_at_the_optimum_and_genpo_does_as_well_as_in_the_paper()
    {
        Assert.Equal((960, 0), (Study.Value.RunsDone, Study.Value.RunsFailed));
        Assert.All(Chains, chain => Assert.All(Screens, screen => Assert.InRange(Mean(Measures.Sharpe, chain, "sharpe", screen) / OptimalSharpe, 1 - 1e-4, 1 + 1e-9)));
        Assert.InRange(Mean(Measures.Sharpe, "genpo", "sharpe", false) / OptimalSharpe, 0.86, 1);
        Assert.InRange(Mean(Measures.Sharpe, "genpo", "sharpe", true) / OptimalSharpe, 0.98, 1);
    }

    [SharedFact]
    public void The_models_rank_sharpe_gilli_masese_yu_and_gilli_has_the_least_risk()
    {
        string[] expected = ["sharpe", "gilli", "masese", "yu"];
        Assert.All(Chains, chain => Assert.All(Screens, screen =>
        {
            Assert.Equal(expected, expected.Reverse().OrderByDescending(objective => Mean(Measures.Sharpe, chain, objective, screen)));
            Assert.Equal("gilli", expected.MinBy(objective => Mean(Measures.Risk, chain, objective, screen)));
        }));
    }

    [SharedFact]
    public void Without_the_screen_the_return_of_yu_sits_at_the_marr() =>
        Assert.All(Chains, chain => Assert.Equal(0.08, Mean(Measures.ExpectedReturn, chain, "yu", false), 0.005));

    [SharedFact]
    public void Friedman_ranks_the_models_as_tables_6_and_8_do()
    {
        var table6 = Study.Value.Comparisons.Single(comparison => comparison is { Slice.Fixed: [{ Value: "false" }], Ranking.Count: 12 });
        var table8 = Study.Value.Comparisons.Single(comparison => comparison.Slice.Fixed is [{ Value: "genpo" }, { Value: "false" }]);

        Assert.All([table6, table8], table =>
        {
            Assert.Equal(["sharpe", "gilli", "masese", "yu"], table.Ranking.Select(ranked => Study.Value.Grid.ValueOf(ranked.Cell, "objective")).Distinct());
            Assert.InRange(table.Test.PValue, 0, 1e-10);
        });
    }

    private static double Mean(Measure<OptimizeResult> measure, string algorithm, string objective, bool screen) =>
        Study.Value.Cells.Single(cell => Study.Value.Grid.Label(cell.Index) == $"{algorithm} {objective} marr-screen={(screen ? "true" : "false")}").Of(measure).Sample?.Mean ?? double.NaN;
}
