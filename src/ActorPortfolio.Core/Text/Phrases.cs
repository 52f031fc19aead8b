using System.Globalization;

namespace ActorPortfolio.Text;

/// <summary>Pieces of messages about data, spelled the same in every locale.</summary>
internal static class Phrases
{
    private const int MostListed = 5;

    public static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static string Figure(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    public static string Rounded(double value) => value.ToString("G2", CultureInfo.InvariantCulture);

    public static string Whole(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Counted(long count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"A, B and C", or the first few and how many more.</summary>
    public static string Listed(IReadOnlyList<string> items) =>
        items.Count <= 1 ? string.Concat(items)
        : items.Count <= MostListed + 1 ? $"{string.Join(", ", items.Take(items.Count - 1))} and {items[^1]}"
        : $"{string.Join(", ", items.Take(MostListed))} and {Whole(items.Count - MostListed)} more";

    /// <summary>The option that leaves these assets out, ready to paste into a shell where they are few.</summary>
    public static string Exclude(IReadOnlyList<string> names)
    {
        if (names.Count > MostListed + 1)
        {
            return "--exclude";
        }

        var joined = string.Join(',', names);
        foreach (var letter in joined)
        {
            if (!char.IsLetterOrDigit(letter) && letter is not ('.' or ',' or '-' or '_'))
            {
                return $"--exclude \"{joined}\"";
            }
        }

        return $"--exclude {joined}";
    }
}
