using ActorPortfolio.Modeling;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Core.Tests.Search;

public class TeamTests
{
    private static readonly MemberState[] Members = [Member(3, 4), Member(1, 5), Member(2, 6)];

    [Theory]
    [InlineData("Ring", new double[] { 2, 6 })]
    [InlineData("Full", new double[] { 1, 2 })]
    [InlineData("None", new double[0])]
    public void The_topology_decides_whose_best_portfolios_arrive(string topology, double[] costs)
    {
        var migration = new Migration(Enum.Parse<Topology>(topology), 1, 2, Replacement.IfBetter);
        Assert.Equal(costs, migration.Arrivals(0, Members)[0].Select(migrant => migrant.Portfolio.Cost));
    }

    [Theory]
    [InlineData("IfBetter", new double[] { 1, 3, 4 })]
    [InlineData("Always", new double[] { 1, 3, 9 })]
    public void Migrants_replace_the_worst(string replacement, double[] costs)
    {
        var state = new MemberState(default, 0, 0, 0, false, Portfolio(3), [Portfolio(3), Portfolio(4), Portfolio(5)]);
        var received = new Migration(Topology.Ring, 1, 3, Enum.Parse<Replacement>(replacement)).Receive(state, [Portfolio(1), Portfolio(3), Portfolio(9)]);
        Assert.Equal(costs, received.Population.Select(individual => individual.Cost));
        Assert.Equal(1, received.Best.Cost);
    }

    [Theory]
    [InlineData(1, 1, 4 + 2)]
    [InlineData(1, 2, 4 + 8)]
    [InlineData(2, 2, 4 + 32)]
    public void A_team_waits_longer_the_fewer_members_found_its_best(int second, int third, int giveUpEpoch)
    {
        var rules = new TeamRules(new MemberKind[3], new Migration(Topology.Ring, 4, 1, Replacement.IfBetter), 8, null, null, null);
        var barrier = rules.Decide(TeamProgress.Initial, [Member(1), Member(second), Member(third)], 0).Snapshot;
        Assert.Equal(giveUpEpoch, barrier.Progress.GiveUpEpoch);
    }

    [Fact]
    public void A_team_without_members_is_refused() => Assert.Contains(
        "--chains", Assert.Throws<InputException>(() => Optimizer.Optimize(SyntheticMarket.Estimated(5, 50), new OptimizeOptions { Algorithm = "saipo", Chains = 0 })).Message);

    private static Portfolio Portfolio(int cost) => new([cost], [1], cost);

    private static MemberState Member(params int[] costs) =>
        new(default, Epoch: 4, 0, 0, Finished: false, Portfolio(costs[0]), Array.ConvertAll(costs, Portfolio));
}
