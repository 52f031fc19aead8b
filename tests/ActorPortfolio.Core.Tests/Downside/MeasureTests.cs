using ActorPortfolio.Markets;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search.Chains;

namespace ActorPortfolio.Core.Tests.Downside;

public sealed class MeasureTests
{
    [Theory]
    [InlineData("cvar", 0.7, 0.12 / 1.5)]
    [InlineData("cvar", 0.99, 0.1)]
    [InlineData("var", 0.7, 0.04)]
    [InlineData("var", 0.6, -0.01)]
    [InlineData("drawdown", 0.95, 1 - (0.9 * 1.01 * 0.96))]
    [InlineData("omega", 0.95, 0.26 / 0.14)]
    public void Five_returns_give_the_values_worked_out_on_paper(string objective, double confidence, double expected)
    {
        var market = SmallProblems.FromReturns([-0.1, 0.01, -0.04, 0.2, 0.05]);

        Assert.Equal(expected, Optimizer.Optimize(market, new OptimizeOptions { Objective = objective, Confidence = confidence }, 1).Value, 1e-14);
    }

    [Theory]
    [MemberData(nameof(SmallProblems.Objectives), MemberType = typeof(SmallProblems))]
    public void Every_move_agrees_with_the_plain_formula(string objective)
    {
        foreach (var seed in SmallProblems.Seeds(20))
        {
            var market = SmallProblems.Market(seed, 6, 21 + (seed % 20 * 11));
            var options = new OptimizeOptions { Objective = objective, Marr = 0.04, Confidence = 0.55 + (seed % 9 * 0.05) };
            var table = new ReturnTable(market.Returns!, market.Count);
            RiskMeasure measure = objective switch
            {
                "sortino" => new Sortino(table, market, options.Marr),
                "omega" => new Omega(table, market, options.Marr),
                "cvar" => ConditionalValueAtRisk.At(table, options.Confidence),
                "var" => new ValueAtRisk(table, options.Confidence),
                _ => new Drawdown(table),
            };
            var moves = new ScenarioMoves(measure);
            var random = Rng.For(seed, 2);
            var weights = Enumerable.Repeat(1.0 / 6, 6).ToArray();
            moves.Load([0, 1, 2, 3, 4, 5], weights);
            for (var move = 0; move < 50; move++)
            {
                var (seller, buyer, trial) = (random.Next(6), random.Next(6), (double[])weights.Clone());
                var amount = weights[seller] * random.NextDouble();
                trial[seller] -= amount;
                trial[buyer] += amount;
                Assert.Equal(PlainFormulas.Value(market, options, trial), measure.ValueOf(moves.Trial(seller, buyer, amount)), 1e-10);
                if (random.Next(2) == 0)
                {
                    moves.Accept(seller, buyer, amount);
                    weights = trial;
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(SmallProblems.Objectives), MemberType = typeof(SmallProblems))]
    public void The_move_loop_allocates_nothing(string objective)
    {
        var options = new OptimizeOptions { Objective = objective };
        var problem = ModelBuilder.BuildProblem(SmallProblems.Market(1, 12, 200), options);
        var (kernel, rule, random) = (ChainKernels.For(problem.Model), default(MetropolisRule), Rng.For(1, 1));
        kernel.Load(problem.Anchor.Assets, problem.Anchor.Weights, problem.Anchor.Cost);
        kernel.Run(ref rule, 1e-4, 0.01, 1000, ref random);

        var before = GC.GetAllocatedBytesForCurrentThread();
        kernel.Run(ref rule, 1e-4, 0.01, 5000, ref random);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Selection_finds_every_rank_among_ties()
    {
        var random = Rng.For(1, 1);
        for (var length = 1; length < 60; length++)
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => (random.Next(length / 2 + 1) - 3.0) * (random.Next(2) == 0 ? 1 : -1))];
            Assert.Equal(values.Order(), Enumerable.Range(0, length).Select(rank => OrderStatistics.Select([.. values], rank)));
        }
    }

    [Theory]
    [InlineData("sortino", "auto")]
    [InlineData("omega", "auto")]
    [InlineData("sortino", "memetic")]
    [InlineData("omega", "saipo")]
    [InlineData("sortino", "taipo")]
    [InlineData("omega", "genpo")]
    public void A_ratio_without_a_losing_period_is_unbounded(string objective, string algorithm)
    {
        // Each asset loses at times, but the first two together never do.
        var market = SmallProblems.FromReturns([0.03, -0.01, 0.04, -0.02, 0], [-0.01, 0.03, -0.02, 0.05, 0], [0.1, -0.05, -0.03, 0.02, 0]);
        var options = new OptimizeOptions { Objective = objective, Algorithm = algorithm };

        var result = Optimizer.Optimize(market, options, 1);

        Assert.Equal(double.PositiveInfinity, result.Value);
        Assert.True(PlainFormulas.Value(market, options, PlainFormulas.WeightsOf(market, result)) > 1e9);
        Assert.Equal((null, null), (result.Bound, result.Gap));
        Assert.Contains(result.Warnings, warning => warning.Contains("unbounded", StringComparison.Ordinal));
    }

    [Fact]
    public void A_history_with_gaps_is_refused_with_the_option_that_keeps_them()
    {
        var data = SyntheticMarket.Prices(4, 60);
        data.Values.AsSpan(0, 10).Fill(double.NaN);
        var market = MarketEstimator.Estimate(data, new MarketOptions { Missing = MissingPolicy.Pairwise }, 1);

        var error = Assert.Throws<InputException>(() => Optimizer.Optimize(market, new OptimizeOptions { Objective = "cvar" }, 1));

        Assert.Contains("--missing pairwise", error.Message, StringComparison.Ordinal);
    }
}
