using ActorPortfolio.Experiments;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Experiments;

[CollectionDefinition(nameof(FootprintTests), DisableParallelization = true)]
[Collection(nameof(FootprintTests))]
public class FootprintTests
{
    /// <summary>The heap is the whole process's, so no other test runs beside this one.</summary>
    [Theory]
    [InlineData(47, 100, """ "algorithm": "genpo", "islands": 40, "population": 500, "mutation-rate": 0 """)]
    [InlineData(1500, 100, """ "algorithm": "ta", "thresholds": 10 """)]
    [InlineData(300, 4000, """ "algorithm": "genpo", "objective": "cvar", "population": 4 """)]
    public void The_estimate_is_above_what_a_run_keeps_and_within_four_times_that(
        int assets, int periods, string options)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var data = SyntheticMarket.Prices(assets, periods);
        var plan = Studies.Plan($$"""{ "data": ["x"], "options": { {{options}} } }""", data);
        var source = new RunSource(plan, data, 1);
        var run = source.Open(0, null);
        using var thread = new ComputeThreads(1);
        var first = TeamRunner.Begin(run, thread);
        var second = TeamRunner.Step(run, first, thread);
        var kept = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive((source, run, first, second));

        // The estimate also covers the copies that exist only while the data is received and the market is made.
        Assert.InRange(Footprint.Of(plan, data).LeastBytes, kept, 4 * kept);
    }

    [Theory]
    [InlineData(47, """ "options": { "algorithm": "genpo", "islands": 1024, "population": 10000 } """, "--population")]
    [InlineData(47, """ "grid": { "islands": [1, 1024], "population": [10000, 2] } """, "1,024 islands of 10,000")]
    [InlineData(47, """ "options": { "algorithm": "saipo", "cooling": 0.999998 } """, "--cooling")]
    [InlineData(4000, """ "repetitions": 40 """, "4,000 assets. Choose fewer with --assets")]
    public void A_refusal_names_the_option_at_fault(int assets, string fields, string cause)
    {
        var data = SyntheticMarket.Prices(assets, periods: 10);
        var footprint = Footprint.Of(Studies.Plan($$"""{ "data": ["x"], {{fields}} }""", data), data);
        var refusal = Assert.Throws<InputException>(() => footprint.RequireRoom(100_000_000, "the node"));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_option_that_takes_a_number_states_a_range_whose_whole_ends_are_its_limits()
    {
        Assert.Equal("2 to 10000", OptionTable.Find("population").Range());
        Assert.Equal("above 0, below 1", OptionTable.Find("cooling").Range());
        Assert.Null(OptionTable.Find("algorithm").Range());
        foreach (var option in OptionTable.All.Where(option => !Takes(option, "a word") && Takes(option, "2", "2%")))
        {
            Assert.True(option.Range() is not null, $"--{option.Name} states no range.");
            if (option.Range()!.Split(" to ") is [var from, var to] && long.TryParse(from, out var least))
            {
                var most = long.Parse(to, System.Globalization.CultureInfo.InvariantCulture);
                Assert.True(Takes(option, $"{least}") && Takes(option, $"{most}"), option.Name);
                Assert.False(Takes(option, $"{least - 1}", $"{most + 1}"), option.Name);
            }
        }
    }

    private static bool Takes(OptionDefinition option, params string[] anyOf) =>
        anyOf.Any(text => Record.Exception(() => option.Set(new Settings(), text)) is null);
}
