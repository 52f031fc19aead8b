using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>Which of its portfolios a member offers.</summary>
internal enum Emigrants
{
    /// <summary>The best that it has seen, and then the best of its population.</summary>
    Best,

    /// <summary>A random draw from its population, which for a chain is its current portfolio.</summary>
    Random,
}

internal enum Replacement
{
    /// <summary>A migrant takes the place of the worst portfolio only if it is better.</summary>
    IfBetter,

    /// <summary>A migrant always takes the place of the worst portfolio.</summary>
    Always,
}

/// <summary>A portfolio on its way, with the member that sent it.</summary>
internal readonly record struct Migrant(int From, Portfolio Portfolio);

/// <summary>How the members of a team exchange portfolios.</summary>
internal sealed record Migration(Topology Topology, int Every, int Migrants, Replacement Replacement)
{
    // Far above the streams of members, and of any tuning.
    private const long FirstStream = 1L << 48;

    public Emigrants Emigrants { get; init; }

    /// <summary>The run's seed. Each exchange draws from a stream of its own, so no generator is carried.</summary>
    public long Seed { get; init; }

    /// <summary>For each member, the best of the portfolios that its neighbours offer, best first.</summary>
    public Migrant[][] Arrivals(int epoch, MemberState[] members)
    {
        var arrivals = new Migrant[members.Length][];
        Array.Fill(arrivals, []);
        if (members.Length < 2 || Topology == Topology.None)
        {
            return arrivals;
        }

        var random = Rng.For(Seed, FirstStream + epoch);
        var offers = new Migrant[members.Length][];
        for (var member = 0; member < members.Length; member++)
        {
            var state = members[member];
            var offered = Emigrants == Emigrants.Best ? BestOf(state) : DrawnFrom(state, ref random);
            offers[member] = [.. offered.Select(portfolio => new Migrant(member, portfolio))];
        }

        for (var member = 0; member < members.Length; member++)
        {
            Turns.Offer();
            var senders = members[member].Finished ? [] : Topology.Senders(member, members.Length, ref random);
            var offered = senders.SelectMany(sender => offers[sender]);
            arrivals[member] = [.. offered.OrderBy(migrant => migrant.Portfolio.Cost).Take(Migrants)];
        }

        return arrivals;
    }

    /// <param name="state">The member.</param>
    /// <param name="arrivals">Best first.</param>
    /// <param name="accepted">If not empty, it is told which of the arrivals took a place in the population.</param>
    public MemberState Receive(MemberState state, Portfolio[] arrivals, Span<bool> accepted = default)
    {
        if (arrivals is [] || state.Finished)
        {
            return state;
        }

        var population = (Portfolio[])state.Population.Clone();
        var worst = population.Length - 1;
        for (var i = 0; i < arrivals.Length && worst >= 0; i++)
        {
            var migrant = arrivals[i];
            var isWelcome = Replacement == Replacement.Always || migrant.Cost < population[worst].Cost;
            if (!isWelcome || Array.Exists(population, migrant.SameAs))
            {
                continue;
            }

            population[worst] = migrant;
            worst--;
            if (!accepted.IsEmpty)
            {
                accepted[i] = true;
            }
        }

        return state with
        {
            Best = arrivals[0].Cost < state.Best.Cost ? arrivals[0] : state.Best,
            Population = [.. population.OrderBy(portfolio => portfolio.Cost)],
        };
    }

    private List<Portfolio> BestOf(MemberState state)
    {
        List<Portfolio> offered = [state.Best];
        foreach (var candidate in state.Population)
        {
            if (offered.Count < Migrants && !offered.Exists(candidate.SameAs))
            {
                offered.Add(candidate);
            }
        }

        return offered;
    }

    private List<Portfolio> DrawnFrom(MemberState state, ref Rng random)
    {
        int[] places = [.. Enumerable.Range(0, state.Population.Length)];
        random.Shuffle(places.AsSpan());
        return [.. places.Take(Migrants).Select(place => state.Population[place])];
    }
}
