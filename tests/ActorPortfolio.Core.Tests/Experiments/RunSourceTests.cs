using ActorPortfolio.Core.Tests.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Experiments;

public sealed class RunSourceTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(6, 60);

    [Fact]
    public void An_impossible_cell_is_named()
    {
        var plan = PlanOf("max-assets=4 max-weight=30%", "max-assets=3 max-weight=30%");

        var error = Assert.Throws<InputException>(new RunSource(plan, Data, 1).Validate);

        Assert.StartsWith("In the cell max-assets=3, max-weight=30%: ", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cell_whose_windows_do_not_follow_from_its_options_is_refused() =>
        Assert.Contains("windows do not follow", Assert.Throws<InputException>(new RunSource(PlanOf("window=20 step=10"), Data, 1).Validate).Message, StringComparison.Ordinal);

    [Fact]
    public void Cells_share_a_market_just_when_their_market_options_are_equal()
    {
        var plan = PlanOf("assets=BAN1,ENE1 objective=variance", "assets=BAN1,ENE1 objective=cvar", "assets=BAN1,FOO1 objective=variance", "exclude=BAN1,ENE1 objective=variance");

        var markets = LocalRunner.Run(plan, new RunSource(plan, Data, 1), 1).Select(outcome => outcome.Result!.Market).ToList();

        Assert.Same(markets[0], markets[1]);
        Assert.Equal(3, markets.Distinct(ReferenceEqualityComparer.Instance).Count());
    }

    [Fact]
    public void A_linked_window_depends_on_the_previous_outcome_alone()
    {
        var plan = Walk.Plan(Data, "window=20 step=10 objective=variance max-turnover=5%");
        var outcomes = LocalRunner.Run(plan, new RunSource(plan, Data, 1), 1);

        var afresh = TeamRunner.Run(new RunSource(plan, Data, 1).Open(3, outcomes[2]), new RunControl());

        Assert.Equal(outcomes[3].Result!.Holdings, afresh.Holdings);
    }

    [Fact]
    public void The_cache_keeps_what_was_used_last_and_no_more()
    {
        var (cache, computed) = (new RecentCache<int, int>(2), new List<int>());
        foreach (var key in new[] { 1, 2, 1, 3, 1, 2 })
        {
            cache.Get(key, () =>
            {
                computed.Add(key);
                return key;
            });
        }

        Assert.Equal([1, 2, 3, 2], computed);
    }

    [Fact]
    public void The_cache_remembers_a_refusal_but_not_an_accident()
    {
        var cache = new RecentCache<int, int>(2);
        Assert.Throws<InputException>(() => cache.Get(1, () => throw new InputException("refused")));
        Assert.Throws<InsufficientMemoryException>(() => cache.Get(2, () => throw new InsufficientMemoryException()));

        Assert.Throws<InputException>(() => cache.Get(1, () => 1));
        Assert.Equal(2, cache.Get(2, () => 2));
    }

    private static ExperimentPlan PlanOf(params string[] cells) =>
        new() { Name = "test", DataHash = "", Cells = Array.ConvertAll(cells, cell => new ExperimentCell(Walk.Options(cell))) };
}
