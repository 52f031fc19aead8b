using ActorPortfolio.Numerics;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search.Chains;

namespace ActorPortfolio.Core.Tests.Search;

public class PaperAlgorithmTests
{
    private static readonly string[] Chains = ["saipo", "taipo", "ta"];

    [SharedTheory]
    [InlineData("sharpe", false, 1.898414193, 1e-4 / 1.9)]
    [InlineData("yu", false, 0.007381039866, 1e-3)]
    [InlineData("gilli", false, 0.007324239684, 1e-3)]
    [InlineData("masese", false, 0.008101657146, 2e-4)]
    [InlineData("sharpe", true, 1.898414193, 1e-4 / 1.9)]
    [InlineData("yu", true, 0.0120982402, 1e-3)]
    [InlineData("gilli", true, 0.008825739051, 1e-3)]

    // With 13 assets left, some seeds end on the second-best ten.
    [InlineData("masese", true, 0.009059936345, 1.2e-3)]
    public void The_chains_end_at_the_mexican_optima(string objective, bool screen, double optimum, double tolerance)
    {
        var options = new OptimizeOptions { Objective = objective, Marr = 0.08, MarrScreen = screen };
        Assert.Equal(1, Optimizer.Optimize(References.Market("bmv-2017-2018.csv"), options).Value / optimum, 1e-8);
        Assert.All(Chains, algorithm => Assert.Equal(1, MeanValue("bmv-2017-2018.csv", options with { Algorithm = algorithm }, 30) / optimum, tolerance));
    }

    [SharedTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Genpo_ends_at_the_mexican_optimum(bool screen)
    {
        var options = new OptimizeOptions { Algorithm = "genpo", Marr = 0.08, MarrScreen = screen };
        Assert.InRange(MeanValue("bmv-2017-2018.csv", options, 30) / 1.898414194, 1 - 1e-5, 1);
    }

    [SharedFact]
    public void The_chains_end_near_the_optimum_of_488_assets() =>
        Assert.All(Chains, algorithm => Assert.Equal(2.73107503475, MeanValue("sp500-daily.csv", new OptimizeOptions { Algorithm = algorithm, Marr = 0.02 }, 2), 1e-3));

    [Theory]
    [InlineData("saipo")]
    [InlineData("taipo")]
    [InlineData("ta")]
    public void A_binding_minimum_return_does_not_jam_a_chain(string algorithm)
    {
        var market = SyntheticMarket.Estimated(30, 250);
        var least = market.Means.OrderDescending().ElementAt(4);
        var result = Optimizer.Optimize(market, new OptimizeOptions { Algorithm = algorithm, Objective = "variance", MinReturn = least });
        Assert.Equal(least, result.ExpectedReturn, 1e-3);
        Assert.InRange(result.Gap!.Value, 0, 1e-3);
    }

    [Fact]
    public void The_schedule_follows_the_papers_equations()
    {
        var options = new OptimizeOptions().With("initial-temperature", "100").With("final-temperature", "0.00001");
        var problem = ModelBuilder.BuildProblem(SyntheticMarket.Estimated(20, 100), options);
        var schedule = AnalyticalTuning.Temperatures(problem, options.Parameters, 1);

        // n = ln(1e-7) / ln(0.95) = 314.2; Lmax = −ln(0.01) · 20 · 19 = 1749.96.
        Assert.Equal(315, schedule.Levels.Length);
        Assert.Equal(100 * Math.Pow(0.95, 314), schedule.Levels[^1], 1e-15);
        Assert.Equal((100, 1750), (schedule.Ends[0], schedule.Ends[^1] - schedule.Ends[^2]));
        Assert.Equal(Math.Pow(17.5, 1.0 / 314), schedule.Parameters.Single(parameter => parameter.Key == "chain-growth").Value, 1e-12);

        var tolerances = AnalyticalTuning.Tolerances(schedule, options.Parameters).Levels;
        Assert.Equal(schedule.Levels[..284], tolerances[..284]);
        Assert.Equal(0.95 * 0.96, tolerances[300] / tolerances[299], 1e-12);
    }

    [Fact]
    public void Generated_thresholds_fall()
    {
        var options = new OptimizeOptions().With("thresholds", "50");
        var problem = ModelBuilder.BuildProblem(SyntheticMarket.Estimated(20, 100), options);
        var levels = ThresholdSequence.Generate(problem, options.Parameters).Levels;
        Assert.Equal(50, levels.Distinct().Count());
        Assert.Equal(levels.OrderDescending(), levels);
    }

    [Fact]
    public void The_metropolis_shortcuts_decide_as_the_exponential_does()
    {
        var random = Rng.For(1, 1);
        for (var trial = 0; trial < 100_000; trial++)
        {
            var rise = (8 * random.NextDouble()) - 1;
            var copy = random;
            Assert.Equal(copy.NextDouble() < Math.Exp(-rise / 2), default(MetropolisRule).Accepts(rise, 2, ref random));
        }
    }

    [Theory]
    [InlineData("saipo")]
    [InlineData("taipo")]
    [InlineData("ta")]
    [InlineData("genpo")]
    [InlineData("memetic")]
    public void The_parameters_shown_repeat_the_run(string algorithm)
    {
        var (market, options) = (SyntheticMarket.Estimated(12, 100), new OptimizeOptions { Algorithm = algorithm, MaxAssets = 3 });
        var tuned = Optimizer.Optimize(market, options);
        var repeated = Optimizer.Optimize(market, tuned.Parameters.Aggregate(options, (given, shown) => given.With(shown.Key, $"{shown.Value}")));
        Assert.NotEmpty(tuned.Parameters);
        Assert.Equal(tuned.Holdings, repeated.Holdings);
        Assert.Equal(tuned.Evaluations, repeated.Evaluations);
    }

    private static double MeanValue(string data, OptimizeOptions options, int seeds)
    {
        var plan = SearchPlan.Create(References.Market(data), options);
        return Enumerable.Range(1, seeds).Average(seed => TeamRunner.Run(plan.Open(seed), new RunControl()).Value);
    }
}
