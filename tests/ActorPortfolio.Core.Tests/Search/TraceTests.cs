using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Search;

public class TraceTests
{
    private const string Islands = "algorithm=genpo islands=4 population=6 generations=20 patience=1000";

    private static readonly Market Market = SyntheticMarket.Estimated(20, 120);

    [Theory]
    [InlineData("algorithm=saipo")]
    [InlineData("algorithm=taipo chains=2 islands=3 generations=12 topology=torus migrants=3 exchange-every=2")]
    [InlineData($"{Islands} topology=random emigrants=random replacement=always")]
    [InlineData("algorithm=memetic objective=variance max-assets=4 min-weight=0.05 topology=star patience=12")]
    public void A_trace_changes_no_result_and_is_the_same_on_any_threads_and_after_any_pause(string search)
    {
        List<TeamSnapshot> barriers = [];
        var traced = TeamRunner.Run(Open(search), new RunControl(), observe: barriers.Add);
        var plain = Optimizer.Optimize(Market, Options(search) with { Trace = false });
        Assert.Null(plain.Trace);
        Assert.Equal(Timeless(plain), Timeless(traced with { Trace = null }));
        Assert.Equal(Timeless(traced), Timeless(Optimizer.Optimize(Market, Options(search), threads: 3)));
        var resumed = TeamRunner.Run(Open(search), new RunControl(), barriers[barriers.Count / 2]);
        Assert.Equal(Timeless(traced), Timeless(resumed));
    }

    [Fact]
    public void An_island_s_figures_are_those_of_its_population_by_the_plain_formulas()
    {
        List<TeamSnapshot> barriers = [];
        var run = Open($"{Islands} objective=variance max-assets=5 topology=none");
        var epochs = TeamRunner.Run(run, new RunControl(), observe: barriers.Add).Trace!.Members[2].Epochs;
        Assert.Equal(Enumerable.Range(0, 21), epochs.Select(epoch => epoch.Epoch));
        foreach (var (traced, island) in epochs.Skip(1).Zip(barriers.Select(barrier => barrier.Members[2])))
        {
            var assets = Enumerable.Range(0, 20);
            var variances = island.Population.Select(one => Market.Covariance.VarianceOf(one.Assets, one.Weights));
            var turnovers = island.Population.Skip(1).Select(other =>
                assets.Sum(asset => Math.Abs(other.WeightOf(asset) - island.Population[0].WeightOf(asset))) / 2);
            Assert.Equal(variances.Min(), traced.Best, 12);
            Assert.Equal(variances.Average(), traced.Mean, 12);
            Assert.Equal(turnovers.Average(), traced.Diversity!.Value, 12);
            Assert.Null(traced.Temperature);
        }
    }

    [Fact]
    public void A_chain_cools_by_its_schedule_and_goes_from_accepting_every_move_to_few()
    {
        // One temperature an epoch, halving from far above any rise in cost.
        const string Chain = "algorithm=saipo initial-temperature=1024 final-temperature=1e-12 cooling=0.5 "
            + "chain-length=16384 max-chain-length=16384";
        var epochs = Optimizer.Optimize(Market, Options(Chain)).Trace!.Members.Single().Epochs;
        Assert.All(epochs.Skip(1), epoch => Assert.Equal(Math.ScaleB(2048, -epoch.Epoch), epoch.Temperature));
        Assert.InRange(epochs[1].Acceptance!.Value, 0.999, 1);
        Assert.InRange(epochs[^1].Acceptance!.Value, 0, 0.05);
        Assert.Null(epochs[1].Diversity);
    }

    [Fact]
    public void A_chain_in_a_ring_is_sent_its_neighbour_s_best_and_takes_it_if_it_beats_its_current_portfolio()
    {
        var trace = Optimizer.Optimize(Market, Options("algorithm=ta chains=3 exchange-every=1")).Trace!;
        Assert.Equal([false, true], trace.Migrations.Select(migration => migration.Accepted).Distinct().Order());
        foreach (var (epoch, from, to, value, accepted) in trace.Migrations)
        {
            Assert.Equal(((from + 1) % 3, trace.Members[from].Epochs[epoch].Best), (to, value));
            Assert.Equal(value > trace.Members[to].Epochs[epoch].Mean, accepted);
        }

        var toFirst = trace.Migrations.Where(migration => migration.To == 0).ToList();
        Assert.Equal(toFirst.Count, trace.Members[0].Received);
        Assert.Equal(toFirst.Count(migration => migration.Accepted), trace.Members[0].Accepted);
    }

    [Fact]
    public void The_winner_is_the_first_to_reach_the_result_and_its_route_leads_to_it()
    {
        var random = Rng.For(15, 0);
        var hops = 0;
        for (var trial = 0; trial < 30; trial++)
        {
            var topology = ActorPortfolio.Search.Topologies.Names[random.Next(6)];
            var search = $"{Islands} topology={topology} seed={trial} exchange-every={1 + random.Next(4)}";
            var result = Optimizer.Optimize(Market, Options(search), threads: 1);
            var (member, epoch, value, route) = result.Trace!.Winner;
            var reached = result.Trace.Members.SelectMany(one => one.Epochs).Where(point => point.Best >= value);
            Assert.Equal(result.Value, value, 10);
            Assert.Equal(reached.Min(point => point.Epoch), epoch);
            Assert.Equal(value, result.Trace.Members[member].Epochs[epoch].Best);
            Assert.All(route, hop => Assert.Contains(hop with { Accepted = true }, result.Trace.Migrations));
            Assert.Equal(route.Select(hop => hop.To), route.Select(hop => hop.From).Append(member).Skip(1));
            hops += route.Count;
        }

        Assert.True(hops > 30);
    }

    [Theory]
    [InlineData(4, 1000, 8, 4)]
    [InlineData(600, 10, 2, 8)]
    public void A_long_run_or_a_large_team_is_thinned_evenly(int islands, int epochs, int epochStep, int exchangeStep)
    {
        var search = $"{Islands} population=2 islands={islands} generations={epochs} exchange-every=1";
        var trace = Optimizer.Optimize(Market, Options(search)).Trace!;
        var kept = Enumerable.Range(0, epochs + 1).Where(epoch => epoch % epochStep == 0);
        Assert.All(trace.Members, member => Assert.Equal(kept, member.Epochs.Select(point => point.Epoch)));
        Assert.All(trace.Members, member => Assert.Equal(epochs, member.Received));
        Assert.Equal(exchangeStep, trace.ExchangeStep);
        Assert.InRange(trace.Migrations.Count, 512, 1024);
        Assert.Equal(
            Enumerable.Range(0, epochs).Where(epoch => epoch % exchangeStep == 0),
            trace.Migrations.Select(migration => migration.Epoch).Distinct());
    }

    [Theory]
    [InlineData("algorithm=auto", "--trace has nothing to show")]
    [InlineData("algorithm=genpo emigrants=random", "change nothing without a team")]
    public void Where_no_team_searches_a_warning_says_so(string search, string warning)
    {
        var result = Optimizer.Optimize(Market, Options(search));
        Assert.Contains(warning, Assert.Single(result.Warnings));
    }

    private static OptimizeOptions Options(string search) => $"trace=true pilot-runs=2 max-chain-length=1000 {search}"
        .Split(' ')
        .Select(option => option.Split('='))
        .Aggregate(new OptimizeOptions(), (options, pair) => options.With(pair[0], pair[1]));

    private static IRun Open(string search) => SearchPlan.Create(Market, Options(search)).Open(seed: 1);

    private static string Timeless(OptimizeResult result) => JsonSerializer.Serialize(result with { Seconds = 0 });
}
