using ActorPortfolio.Data.Tables;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Data;

/// <summary>Reads the file of <c>--team</c>: a JSON array of members, each with its algorithm and parameters.</summary>
public static class TeamFile
{
    private const int MostBytes = 1 << 20;

    /// <summary>Reads the members for <see cref="OptimizeOptions.Team"/>.</summary>
    /// <exception cref="InputException">The file is missing or damaged, or a member is unsound.</exception>
    public static IReadOnlyList<TeamMember> Read(string path) => InputFile.Read(path, Parse);

    private static TeamMember[] Parse(InputFile file)
    {
        if (file.Stream.Length > MostBytes)
        {
            throw new InputException($"{file.Source} is over 1 MB, which no team file is. Give a JSON array.");
        }

        var text = TextEncodings.ReadAll(file, out _);
        try
        {
            return TeamParser.Parse(text);
        }
        catch (InputException error)
        {
            throw new InputException($"{file.Source}: {error.Message}", error);
        }
    }
}
