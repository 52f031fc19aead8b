using ActorPortfolio.Modeling;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Memetic;

namespace ActorPortfolio.Runs.Building;

/// <summary>Turns an algorithm and the options on teams into members and their rules.</summary>
internal static class TeamBuilder
{
    private const int DefaultExchangeEvery = 4;

    /// <exception cref="InputException">The options leave no member, or give an unsound one.</exception>
    public static MemberPlan[] Members(AlgorithmDefinition algorithm, OptimizeOptions options)
    {
        if (options.Team.Count > 0)
        {
            return MemberPlan.OfTeam(options);
        }

        // A memetic team of one kind is a team in its own right, so asking for one kind does not bring the other.
        var isChosen = algorithm.SearchesSets && (options.Chains > 0 || options.Islands > 0);
        var chains = options.Chains ?? (isChosen ? 0 : algorithm.DefaultChains);
        var islands = options.Islands ?? (isChosen ? 0 : algorithm.DefaultIslands);
        if (chains + islands == 0)
        {
            throw new InputException("The team has no members. Give --chains or --islands a number above 0.");
        }

        // Kinds alternate, so that in a ring each hears from the other.
        List<MemberKind> kinds = [];
        for (var i = 0; i < Math.Max(chains, islands); i++)
        {
            if (i < chains)
            {
                kinds.Add(MemberKind.Chain);
            }

            if (i < islands)
            {
                kinds.Add(MemberKind.Island);
            }
        }

        return [.. kinds.Select(kind => new MemberPlan(kind, algorithm, options.Parameters))];
    }

    public static TeamRules Rules(
        AlgorithmDefinition algorithm,
        OptimizeOptions options,
        Model model,
        MemberPlan[] members,
        ISearch[] searches,
        long seed)
    {
        var parameters = options.Parameters;
        var every = members.Length > 1 ? parameters.ExchangeEvery ?? DefaultExchangeEvery : 1;
        var migration = new Migration(parameters.Topology, every, parameters.Migrants, parameters.Replacement)
        {
            Emigrants = parameters.Emigrants,
            Seed = seed,
        };
        var kinds = Array.ConvertAll(members, member => member.Kind);
        var rules = new TeamRules(kinds, migration, Patience: null, options.Epochs, options.TimeLimit, null)
        {
            Algorithms = Array.ConvertAll(members, member => member.Search.Name),
            Scheduled = [.. Enumerable.Range(0, members.Length).Where(member => searches[member].Epochs is not null)],
            IsTraced = options.Trace && members is not [],
        };
        if (algorithm.SearchesSets)
        {
            return rules with { Patience = parameters.Patience ?? SetDescents.DefaultPatience(model) };
        }

        var scheduled = searches.Max(search => search.Epochs);
        return rules with { ExpectedEpochs = options.Epochs < scheduled ? options.Epochs : scheduled };
    }
}
