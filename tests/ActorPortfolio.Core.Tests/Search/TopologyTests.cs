using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search;

namespace ActorPortfolio.Core.Tests.Search;

public class TopologyTests
{
    [Theory]
    [InlineData("Torus", 9, 4, new[] { 1, 3, 5, 7 })]
    [InlineData("Torus", 9, 0, new[] { 1, 2, 3, 6 })]
    [InlineData("Torus", 12, 11, new[] { 3, 7, 8, 10 })]
    [InlineData("Torus", 4, 0, new[] { 1, 2 })]
    [InlineData("Torus", 7, 0, new[] { 1, 6 })]
    [InlineData("Torus", 2, 1, new[] { 0 })]
    [InlineData("Star", 4, 0, new[] { 1, 2, 3 })]
    [InlineData("Star", 4, 2, new[] { 0 })]
    public void A_member_hears_from_its_neighbours(string topology, int size, int member, int[] senders) =>
        Assert.Equal(senders, SendersOf(Enum.Parse<Topology>(topology), member, size));

    [Fact]
    public void Neighbours_on_a_torus_of_any_size_hear_from_each_other()
    {
        for (var size = 2; size <= 64; size++)
        {
            for (var member = 0; member < size; member++)
            {
                var senders = SendersOf(Topology.Torus, member, size);
                Assert.InRange(senders.Length, 1, 4);
                Assert.All(senders, sender => Assert.Contains(member, SendersOf(Topology.Torus, sender, size)));
            }
        }
    }

    [Fact]
    public void A_random_topology_draws_each_other_member_about_equally_often()
    {
        var migration = new Migration(Topology.Random, 1, 1, Replacement.IfBetter) { Seed = 7 };
        var members = Array.ConvertAll([1, 2, 3, 4], cost => Member(cost));
        var senders = Enumerable.Range(0, 3000).Select(epoch => migration.Arrivals(epoch, members)[2].Single().From);
        var counts = senders.CountBy(sender => sender).OrderBy(count => count.Key).ToList();
        Assert.Equal([0, 1, 3], counts.Select(count => count.Key));
        Assert.All(counts, count => Assert.InRange(count.Value, 900, 1100));
    }

    [Fact]
    public void Random_emigrants_are_distinct_and_come_from_the_whole_population()
    {
        var migration = new Migration(Topology.Ring, 1, 2, Replacement.IfBetter) { Emigrants = Emigrants.Random };
        MemberState[] members = [Member(1, 2, 3, 4), Member(9)];
        var pairs = Enumerable.Range(0, 200)
            .Select(epoch => string.Concat(migration.Arrivals(epoch, members)[1].Select(sent => sent.Portfolio.Cost)));
        Assert.Equal(["12", "13", "14", "23", "24", "34"], pairs.Distinct().Order());
    }

    private static int[] SendersOf(Topology topology, int member, int size)
    {
        var unused = default(Rng);
        return topology.Senders(member, size, ref unused);
    }

    private static MemberState Member(params int[] costs) =>
        MemberState.Initial(default, 0, false, Array.ConvertAll(costs, cost => new Portfolio([cost], [1], cost)));
}
