using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

internal enum Topology
{
    /// <summary>Each member hears from the one before it.</summary>
    Ring,

    Full,
    None,
}

internal enum Replacement
{
    /// <summary>A migrant takes the place of the worst portfolio only if it is better.</summary>
    IfBetter,

    /// <summary>A migrant always takes the place of the worst portfolio.</summary>
    Always,
}

/// <summary>How the members of a team exchange portfolios.</summary>
internal sealed record Migration(Topology Topology, int Every, int Migrants, Replacement Replacement)
{
    public MemberReport Report(MemberState state)
    {
        List<Portfolio> offered = [state.Best];
        foreach (var candidate in state.Population)
        {
            if (offered.Count < Migrants && !offered.Exists(candidate.SameAs))
            {
                offered.Add(candidate);
            }
        }

        return new MemberReport(state.Epoch, state.Evaluations, state.Finished, [.. offered]);
    }

    /// <summary>The best portfolios that a member's neighbours offer, best first.</summary>
    public Portfolio[] Arrivals(int member, IReadOnlyList<MemberReport> reports)
    {
        if (reports.Count < 2 || Topology == Topology.None || reports[member].Finished)
        {
            return [];
        }

        Turns.Offer();
        var offered = Senders(member, reports).SelectMany(sender => sender.Offered);
        return [.. offered.OrderBy(portfolio => portfolio.Cost).Take(Migrants)];
    }

    public MemberState Receive(MemberState state, Portfolio[] arrivals)
    {
        if (arrivals is [] || state.Finished)
        {
            return state;
        }

        var population = (Portfolio[])state.Population.Clone();
        var worst = population.Length - 1;
        foreach (var migrant in arrivals)
        {
            if (worst < 0)
            {
                break;
            }

            var isWelcome = Replacement == Replacement.Always || migrant.Cost < population[worst].Cost;
            if (isWelcome && !Array.Exists(population, migrant.SameAs))
            {
                population[worst] = migrant;
                worst--;
            }
        }

        return state with
        {
            Best = arrivals[0].Cost < state.Best.Cost ? arrivals[0] : state.Best,
            Population = [.. population.OrderBy(portfolio => portfolio.Cost)],
        };
    }

    private IEnumerable<MemberReport> Senders(int member, IReadOnlyList<MemberReport> reports)
    {
        if (Topology == Topology.Ring)
        {
            var previous = (member + reports.Count - 1) % reports.Count;
            return [reports[previous]];
        }

        return reports.Where((_, other) => other != member);
    }
}
