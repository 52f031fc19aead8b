using ActorPortfolio.Search;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>What one member of a team runs. Members with equal plans share a search, and its tuning.</summary>
internal sealed record MemberPlan(MemberKind Kind, AlgorithmDefinition Algorithm, SearchParameters Parameters)
{
    public MemberSearch Search => Algorithm.SearchOf(Kind);

    /// <summary>The members of <see cref="OptimizeOptions.Team"/>, checked.</summary>
    /// <exception cref="InputException">A member is unsound; the message says which.</exception>
    public static MemberPlan[] OfTeam(OptimizeOptions options)
    {
        if (options.Team.Count > OptionTable.MostMembers)
        {
            throw TooMany();
        }

        var plans = new MemberPlan[options.Team.Count];
        for (var member = 0; member < plans.Length; member++)
        {
            try
            {
                plans[member] = Of(options.Team[member], options);
            }
            catch (InputException error)
            {
                throw new InputException($"In member {Phrases.Whole(member)} of --team: {error.Message}", error);
            }
        }

        return plans;
    }

    /// <param name="member">As the user gave it.</param>
    /// <param name="shared">The parameters that it has unless it says otherwise.</param>
    /// <exception cref="InputException">Its algorithm, its kind or a parameter is unsound.</exception>
    public static MemberPlan Of(TeamMember member, OptimizeOptions shared)
    {
        var algorithm = AlgorithmTable.FindOfMember(member.Algorithm);
        var kind = KindOf(member, algorithm);
        var search = algorithm.SearchOf(kind);
        var own = shared;
        foreach (var (name, value) in member.Parameters)
        {
            if (!search.Options.Contains(name))
            {
                throw Foreign(name, search, kind);
            }

            own = own.With(name, value);
        }

        AnalyticalTuning.Check(own.Parameters);
        return new MemberPlan(kind, algorithm, own.Parameters);
    }

    public static InputException TooMany() =>
        new($"A team has at most {Phrases.Counted(OptionTable.MostMembers, "member")}. Give it fewer.");

    private static MemberKind KindOf(TeamMember member, AlgorithmDefinition algorithm)
    {
        var possible = algorithm.OwnKinds;
        if (member.Kind is null)
        {
            return possible[0];
        }

        var wanted = possible.Where(kind => kind.Name().Equals(member.Kind, StringComparison.OrdinalIgnoreCase));
        if (wanted.ToArray() is [var found])
        {
            return found;
        }

        var names = string.Join(" or ", possible.Select(kind => kind.Name()));
        throw new InputException($"The kind of {algorithm.Name} is {names}, not '{member.Kind}'.");
    }

    private static InputException Foreign(string name, MemberSearch search, MemberKind kind)
    {
        var taken = search.Options is [] ? "It has none." : $"It takes {string.Join(", ", search.Options)}.";
        var isOfTeam = OptionTable.All.Any(option => option.Name == name && option.Group != OptionGroup.Paper);
        var cure = isOfTeam ? $" Give --{name} for the whole run." : Spelling.Suggest(name, search.Options);
        return new InputException($"'{name}' is no parameter of a {search.Name} {kind.Name()}. {taken}{cure}");
    }
}
