using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Experiments;

/// <summary>Reads a team file, whose JSON is as lenient as an experiment's.</summary>
internal static class TeamParser
{
    private const string Example = """[{ "algorithm": "saipo" }, { "algorithm": "genpo", "population": 30 }]""";

    /// <summary>The members, with an entry that has a <c>count</c> repeated.</summary>
    /// <exception cref="InputException">The message names the entry or line, but not the file.</exception>
    public static TeamMember[] Parse(string text)
    {
        var entries = string.IsNullOrWhiteSpace(text) ? default : SpecJson.Parse(text);
        if (entries.ValueKind != JsonValueKind.Array || entries.GetArrayLength() == 0)
        {
            throw new InputException($"A team is an array of one or more members, such as {Example}.");
        }

        List<TeamMember> members = [];
        foreach (var (index, entry) in entries.EnumerateArray().Index())
        {
            try
            {
                members.AddRange(Read(entry));
            }
            catch (InputException error)
            {
                throw new InputException($"In entry {Phrases.Whole(index + 1)}: {error.Message}", error);
            }

            if (members.Count > OptionTable.MostMembers)
            {
                throw MemberPlan.TooMany();
            }
        }

        return [.. members];
    }

    private static IEnumerable<TeamMember> Read(JsonElement entry)
    {
        var fields = new OrderedDictionary<string, string>();
        foreach (var (key, value) in SpecJson.Properties(entry, "A member", key => key))
        {
            fields[key] = SpecJson.Scalar(key, value);
        }

        if (!fields.Remove("algorithm", out var algorithm))
        {
            throw new InputException("A member needs an \"algorithm\", such as \"memetic\" or \"saipo\".");
        }

        fields.Remove("kind", out var kind);
        var count = fields.Remove("count", out var times) ? CountOf(times) : 1;
        var member = new TeamMember(algorithm) { Kind = kind, Parameters = [.. fields] };

        // Planning the member is what checks it.
        MemberPlan.Of(member, new OptimizeOptions());
        return Enumerable.Repeat(member, count);
    }

    private static int CountOf(string text)
    {
        var isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count);
        if (!isWhole || count is < 1 or > OptionTable.MostMembers)
        {
            var most = Phrases.Whole(OptionTable.MostMembers);
            throw new InputException($"\"count\" takes a whole number from 1 to {most}, not '{text}'.");
        }

        return count;
    }
}
